"""Runs a command, and writes its status and its costs to a file. This is a script, for Unix.

On Linux a child's peak memory starts from its parent's. So the parent has to be a process as small
as this one, which imports nothing of irlive.
"""

import os
import resource
import signal
import sys
from time import perf_counter, sleep

_PR_SET_CHILD_SUBREAPER = 36
_PATIENCE = 0.5  # seconds
_COUNTERS_ERROR = 1.03  # the kernel counts pages in batches


def _own_kilobytes() -> float:
    try:
        with open("/proc/self/status") as status:
            peaks = [line.split()[1] for line in status if line.startswith("VmHWM")]
        return int(peaks[0]) * _COUNTERS_ERROR
    except (OSError, IndexError):
        return 0


def _adopt_orphans() -> None:
    """Become the parent of each process that the command leaves behind, to learn its costs."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def _orphans() -> "list[resource.struct_rusage] | None":
    """Return the costs of those processes, or None if one of them goes on running."""
    usages, deadline = [], perf_counter() + _PATIENCE
    try:
        while perf_counter() < deadline:
            pid, _, usage = os.wait4(-1, os.WNOHANG)
            if pid:
                usages.append(usage)
            else:
                sleep(0.005)
    except ChildProcessError:
        return usages
    return None


def _launch(report: str, *command: str) -> None:
    """A cost that cannot be told is written as 0."""
    _adopt_orphans()
    start, ignored_by_python = perf_counter(), (signal.SIGPIPE, signal.SIGXFSZ)
    child = os.posix_spawnp(command[0], command, os.environ, setsigdef=ignored_by_python)
    _, status, usage = os.wait4(child, 0)
    seconds, orphans = perf_counter() - start, _orphans()
    usages = [] if orphans is None else [usage, *orphans]
    cpu_seconds = sum(each.ru_utime + each.ru_stime for each in usages)
    peak = max((each.ru_maxrss for each in usages), default=0)
    kilobytes = peak / 1024 if sys.platform == "darwin" else peak
    megabytes = kilobytes / 1024 if kilobytes > _own_kilobytes() else 0
    with open(report, "w") as stream:
        print(os.waitstatus_to_exitcode(status), seconds, cpu_seconds, megabytes, file=stream)


if __name__ == "__main__":
    _launch(*sys.argv[1:])
