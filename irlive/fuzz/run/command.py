"""Runs the user's command as the pass under test, several copies at once."""

import signal
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from irlive.base import limits
from irlive.base.decoding import decoded_message, read_text
from irlive.base.errors import IRError
from irlive.base.file_kinds import KANGA_SUFFIXES, SPIGLET_SUFFIXES, SUFFIX_OF, has_suffix
from irlive.base.pool import finished
from irlive.fuzz.run.process import TOO_LONG, TOO_SLOW, ProcessResult, run_bounded
from irlive.fuzz.run.subject import CRASH, TIMEOUT, UNREADABLE, Answer

FILE_MARK = "{}"
_SHOWN_BYTES = limits.MEGABYTE // 8


def with_file(command: Sequence[str], path: Path) -> list[str]:
    return [str(path) if word == FILE_MARK else word for word in command]


class Command:
    def __init__(self, words: Sequence[str], timeout: float, width: int) -> None:
        self.width = width
        self._words, self._timeout = words, timeout

    def answers(
        self, programs: Sequence[str], language: str, patience: float | None = None
    ) -> list[Answer]:
        seconds, cancelled = min(patience or self._timeout, self._timeout), Event()
        with ThreadPoolExecutor(len(programs)) as pool:
            try:
                runs = [
                    pool.submit(self._run, text, language, seconds, cancelled) for text in programs
                ]
                return [finished(run).result() for run in runs]
            finally:
                cancelled.set()

    def given_a_file(self) -> "Command | None":
        if FILE_MARK in self._words:
            return None
        return Command([*self._words, FILE_MARK], self._timeout, self.width)

    def _run(self, program: str, language: str, seconds: float, cancelled: Event) -> Answer:
        with TemporaryDirectory(prefix="irlive-", ignore_cleanup_errors=True) as folder:
            path = Path(folder, f"program{SUFFIX_OF[language]}")
            path.write_bytes(program.encode("utf-8", "surrogateescape"))
            result = run_bounded(with_file(self._words, path), path, seconds, cancelled=cancelled)
            for left in left_beside(path):
                with suppress(OSError), left.open("rb") as stream:
                    result = result._replace(output=stream.read(limits.COMMAND_OUTPUT_BYTES))
        return _answer(result, seconds)


def left_beside(program: Path) -> list[Path]:
    """Return the translation that the command wrote beside the program, if it wrote one."""
    for suffixes in (KANGA_SUFFIXES, SPIGLET_SUFFIXES):
        left = [each for each in program.parent.glob("*") if has_suffix(each.name, suffixes)]
        if others := sorted(each for each in left if each != program and each.is_file()):
            return others[:1]
    return []


def how_it_ended(result: ProcessResult) -> str:
    if result.status >= 0:
        return f"exited with status {result.status}"
    with suppress(ValueError):
        return f"was ended by {signal.Signals(-result.status).name}"
    return f"was ended by signal {-result.status}"


def _answer(result: ProcessResult, seconds: float) -> Answer:
    answer = Answer(_shown(result.output), _ends_of(result.errors), seconds=result.seconds)
    if result.stopped == TOO_SLOW:
        explanation = f"the command did not end within {seconds:g} s (--timeout)"
        return answer._replace(trouble=TIMEOUT, explanation=explanation)
    if result.stopped == TOO_LONG:
        megabytes = limits.COMMAND_OUTPUT_BYTES // limits.MEGABYTE
        explanation = f"the command printed more than {megabytes} MB, and was stopped"
        return answer._replace(trouble=UNREADABLE, explanation=explanation)
    if result.status:
        return answer._replace(trouble=CRASH, explanation=f"the command {how_it_ended(result)}")
    try:
        return answer._replace(output=read_text(result.output, "").text)
    except IRError as error:
        explanation = f"the output is no text: {error.message}"
        return answer._replace(trouble=UNREADABLE, explanation=explanation)


def _ends_of(errors: bytes) -> str:
    """Keep the end of a long standard error too, since a stack trace comes last."""
    if len(errors) <= 2 * _SHOWN_BYTES:
        return decoded_message(errors)
    return f"{_shown(errors)}\n...\n{_shown(errors[-_SHOWN_BYTES:])}"


def _shown(data: bytes) -> str:
    """Decode the start of some output, which is enough if it will only be shown."""
    return decoded_message(data[:_SHOWN_BYTES])
