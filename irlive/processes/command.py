"""The user's command, as the subject of a test."""

import signal
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from irlive import limits
from irlive.errors import IRError
from irlive.processes.bounded import TOO_LONG, TOO_SLOW, Ending, run_bounded
from irlive.suffixes import KANGA_SUFFIXES, SPIGLET_SUFFIXES, SUFFIX_OF
from irlive.testing.subject import CRASH, TIMEOUT, UNREADABLE, Answer
from irlive.text.decoding import read_text

FILE_MARK = "{}"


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
                return [run.result() for run in runs]
            finally:
                cancelled.set()

    def _run(self, program: str, language: str, seconds: float, cancelled: Event) -> Answer:
        with TemporaryDirectory(prefix="irlive-", ignore_cleanup_errors=True) as folder:
            path = Path(folder, f"program{SUFFIX_OF[language]}")
            path.write_bytes(program.encode("utf-8", "surrogateescape"))
            ending = run_bounded(with_file(self._words, path), path, seconds, cancelled=cancelled)
            for left in _left_beside(path):
                with suppress(OSError), left.open("rb") as stream:
                    ending = ending._replace(output=stream.read(limits.COMMAND_OUTPUT_BYTES))
        return _answer(ending, seconds)


def _left_beside(program: Path) -> list[Path]:
    """The translation, if the command wrote one there."""
    for suffixes in (KANGA_SUFFIXES, SPIGLET_SUFFIXES):
        endings = tuple(map(str.lower, suffixes))
        left = [each for each in program.parent.glob("*") if each.name.lower().endswith(endings)]
        if others := sorted(each for each in left if each != program and each.is_file()):
            return others[:1]
    return []


def how_it_ended(ending: Ending) -> str:
    if ending.status >= 0:
        return f"exited with status {ending.status}"
    with suppress(ValueError):
        return f"was ended by {signal.Signals(-ending.status).name}"
    return f"was ended by signal {-ending.status}"


def _answer(ending: Ending, seconds: float) -> Answer:
    answer = Answer(_shown(ending.output), _shown(ending.errors), seconds=ending.seconds)
    if ending.stopped == TOO_SLOW:
        explanation = f"the command did not end within {seconds:g} s (--timeout)"
        return answer._replace(trouble=TIMEOUT, explanation=explanation)
    if ending.stopped == TOO_LONG:
        megabytes = limits.COMMAND_OUTPUT_BYTES // limits.MEGABYTE
        explanation = f"the command printed more than {megabytes} MB, and was stopped"
        return answer._replace(trouble=UNREADABLE, explanation=explanation)
    if ending.status:
        return answer._replace(trouble=CRASH, explanation=f"the command {how_it_ended(ending)}")
    try:
        return answer._replace(output=read_text(ending.output, "").text)
    except IRError as error:
        return answer._replace(
            trouble=UNREADABLE, explanation=f"the output is no text: {error.message}"
        )


def _shown(data: bytes) -> str:
    """The start is enough of what will not be judged."""
    return data[: limits.MEGABYTE // 16].decode("utf-8", "replace")
