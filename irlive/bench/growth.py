"""Tells how a command's time grows from one size to the next, where that is clear of the noise.

The exponent e is the one for which the time grows as size**e, once start-up is taken off. The
spread of the runs leaves it a range. Other work on the machine can also slow all runs of one size
alike, so the range must include the exponent of the CPU time too. Words are given only if they are
true of the whole range.
"""

from math import inf, log
from typing import NamedTuple

from irlive.bench.timing import Measurement, Result, over

_LEAST_WORK = 0.1  # seconds beyond start-up, below which noise decides
_LEAST_NOISE = 1.1  # a few runs may agree by chance, so any time may be off by this factor
_BUSY_MACHINE = 3  # a run that was stopped may have been slowed by this factor
_WIDEST_RANGE = 0.7  # of an exponent that is still worth giving
_NEARLY_LINEAR = 1.3
# The first words whose bounds include the range are given.
_WORDS = (
    (0.7, _NEARLY_LINEAR, "about linear"),
    (1.7, 2.5, "about quadratic"),
    (2.5, inf, "cubic or worse"),
    (-inf, _NEARLY_LINEAR, "no worse than linear"),
    (_NEARLY_LINEAR, inf, "worse than linear"),
)


class Point(NamedTuple):
    """One command's result on one input."""

    size: int
    tool: str
    result: Result
    exponent: float | None = None  # from the size before; after a time-out, the least it can be
    growth: str | None = None
    ratio: float | None = None  # its time over irlive's
    file: str | None = None


class _Work(NamedTuple):
    """A time without start-up, in seconds."""

    least: float
    usual: float
    greatest: float


class Series:
    """One command's results, from small sizes to large."""

    def __init__(self, tool: str, start_up: Result, limit: float) -> None:
        self._tool, self._limit = tool, limit
        self._start_up = Measurement(0, 0, 0, 0) if isinstance(start_up, str) else start_up
        self._last: tuple[int, Measurement] | None = None

    def point(self, size: int, result: Result) -> Point:
        last, self._last = self._last, None if isinstance(result, str) else (size, result)
        if not last or (isinstance(result, str) and result != over(self._limit)):
            return Point(size, self._tool, result)
        last_size, earlier = last
        return Point(size, self._tool, result, *self._growth(earlier, result, size / last_size))

    def _growth(self, earlier: Measurement, later: Result, step: float) -> tuple[float | None, str]:
        before = self._wall(earlier)
        if before.least < max(_LEAST_WORK, self._start_up.seconds / 2):
            return None, "too quick to tell"
        if isinstance(later, str):
            at_least = self._limit / _BUSY_MACHINE - self._start_up.greatest
            if at_least < before.greatest * step**_NEARLY_LINEAR:
                return None, "stopped too soon to tell"
            return round(log(at_least / before.greatest, step), 2), "worse than linear"
        pairs = [(before, after := self._wall(later))]
        cpu_before, cpu_after = self._cpu(earlier), self._cpu(later)
        if min(cpu_before.least, cpu_after.least) > 0 and cpu_after.least > _LEAST_WORK:
            pairs.append((cpu_before, cpu_after))
        if after.least < _LEAST_WORK:
            return None, "too quick to tell"
        low = min(log(after.least / before.greatest, step) for before, after in pairs)
        high = max(log(after.greatest / before.least, step) for before, after in pairs)
        words = next((words for a, b, words in _WORDS if a <= low and high <= b), None)
        if not words or low < 0:  # more input takes no less time
            return None, "too noisy to tell"
        exponent = round(log(after.usual / before.usual, step), 2)
        return (exponent if high - low <= _WIDEST_RANGE else None), words

    def _wall(self, result: Measurement) -> _Work:
        least = min(result.least, result.seconds / _LEAST_NOISE) - self._start_up.greatest
        greatest = max(result.greatest, result.seconds * _LEAST_NOISE) - self._start_up.least
        return _Work(least, result.seconds - self._start_up.seconds, greatest)

    def _cpu(self, result: Measurement) -> _Work:
        work = (result.cpu_seconds or 0) - (self._start_up.cpu_seconds or 0)
        return _Work(work / _LEAST_NOISE, work, work * _LEAST_NOISE)
