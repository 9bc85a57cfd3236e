"""Times some passes in turns on each input, and compares each with the first."""

import os
import platform
import re
import shlex
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from irlive.backend.courses.languages import COURSES
from irlive.base.file_kinds import SUFFIX_OF
from irlive.base.sharing import cores
from irlive.base.source import Source
from irlive.base.wording import count_of, quote
from irlive.bench.growth import Growth, growth
from irlive.bench.timing import Measurement, Result, Run, Tell, side_by_side
from irlive.fuzz.generate.program import generate
from irlive.fuzz.run.command import Command, with_file
from irlive.fuzz.run.oracle import Oracle
from irlive.fuzz.run.probe import probe, smallest
from irlive.ir.packed import Unit, statements_in
from irlive.ir.reading.parser import parse_source

Passes = Mapping[str, Sequence[str]]  # each one's command, by its name


class Ratio(NamedTuple):
    """A pass's time over that of the first pass."""

    median: float
    least: float
    greatest: float


class Point(NamedTuple):
    """One pass's result on one input."""

    size: int  # what was asked for
    statements: int  # what the input really has
    tool: str
    result: Result
    ratio: Ratio | None = None
    growth: Growth | None = None  # from the size before
    file: str | None = None


def named_pass(text: str) -> tuple[str, list[str]]:
    """Read NAME=COMMAND, and split the command as the system's shell would. Raises ValueError."""
    name, _, command = text.partition("=")
    words = shlex.split(command.replace("\\", "\\\\") if sys.platform == "win32" else command)
    if not (name.strip() and words):
        raise ValueError(f'expected NAME=COMMAND, such as "scan=java P4", found {quote(text)}')
    return name.strip(), words


def language_of(command: Sequence[str], timeout: float) -> str:
    """Find a pass's language. If it prints nothing usable, take the first that it accepts."""
    if not command:
        return COURSES[0].spiglet
    chosen, trials = probe(Command(command, timeout, 1), Oracle(lenient=True, rules="sound"), None)
    quiet = (each for each in trials if not (each.answer.trouble or each.answer.errors))
    return (chosen or next(quiet, trials[0])).language


class Contest:
    def __init__(
        self, passes: Passes, timeout: float, repeats: int, tell: Tell, *, any_output: bool
    ) -> None:
        self._passes, self._timeout, self._repeats = passes, timeout, repeats
        self._tell, self._any_output = tell, any_output
        self._start_ups: dict[str, dict[str, Result]] = {}  # by language, and then by pass

    def of_sizes(self, shape: str, language: str, sizes: Iterable[int]) -> Iterator[list[Point]]:
        """Yield the points of each size. A pass goes on for as long as it gives a result."""
        running, earlier = list(self._passes), dict[str, Point]()
        for size in sizes:
            unit = parse_source(Source("", generate(shape, size, language=language)))
            points = [each._replace(size=size) for each in self._points(unit, language, running)]
            yield [self._with_growth(each, earlier.get(each.tool), language) for each in points]
            earlier = {each.tool: each for each in points if isinstance(each.result, Measurement)}
            if not (running := list(earlier)):
                return

    def of_file(self, unit: Unit) -> list[Point]:
        """Files are different programs, so nothing is said of growth."""
        points = self._points(unit, unit.language, self._passes)
        return [each._replace(file=unit.source.path) for each in points]

    def _points(self, unit: Unit, language: str, names: Iterable[str]) -> list[Point]:
        statements, baselines = statements_in(unit.procedures.values()), self._start_up(language)
        results = self._timed(unit.source.text, language, names)
        must_grow = statements > 2 * _size_of_smallest(language)
        for name in () if self._any_output else results:
            results[name] = _with_output_judged(results[name], baselines[name] if must_grow else "")
        first, points = next(iter(self._passes)), []
        for name, result in results.items():
            ratio = None if name == first else _ratio(result, results.get(first))
            points.append(Point(statements, statements, name, result, ratio))
        return points

    def _start_up(self, language: str) -> dict[str, Result]:
        """Return each pass's result on the smallest program."""
        if language not in self._start_ups:
            self._start_ups[language] = self._timed(_smallest(language), language, self._passes)
        return self._start_ups[language]

    def _with_growth(self, point: Point, earlier: Point | None, language: str) -> Point:
        start_up, later = self._start_up(language)[point.tool], point.result
        if not earlier or isinstance(earlier.result, str) or isinstance(later, str):
            return point
        if isinstance(start_up, str):
            return point._replace(growth=Growth("the start-up time is not known"))
        step = point.statements / max(1, earlier.statements)
        return point._replace(growth=growth(start_up, earlier.result, later, step))

    def _timed(self, text: str, language: str, names: Iterable[str]) -> dict[str, Result]:
        """The passes get a copy of the text, as some write their result beside their input."""
        with TemporaryDirectory(prefix="irlive-", ignore_cleanup_errors=True) as folder:
            path = Path(folder, f"program{SUFFIX_OF[language]}")
            path.write_bytes(text.encode("utf-8", "surrogateescape"))
            run = partial(Run, stdin=path, limit=self._timeout, keeps_output=True)
            plan = {name: run(with_file(self._passes[name], path)) for name in names}
            return side_by_side(plan, self._repeats, self._tell)


def _smallest(language: str) -> str:
    *_, text = smallest(language)
    return text


def _size_of_smallest(language: str) -> int:
    return statements_in(parse_source(Source("", _smallest(language))).procedures.values())


def _with_output_judged(result: Result, baseline: Result) -> Result:
    """Output that does not grow with the program is no result, but perhaps an error message."""
    if isinstance(result, str):
        return result
    if not result.output_bytes:
        return "failed: it printed nothing (see --any-output)"
    if isinstance(baseline, Measurement) and result.output_bytes <= baseline.output_bytes:
        return "failed: its output does not grow (see --any-output)"
    return result


def _ratio(own: Result, first: Result | None) -> Ratio | None:
    if not (isinstance(own, Measurement) and isinstance(first, Measurement)):
        return None
    least, greatest = own.least / first.greatest, own.greatest / first.least
    return Ratio(own.seconds / first.seconds, least, greatest)


def machine() -> str:
    """Describe this machine in a few words, such as "Linux x86_64, 2 cores of AMD EPYC 7B13"."""
    processor = os.environ.get("PROCESSOR_IDENTIFIER", "")  # as Windows names it
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = model[1]
    hardware = " of ".join(filter(None, [count_of(cores(), "core"), processor]))
    return f"{platform.system()} {platform.release()} {platform.machine()}, {hardware}"
