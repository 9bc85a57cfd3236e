"""Having a large text read in parts on other cores, before the parser comes to them.

What a short cut reads depends on the text and its start alone, so it does not matter who read it.
A part that was cut at the wrong place is only never asked for.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, Generic, NamedTuple, TypeVar

Read = TypeVar("Read")
Reader = Callable[
    [int, int], tuple[Read, int]
]  # from a start and a stop, what is there and its end
_PARTS_A_CORE = 4


class Helpers(NamedTuple):
    cores: int
    map: Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]


class ReadAhead(Generic[Read]):
    """`starts` matches where the lexer is likely to ask for a short cut."""

    def __init__(self, read: Reader[Read], text: bytes, starts: str, helpers: Helpers) -> None:
        pattern, step = re.compile(starts.encode()), len(text) // (_PARTS_A_CORE * helpers.cores)
        found = (pattern.search(text, near) for near in range(0, len(text) - step // 2, step or 1))
        cuts = sorted({each.start() for each in found if each} | {len(text)})
        self._parts = list(pairwise(cuts))[::-1]
        self._results = helpers.map(partial(_read_part, read, text, pattern), self._parts[::-1])
        self._read, self._known, self._stop = read, dict[int, tuple[Read, int]](), cuts[0]

    def read(self, start: int) -> tuple[Read, int]:
        while self._parts and start >= self._stop:
            self._known, (_, self._stop) = next(self._results), self._parts.pop()
            if not self._parts:
                next(self._results, None)  # which lets the helpers go
        if known := self._known.get(start):
            return known
        # Only as far as the next that is known, so as to fall into step with them again.
        return self._read(start, next((each for each in self._known if each > start), self._stop))


def _read_part(
    read: Reader[Read], text: bytes, starts: re.Pattern[bytes], part: tuple[int, int]
) -> dict[int, tuple[Read, int]]:
    results, (start, stop) = {}, part
    while start < stop:
        _, end = results[start] = read(start, stop)
        following = starts.search(text, max(start + 1, end))
        start = following.start() if following else stop
    return results
