"""Times whole processes side by side, with their spread, their CPU time and their peak memory."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeVar

from irlive.base.decoding import decoded_message
from irlive.fuzz.run.command import how_it_ended, left_beside
from irlive.fuzz.run.oracle import REFUSAL
from irlive.fuzz.run.process import TOO_LONG, TOO_SLOW, ProcessResult, run_bounded
from irlive.fuzz.run.subject import crash_in

Name = TypeVar("Name", bound=Hashable)
_LONGEST_ERROR = 200
_MOST_OUTPUT = 1 << 32  # bytes
_SHORT_OUTPUT = 4096  # bytes, which is enough for a parser's complaint
_LAUNCHER = str(Path(__file__).with_name("launcher.py"))


class Run(NamedTuple):
    command: Sequence[str]
    stdin: Path
    limit: float = 900
    unless_failed: object = None  # the name of an easier run, whose failure makes this pointless
    statuses: tuple[int, ...] = (0,)  # any other exit status is a failure

    must_print: bool = False  # its output then goes to a file, and otherwise nowhere


class Measurement(NamedTuple):
    """The medians of some runs. What the system cannot tell is None."""

    seconds: float
    least: float
    greatest: float
    cpu_seconds: float | None = None  # of the process and its children together
    megabytes: float | None = None  # the peak resident size of the largest of them
    repeats: int = 1
    phases: Mapping[str, float] = {}  # from the lines of `--timings`


Result = Measurement | str  # or why there is none


def python(*arguments: object) -> list[str]:
    return [sys.executable, *map(str, arguments)]


def irlive(*arguments: object) -> list[str]:
    return python("-m", "irlive", *arguments)


def over(limit: float) -> str:
    return f"over {limit:g} s"


def limit_in(failure: str) -> float | None:
    """Return the time limit that a run passed, if that is why it has no result."""
    return float(failure.split()[1]) if failure.startswith("over ") else None


def run_once(run: Run) -> Result:
    result, cpu_seconds, megabytes = _launched(run)
    errors = decoded_message(result.errors)
    if result.stopped == TOO_SLOW:
        return over(run.limit)
    if result.stopped == TOO_LONG:
        return "failed: its output has no end"
    crash = crash_in(errors)
    if result.status not in run.statuses or crash.has_trace:
        place = f" (at {crash.place})" if crash.has_trace and crash.place else ""
        return f"failed: {crash.error[:_LONGEST_ERROR] or how_it_ended(result)}{place}"
    if run.must_print and (problem := _problem_with_output(result, run.stdin)):
        return f"failed: {problem}"
    timings = [words for words in map(str.split, errors.splitlines()) if words[2:] == ["s"]]
    phases = {
        name: float(value) for name, value, _ in timings if value.replace(".", "", 1).isdecimal()
    }
    seconds = result.seconds
    return Measurement(seconds, seconds, seconds, cpu_seconds, megabytes, phases=phases)


def _launched(run: Run) -> tuple[ProcessResult, float | None, float | None]:
    """Return a run's result, with its CPU time and its memory."""
    most_output = _MOST_OUTPUT if run.must_print else 0
    if sys.platform != "win32":
        with TemporaryDirectory(prefix="irlive-", ignore_cleanup_errors=True) as folder:
            command = python("-I", "-S", _LAUNCHER, report := Path(folder, "costs"), *run.command)
            result = run_bounded(command, run.stdin, run.limit, most_output=most_output)
            if result.stopped:
                return result, None, None
            if report.exists():  # otherwise the command cannot start, and a plain run says why
                status, seconds, cpu_seconds, megabytes = map(float, report.read_text().split())
                result = result._replace(status=int(status), seconds=seconds)
                return result, cpu_seconds, megabytes or None
    return run_bounded(run.command, run.stdin, run.limit, most_output=most_output), None, None


def _problem_with_output(result: ProcessResult, program: Path) -> str | None:
    """A course's skeleton prints its parser's exception, and exits as if all were well."""
    written = [path for path in left_beside(program) if path.stat().st_size]
    for path in written:
        path.unlink()  # or it would stand for the next run's output too
    if written or len(result.output) > _SHORT_OUTPUT:
        return None
    if not (printed := decoded_message(result.output).strip()):
        return "it printed nothing"
    is_an_error = REFUSAL.search(printed) or crash_in(printed).has_trace
    return printed.splitlines()[0][:_LONGEST_ERROR] if is_an_error else None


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
    times = [run.seconds for run in runs]
    cpu_seconds = _median_of(run.cpu_seconds for run in runs)
    megabytes = _median_of(run.megabytes for run in runs)
    spread = min(times), max(times)
    return Measurement(median(times), *spread, cpu_seconds, megabytes, len(runs), phases)


def _median_of(values: Iterable[float | None]) -> float | None:
    known = [each for each in values if each is not None]
    return median(known) if known else None
