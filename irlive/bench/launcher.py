"""Runs a command, and writes its status and its costs to a file. This is a script, for Unix.

On Linux a child's peak memory starts from its parent's. So the parent has to be a process as small
as this one, which imports nothing of irlive.
"""

import os
import signal
import sys
from time import perf_counter

_COUNTERS_ERROR = 1.03  # the kernel counts pages in batches


def _own_kilobytes() -> float:
    try:
        with open("/proc/self/status") as status:
            peaks = [line.split()[1] for line in status if line.startswith("VmHWM")]
        return int(peaks[0]) * _COUNTERS_ERROR
    except (OSError, IndexError):
        return 0


def _launch(report: str, *command: str) -> None:
    start, ignored_by_python = perf_counter(), (signal.SIGPIPE, signal.SIGXFSZ)
    child = os.posix_spawnp(command[0], command, os.environ, setsigdef=ignored_by_python)
    _, status, usage = os.wait4(child, 0)
    seconds, cpu_seconds = perf_counter() - start, usage.ru_utime + usage.ru_stime
    kilobytes = usage.ru_maxrss / 1024 if sys.platform == "darwin" else usage.ru_maxrss
    megabytes = kilobytes / 1024 if kilobytes > _own_kilobytes() else 0
    with open(report, "w") as stream:
        print(os.waitstatus_to_exitcode(status), seconds, cpu_seconds, megabytes, file=stream)


if __name__ == "__main__":
    _launch(*sys.argv[1:])
