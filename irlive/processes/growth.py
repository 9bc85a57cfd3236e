"""How a command's time grows with its input."""

from math import log
from typing import NamedTuple

from irlive.processes.timing import Measurement, Result, over

_LEAST_WORK = 0.1  # seconds beyond start-up, below which noise decides
_WORDS = (
    (0.7, "less than linear"),
    (1.3, "about linear"),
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
    """One command's results, from small sizes to large. Start-up is taken off before comparing."""

    def __init__(self, tool: str, start_up: Result, limit: float) -> None:
        self._tool, self._limit = tool, limit
        self._start_up = start_up.seconds if isinstance(start_up, Measurement) else 0.0
        self._last: tuple[int, float] | None = None

    def point(self, size: int, result: Result) -> Point:
        if isinstance(result, str) and result != over(self._limit):
            return Point(size, self._tool, result, None, None)
        seconds = self._limit if isinstance(result, str) else result.seconds
        last, self._last = self._last, (size, work := seconds - self._start_up)
        if not last:
            return Point(size, self._tool, result, None, None)
        if min(last[1], work) < max(_LEAST_WORK, self._start_up / 2):
            return Point(size, self._tool, result, None, "too quick to tell")
        exponent = log(work / last[1]) / log(size / last[0])
        words = next((words for below, words in _WORDS if exponent < below), "cubic or worse")
        if isinstance(result, str):
            words = f"{words}, at best" if exponent >= _WORDS[1][0] else "stopped too soon to tell"
        return Point(size, self._tool, result, round(exponent, 2), words)
