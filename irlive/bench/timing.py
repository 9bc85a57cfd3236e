"""Times whole processes side by side, with their spread, their CPU time and their peak memory."""

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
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
Tell = Callable[[int, int], object]  # it is given how many runs are done, of how many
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
    keeps_output: bool = False  # it then goes to a file, and otherwise nowhere


class Measurement(NamedTuple):
    """The medians of some runs. What the system cannot tell is None."""

    seconds: float
    least: float
    next_least: float
    greatest: float
    cpu_seconds: float | None = None  # of the process and its children together
    megabytes: float | None = None  # the peak resident size of the largest of them
    repeats: int = 1
    output_bytes: int = 0
    phases: Mapping[str, float] = {}  # from the lines of `--timings`


Result = Measurement | str  # or why there is none


def python(*arguments: object) -> list[str]:
    return [sys.executable, *map(str, arguments)]


def irlive(*arguments: object) -> list[str]:
    """Unlike `python -m irlive`, this takes no module from the current folder."""
    start = f"import sys; sys.path[0] = {str(Path(__file__).parents[2])!r}"
    return python("-c", f"{start}; from irlive.cli import script; script()", *arguments)


def over(limit: float) -> str:
    return f"over {limit:g} s"


def has_failed(result: Result) -> bool:
    """A time-out is no failure."""
    return isinstance(result, str) and result.startswith("failed")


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
    output_bytes = len(result.output) + (_taken_from_beside(run.stdin) if run.keeps_output else 0)
    if complaint := _complaint_in(result.output):
        return f"failed: {complaint}"
    timings = [words for words in map(str.split, errors.splitlines()) if words[2:] == ["s"]]
    phases = {
        name: float(value) for name, value, _ in timings if value.replace(".", "", 1).isdecimal()
    }
    seconds = result.seconds
    return Measurement(
        seconds, seconds, seconds, seconds, cpu_seconds, megabytes, 1, output_bytes, phases
    )


def _launched(run: Run) -> tuple[ProcessResult, float | None, float | None]:
    """Return a run's result, with its CPU time and its memory."""
    most_output = _MOST_OUTPUT if run.keeps_output else 0
    if sys.platform != "win32":
        with TemporaryDirectory(prefix="irlive-", ignore_cleanup_errors=True) as folder:
            command = python("-I", "-S", _LAUNCHER, report := Path(folder, "costs"), *run.command)
            result = run_bounded(command, run.stdin, run.limit, most_output=most_output)
            if result.stopped:
                return result, None, None
            if report.exists():  # otherwise the command cannot start, and a plain run says why
                status, seconds, cpu_seconds, megabytes = map(float, report.read_text().split())
                result = result._replace(status=int(status), seconds=seconds)
                return result, cpu_seconds or None, megabytes or None
    return run_bounded(run.command, run.stdin, run.limit, most_output=most_output), None, None


def _taken_from_beside(program: Path) -> int:
    """Delete what a pass wrote beside its input, or it would count again. Return its size."""
    size = 0
    for path in left_beside(program):
        size += path.stat().st_size
        path.unlink()
    return size


def _complaint_in(output: bytes) -> str | None:
    """A course's skeleton prints its parser's exception, and exits as if all were well."""
    printed = decoded_message(output).strip() if len(output) <= _SHORT_OUTPUT else ""
    is_an_error = REFUSAL.search(printed) or crash_in(printed).has_trace
    return printed.splitlines()[0][:_LONGEST_ERROR] if is_an_error else None


def side_by_side(
    plan: Mapping[Name, Run], repeats: int, tell: Tell | None = None
) -> dict[Name, Result]:
    """Return each run's medians. They take turns, so a slow spell of the machine hits them all."""
    runs: dict[Name, list[Measurement]] = {name: [] for name in plan}
    failures: dict[object, str] = {}
    for done, (name, run) in enumerate(turns := [*plan.items()] * repeats, 1):
        if name not in failures:
            result = "not tried" if run.unless_failed in failures else run_once(run)
            if isinstance(result, str):
                failures[name] = result
            else:
                runs[name].append(result)
        if tell:
            tell(done, len(turns))
    return {name: failures.get(name) or _medians(runs[name]) for name in plan}


def _medians(runs: list[Measurement]) -> Measurement:
    phases = {name: median(run.phases.get(name, 0) for run in runs) for name in runs[0].phases}
    times = sorted(run.seconds for run in runs)
    cpu_seconds = _median_of(run.cpu_seconds for run in runs)
    megabytes = _median_of(run.megabytes for run in runs)
    spread, printed = (times[0], times[:2][-1], times[-1]), min(run.output_bytes for run in runs)
    return Measurement(median(times), *spread, cpu_seconds, megabytes, len(runs), printed, phases)


def _median_of(values: Iterable[float | None]) -> float | None:
    known = [each for each in values if each is not None]
    return median(known) if known else None
