"""Raising MemoryError while there is still memory to report it with.

Left alone, Linux kills the process without a word; and at a hard limit, CPython can loop for ever
as it unwinds.
"""

import os
import re
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

if sys.platform == "linux":
    import resource  # not in the signal's handler, which may interrupt another import

_CGROUPS, _OWN_CGROUPS = "/sys/fs/cgroup", "/proc/self/cgroup"
_MAPPED, _RESIDENT, _DATA = 0, 1, 5  # fields of /proc/self/statm
_FIRST_CHECK = 0.08  # by when a small file is done
_SECONDS_A_CHECK = 0.02  # of processor time
_MARGIN = 24 << 20  # bytes; more than small objects take between two checks
_LEAST_FREE = 1 << 30  # what is free may be little just for the moment


@contextmanager
def memory_watched() -> Iterator[None]:
    if sys.platform != "linux":
        yield
        return
    signal.signal(signal.SIGPROF, _check)
    os.register_at_fork(after_in_child=_start)
    _start()
    try:
        yield
    finally:
        _stop()


def is_limited() -> bool:
    """Whether `ulimit` counts address space, of which a thread takes 70 MB that it never uses."""
    return sys.platform == "linux" and bool(_address_limits())


def _start() -> None:
    signal.setitimer(signal.ITIMER_PROF, _FIRST_CHECK, _SECONDS_A_CHECK)


def _stop() -> None:
    signal.setitimer(signal.ITIMER_PROF, 0)


def _check(*_: object) -> None:
    pages = _read("/proc/self/statm").split()
    for field, limit in _limits() if pages else ():
        if int(pages[field]) * os.sysconf("SC_PAGE_SIZE") > limit - max(_MARGIN, limit // 20):
            _stop()
            raise MemoryError


@cache
def _limits() -> list[tuple[int, int]]:
    """Each is a field of /proc/self/statm, and the bytes that it may reach."""
    limits = [(_RESIDENT, int(text)) for text in map(_read, _cgroup_files()) if text.isdigit()]
    if free := re.findall(r"(?:MemAvailable|SwapFree): *(\d+) kB", _read("/proc/meminfo")):
        limits.append((_RESIDENT, max(_LEAST_FREE, 1024 * sum(map(int, free)))))
    return limits + _address_limits()


def _address_limits() -> list[tuple[int, int]]:
    kinds = (_MAPPED, resource.RLIMIT_AS), (_DATA, resource.RLIMIT_DATA)
    limits = [(field, resource.getrlimit(kind)[0]) for field, kind in kinds]
    return [(field, limit) for field, limit in limits if limit != resource.RLIM_INFINITY]


def _cgroup_files() -> Iterator[str]:
    """Those that may limit this process: its own group's and each parent's, in either version."""
    for controller, group in re.findall(r"(?m)^\d+:(|memory):(/.*)", _read(_OWN_CGROUPS)):
        name, parts = "memory.limit_in_bytes" if controller else "memory.max", group.split("/")
        for depth in range(len(parts)):
            yield os.path.join(_CGROUPS, controller, *parts[: depth + 1], name)


def _read(path: str) -> str:
    try:
        with open(path, "rb") as stream:
            return stream.read().decode().strip()
    except OSError:
        return ""
