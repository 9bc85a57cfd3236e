"""Tells how a pass's time grows from one size to the next.

The exponent e is the one for which the time grows as statements**e, once start-up is taken off.
Noise only ever adds time, so each size counts with its quickest run. That run is trusted if the
next quickest and the CPU time would give much the same exponent.
"""

from math import inf, log
from typing import NamedTuple

from irlive.bench.timing import Measurement

_LEAST_WORK = 0.1  # seconds beyond start-up, below which noise decides
_LEAST_STEP = 1.5  # from one size to the next
_MOST_DOUBT = 0.35  # about the exponent
# The words for each exponent, up to the one beside them.
_WORDS = (
    (0.7, "no worse than linear"),
    (1.3, "about linear"),
    (1.7, "worse than linear"),
    (2.5, "about quadratic"),
    (inf, "cubic or worse"),
)


class Growth(NamedTuple):
    words: str
    exponent: float | None = None


def growth(start_up: Measurement, earlier: Measurement, later: Measurement, step: float) -> Growth:
    """The later input has `step` times as many statements as the earlier one."""

    def exponent(before: float, after: float, idle: float) -> float | None:
        is_long_enough = min(before, after) - idle >= max(_LEAST_WORK, idle)
        return log((after - idle) / (before - idle), step) if is_long_enough else None

    if step < _LEAST_STEP:
        return Growth("too close in size to tell")
    if (quickest := exponent(earlier.least, later.least, start_up.least)) is None:
        return Growth("too quick to tell")
    others = (
        exponent(earlier.next_least, later.least, start_up.least),
        exponent(earlier.least, later.next_least, start_up.least),
        exponent(earlier.cpu_seconds or 0, later.cpu_seconds or 0, start_up.cpu_seconds or 0),
    )
    if any(each is not None and abs(each - quickest) > _MOST_DOUBT for each in others):
        return Growth("too noisy to tell")
    return Growth(next(words for most, words in _WORDS if quickest <= most), round(quickest, 2))
