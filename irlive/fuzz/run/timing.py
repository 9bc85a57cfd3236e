"""Times whole processes side by side, with their peak memory, and tells how their time grows."""

import sys
from collections.abc import Hashable, Mapping, Sequence
from math import log
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeVar

from irlive.fuzz.run.command import how_it_ended
from irlive.fuzz.run.crashes import crash_in
from irlive.fuzz.run.process import TOO_LONG, TOO_SLOW, run_bounded

Name = TypeVar("Name", bound=Hashable)
_LONGEST_ERROR = 200


class Run(NamedTuple):
    command: Sequence[str]
    stdin: Path
    limit: float = 900
    unless_failed: object = None  # the name of an easier run, whose failure makes this pointless
    statuses: tuple[int, ...] = (0,)  # any other exit status is a failure


class Measurement(NamedTuple):
    seconds: float
    megabytes: float | None
    phases: dict[str, float]  # from the lines of `--timings`


Result = Measurement | str  # or why there is none


def python(*arguments: object) -> list[str]:
    return [sys.executable, *map(str, arguments)]


def irlive(*arguments: object) -> list[str]:
    return python("-m", "irlive", *arguments)


def over(limit: float) -> str:
    return f"over {limit:g} s"


def run_once(run: Run) -> Result:
    result = run_bounded(run.command, run.stdin, run.limit, keep_output=False)
    errors = result.errors.decode("utf-8", "replace")
    if result.stopped == TOO_SLOW:
        return over(run.limit)
    if result.stopped == TOO_LONG:
        return "failed: no end of error messages"
    crash = crash_in(errors)
    if result.status not in run.statuses or crash.has_trace:
        place = f" (at {crash.place})" if crash.has_trace and crash.place else ""
        return f"failed: {crash.error[:_LONGEST_ERROR] or how_it_ended(result)}{place}"
    lines = errors.splitlines()
    timings = [words for words in map(str.split, lines) if len(words) == 3 and words[2] == "s"]
    phases = {
        name: float(value) for name, value, _ in timings if value.replace(".", "", 1).isdecimal()
    }
    return Measurement(result.seconds, result.megabytes, phases)


def side_by_side(plan: Mapping[Name, Run], repeats: int) -> dict[Name, Result]:
    """Return each run's medians. They take turns, so a slow spell of the machine hits them all."""
    runs: dict[Name, list[Measurement]] = {name: [] for name in plan}
    failures: dict[object, str] = {}
    for _ in range(repeats):
        for name, run in plan.items():
            if name in failures:
                continue
            result = "not tried" if run.unless_failed in failures else run_once(run)
            if isinstance(result, str):
                failures[name] = result
            else:
                runs[name].append(result)
    return {name: failures.get(name) or _medians(runs[name]) for name in plan}


def _medians(runs: list[Measurement]) -> Measurement:
    phases = {name: median(run.phases.get(name, 0) for run in runs) for name in runs[0].phases}
    peaks = [run.megabytes for run in runs if run.megabytes is not None]
    seconds = median(run.seconds for run in runs)
    return Measurement(seconds, median(peaks) if peaks else None, phases)


_LEAST_WORK = 0.1  # seconds beyond start-up, below which noise decides
_NEARLY_LINEAR = 1.3
# The words for an exponent that is below each bound.
_WORDS = (
    (0.7, "less than linear"),
    (_NEARLY_LINEAR, "about linear"),
    (1.7, "worse than linear"),
    (2.5, "about quadratic"),
)


class Point(NamedTuple):
    size: int
    tool: str
    result: Result
    exponent: float | None  # from the size before; after a time-out, the least that it can be
    growth: str | None


class Series:
    """One command's results, from small sizes to large. Start-up is left out of the growth."""

    def __init__(self, tool: str, start_up: Result, limit: float) -> None:
        self._tool, self._limit = tool, limit
        self._start_up = start_up.seconds if isinstance(start_up, Measurement) else 0.0
        self._last = 0, 0.0  # the size before, and its time

    def point(self, size: int, result: Result) -> Point:
        if isinstance(result, str) and result != over(self._limit):
            return Point(size, self._tool, result, None, None)
        seconds = self._limit if isinstance(result, str) else result.seconds
        last_size, last_work = self._last
        self._last = size, (work := seconds - self._start_up)
        if not last_size:
            return Point(size, self._tool, result, None, None)
        if min(last_work, work) < max(_LEAST_WORK, self._start_up / 2):
            return Point(size, self._tool, result, None, "too quick to tell")
        exponent = log(work / last_work) / log(size / last_size)
        words = next((words for below, words in _WORDS if exponent < below), "cubic or worse")
        if isinstance(result, str):
            words = (
                f"{words}, at best" if exponent >= _NEARLY_LINEAR else "stopped too soon to tell"
            )
        return Point(size, self._tool, result, round(exponent, 2), words)
