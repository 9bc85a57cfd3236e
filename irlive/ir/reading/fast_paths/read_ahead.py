"""Has several cores read a large text before the parser starts.

What a fast path reads depends only on the text and on where it starts, so it does not matter which
process read it. If the text was cut at a bad place, the lexer never asks for what was read there.
"""

import re
from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from sys import maxsize
from typing import Generic, TypeVar

from irlive.base.sharing import Granularity, allowed_workers, shared

Value = TypeVar("Value")
Reader = Callable[[int, int], tuple[Value, int]]  # from a start and a stop, to a value and its end
_CHARACTERS = Granularity(pays_from=3_000_000, batch=1)
_STRETCHES_A_CORE = 8


class ReadAhead(Generic[Value]):
    """The pattern `starts` matches the places at which the lexer is likely to try the reader.

    With no pattern, nothing is read ahead.
    """

    def __init__(self, reader: Reader[Value], text: bytes, starts: str | None) -> None:
        self._reader = reader
        self._known: dict[int, tuple[Value, int]] = {}  # by start
        if starts and len(text) >= _CHARACTERS.pays_from and allowed_workers() > 1:
            pattern, count = re.compile(starts.encode()), _STRETCHES_A_CORE * allowed_workers()
            found = (pattern.search(text, len(text) * index // count) for index in range(count))
            cuts = sorted({each.start() for each in found if each} | {len(text)})
            stretches = [range(start, stop) for start, stop in pairwise(cuts)]
            work = partial(_read_stretch, reader, text, pattern)
            for results in shared(work, stretches, list(map(len, stretches)), _CHARACTERS):
                self._known |= results
        self._starts = [*self._known, maxsize]

    def read(self, start: int) -> tuple[Value, int]:
        if start in self._known:
            return self._known.pop(start)
        # Read only as far as the next known start, to fall into step with the workers again.
        return self._reader(start, self._starts[bisect_right(self._starts, start)])


def _read_stretch(
    reader: Reader[Value], text: bytes, starts: re.Pattern[bytes], stretch: range
) -> dict[int, tuple[Value, int]]:
    results, start = {}, stretch.start
    while start < stretch.stop:
        _, end = results[start] = reader(start, stretch.stop)
        following = starts.search(text, max(start + 1, end))
        start = following.start() if following else stretch.stop
    return results
