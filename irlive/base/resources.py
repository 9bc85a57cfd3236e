"""Finds how many cores and how much memory the system allows, and keeps irlive within them.

A timer watches the memory, and raises MemoryError while there is still some left to report it with.
Left alone, Linux kills the process without a word, and at a hard limit CPython can loop for ever as
it unwinds. Other systems are not watched.
"""

import os
import re
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

if sys.platform == "linux":
    import resource  # not in the signal's handler, which may interrupt another import

CAN_FORK = sys.platform == "linux"  # forking is not safe elsewhere
_CGROUPS, _OWN_CGROUPS = "/sys/fs/cgroup", "/proc/self/cgroup"
_MAPPED, _RESIDENT, _SHARED, _DATA = 0, 1, 2, 5  # fields of /proc/self/statm
_FIRST_CHECK = 0.08  # seconds of processor time, by when a small file is done
_SECONDS_A_CHECK = 0.02
_MARGIN = 24 << 20  # bytes; more than small objects take between two checks
_LEAST_FREE = 1 << 30  # what is free may be little just for the moment

_ceilings: dict[Callable[[], object], int] = {}  # what to do at each resident size


def usable_cores() -> int:
    """Count the cores that this process may run on, up to its control group's CPU quota."""
    if sys.platform != "linux":
        return os.cpu_count() or 1
    counts = [len(os.sched_getaffinity(0))]
    for folder in _cgroup_folders("cpu"):
        names = "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"  # version 2, and version 1
        setting = " ".join(_read(os.path.join(folder, name)) for name in names).split()
        if len(setting) == 2 and all(map(str.isdigit, setting)):
            quota, period = map(int, setting)
            counts.append(max(1, round(quota / period)))
    return min(counts)


def is_address_space_limited() -> bool:
    """Tell whether `ulimit` counts address space. A thread reserves 70 MB that it never uses."""
    return sys.platform == "linux" and bool(_address_limits())


def memory_share(processes: int) -> int:
    """Return the bytes by which each of some processes may grow, as they share one limit."""
    if sys.platform != "linux":
        return sys.maxsize
    limit = min((limit for field, limit in _limits() if field == _RESIDENT), default=sys.maxsize)
    return (limit - _sizes()[_RESIDENT]) // processes


@contextmanager
def growth_limited(share: int, on_excess: Callable[[], object]) -> Iterator[None]:
    """Have the watch call `on_excess` once, if this process grows by more than `share` bytes."""
    _ceilings[on_excess] = _sizes()[_RESIDENT] + share
    try:
        yield
    finally:
        _ceilings.pop(on_excess, None)


@contextmanager
def memory_watched() -> Iterator[None]:
    if sys.platform != "linux":
        yield
        return
    _ceilings.clear()  # a forked worker inherits its parent's
    signal.signal(signal.SIGPROF, _check_memory)
    signal.setitimer(signal.ITIMER_PROF, _FIRST_CHECK, _SECONDS_A_CHECK)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _check_memory(*_: object) -> None:
    sizes = _sizes()
    for on_excess, ceiling in list(_ceilings.items()):
        if sizes[_RESIDENT] > ceiling:
            del _ceilings[on_excess]
            on_excess()
    if any(sizes[field] > limit for field, limit in _limits()):
        signal.setitimer(signal.ITIMER_PROF, 0)
        raise MemoryError


def _sizes() -> list[int]:
    """Return the fields of /proc/self/statm in bytes, or zeros where there is no such file."""
    pages = _read("/proc/self/statm").split()
    return [int(count) * os.sysconf("SC_PAGE_SIZE") for count in pages] or [0] * (_DATA + 1)


@cache
def _limits() -> list[tuple[int, int]]:
    """Return each limit as a field of `_sizes`, and the bytes that it may safely reach."""
    limits = _address_limits()
    for folder in _cgroup_folders("memory"):
        for name in ("memory.max", "memory.limit_in_bytes"):  # version 2, and version 1
            if (setting := _read(os.path.join(folder, name))).isdigit():
                limits.append((_RESIDENT, int(setting) - _held_by_others(folder)))
    if free := re.findall(r"(?:MemAvailable|SwapFree): *(\d+) kB", _read("/proc/meminfo")):
        limits.append((_RESIDENT, max(_LEAST_FREE, 1024 * sum(map(int, free)))))
    return [(field, limit - max(_MARGIN, limit // 20)) for field, limit in limits]


def _held_by_others(folder: str) -> int:
    """Return the bytes that a control group's other processes hold. Cached files can be freed."""
    figures = dict(re.findall(r"(\w+) (\d+)", _read(os.path.join(folder, "memory.stat"))))
    names = "anon", "shmem"  # version 2
    if "total_rss" in figures:
        names = "total_rss", "total_shmem"
    held, sizes = sum(int(figures.get(name, 0)) for name in names), _sizes()
    return max(0, held - (sizes[_RESIDENT] - sizes[_SHARED]))


def _address_limits() -> list[tuple[int, int]]:
    kinds = (_MAPPED, resource.RLIMIT_AS), (_DATA, resource.RLIMIT_DATA)
    limits = [(field, resource.getrlimit(kind)[0]) for field, kind in kinds]
    return [(field, limit) for field, limit in limits if limit != resource.RLIM_INFINITY]


def _cgroup_folders(controller: str) -> Iterator[str]:
    """Yield the folder of this process's control group, and those of the groups above it."""
    for controllers, group in re.findall(r"(?m)^\d+:([^:]*):(/.*)", _read(_OWN_CGROUPS)):
        if not controllers or controller in controllers.split(","):
            parts = group.split("/")
            for depth in range(len(parts)):
                yield os.path.join(_CGROUPS, controller if controllers else "", *parts[: depth + 1])


def _read(path: str) -> str:
    try:
        with open(path, "rb") as stream:
            return stream.read().decode().strip()
    except OSError:
        return ""
