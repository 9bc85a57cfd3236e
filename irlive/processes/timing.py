"""Timing whole processes side by side, with their peak memory."""

import sys
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeVar

from irlive.errors import shorten
from irlive.processes.bounded import TOO_LONG, TOO_SLOW, run_bounded
from irlive.processes.command import how_it_ended

Name = TypeVar("Name", bound=Hashable)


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
    ending = run_bounded(run.command, run.stdin, run.limit, keep_output=False)
    lines = ending.errors.decode("utf-8", "replace").splitlines()
    if ending.stopped == TOO_SLOW:
        return over(run.limit)
    if ending.stopped == TOO_LONG:
        return "failed: no end of error messages"
    if ending.status not in run.statuses:
        errors = [line for line in lines if "Error" in line or "Exception" in line] or lines
        cause = errors[-1].removeprefix('Exception in thread "main" ') if errors else ""
        return f"failed: {shorten(cause.strip()) or how_it_ended(ending)}"
    timings = [words for words in map(str.split, lines) if len(words) == 3 and words[2] == "s"]
    phases = {
        name: float(value) for name, value, _ in timings if value.replace(".", "", 1).isdecimal()
    }
    return Measurement(ending.seconds, ending.megabytes, phases)


def side_by_side(plan: Mapping[Name, Run], repeats: int) -> dict[Name, Result]:
    """Medians. The runs take turns, so that a slow spell of the machine hits them all."""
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
    return Measurement(
        median(run.seconds for run in runs), median(peaks) if peaks else None, phases
    )
