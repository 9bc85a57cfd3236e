"""Running whole processes side by side, for their time and peak memory."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from statistics import median
from threading import Timer
from time import perf_counter
from typing import NamedTuple


class Run(NamedTuple):
    command: list[str]
    stdin: Path
    limit: float = 900
    unless_failed: object = None  # the name of an easier run, whose failure makes this pointless
    statuses: tuple[int, ...] = (0,)  # any other exit status is a failure


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    phases: dict[str, float]  # from lines like `solve 1.234 s` on standard error


Result = Measurement | str  # or why there is none


def python(*arguments: object) -> list[str]:
    return [sys.executable, *map(str, arguments)]


def irlive(*arguments: object) -> list[str]:
    return python("-m", "irlive", *arguments)


def run_once(run: Run) -> Result:
    command, stdin, limit, _, statuses = run
    with stdin.open("rb") as source, tempfile.TemporaryFile("w+", errors="replace") as errors:
        start = perf_counter()
        process = subprocess.Popen(
            command, stdin=source, stdout=subprocess.DEVNULL, stderr=errors, start_new_session=True
        )
        timer = Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        seconds = perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        lines = errors.read().splitlines()
    if seconds >= limit:
        return f"over {limit:g} s"
    if process.returncode not in statuses:
        return f"failed: {lines[-1][:40] if lines else process.returncode}"
    timings = [words for words in map(str.split, lines) if len(words) == 3 and words[2] == "s"]
    megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return Measurement(seconds, megabytes, {name: float(value) for name, value, _ in timings})


def side_by_side(plan: Mapping[object, Run], repeats: int) -> dict[object, Result]:
    """Medians. The runs take turns, so that a slow spell of the machine hits them all."""
    runs: dict[object, list[Measurement]] = {name: [] for name in plan}
    failures: dict[object, Result] = {}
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
    phases = {name: median(run.phases[name] for run in runs) for name in runs[0].phases}
    seconds, megabytes = (median(run[index] for run in runs) for index in (0, 1))
    return Measurement(seconds, megabytes, phases)
