"""Takes `bench` through its steps: it times irlive and a command in turns, on each input."""

import os
import platform
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from irlive.backend.courses.languages import COURSES
from irlive.base.file_kinds import SUFFIX_OF
from irlive.base.sharing import cores
from irlive.base.wording import count_of
from irlive.bench.growth import Point, Series
from irlive.bench.timing import Measurement, Result, Run, irlive, side_by_side
from irlive.fuzz.generate.program import generate
from irlive.fuzz.run.command import Command, with_file
from irlive.fuzz.run.oracle import Oracle
from irlive.fuzz.run.probe import probe, smallest
from irlive.ir.packed import Unit, statements_in


class Bench(NamedTuple):
    command: Sequence[str]  # the user's, if there is one
    timeout: float
    repeats: int
    tell: Callable[[int, int, str], None]  # is told how many inputs are done, of how many

    def language(self) -> str:
        """Find the command's language. If it prints nothing usable, take the first it accepts."""
        if not self.command:
            return COURSES[0].spiglet
        oracle = Oracle(lenient=True, rules="sound")
        chosen, trials = probe(Command(self.command, self.timeout, 1), oracle, None)
        quiet = (each for each in trials if not (each.answer.trouble or each.answer.errors))
        return (chosen or next(quiet, trials[0])).language

    def of_sizes(self, shape: str, language: str, sizes: Iterable[int]) -> Iterator[Point]:
        """Go on to the next size for as long as both commands give a result."""
        *_, text = smallest(language)
        start_ups = self._timed(text, language)
        series = {tool: Series(tool, result, self.timeout) for tool, result in start_ups.items()}
        for done, size in enumerate(sizes := sorted(set(sizes))):
            self.tell(done, len(sizes), "sizes")
            results = self._timed(generate(shape, size, language=language), language)
            for tool, result in results.items():
                yield series[tool].point(size, result)._replace(ratio=_ratio(tool, results))
            if not all(isinstance(result, Measurement) for result in results.values()):
                return

    def of_files(self, units: Iterable[Unit]) -> Iterator[Point]:
        """Files are different programs, so nothing is said of growth."""
        for unit in units:
            size = statements_in(unit.procedures.values())
            for tool, result in (results := self._timed(unit.source.text, unit.language)).items():
                yield Point(size, tool, result, ratio=_ratio(tool, results), file=unit.source.path)

    def _timed(self, text: str, language: str) -> dict[str, Result]:
        """The commands get a copy of the text, as some write their result beside their input."""
        with TemporaryDirectory(prefix="irlive-", ignore_cleanup_errors=True) as folder:
            path = Path(folder, f"program{SUFFIX_OF[language]}")
            path.write_bytes(text.encode("utf-8", "surrogateescape"))
            commands = {"irlive": irlive("table", path), "command": with_file(self.command, path)}
            plan = {
                tool: Run(command, path, self.timeout, must_print=True)
                for tool, command in commands.items()
                if command
            }
            return side_by_side(plan, self.repeats)


def _ratio(tool: str, results: dict[str, Result]) -> float | None:
    own, ours = results[tool], results["irlive"]
    if tool == "irlive" or isinstance(own, str) or isinstance(ours, str):
        return None
    return own.seconds / ours.seconds


def machine() -> str:
    """Describe this machine in a few words, such as "Linux x86_64, 2 cores of AMD EPYC 7B13"."""
    processor = os.environ.get("PROCESSOR_IDENTIFIER", "")  # as Windows names it
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = model[1]
    hardware = " of ".join(filter(None, [count_of(cores(), "core"), processor]))
    return f"{platform.system()} {platform.release()} {platform.machine()}, {hardware}"
