"""Has other cores read the parts of a large text before the parser comes to them.

What a fast path reads depends only on the text and on where it starts, so it does not matter which
process read it. If a part was cut at a bad place, its result is simply never asked for.
"""

import re
from functools import partial
from itertools import pairwise
from typing import Any

from irlive.cli.parallel.cores import Cores
from irlive.ir.reading.fast_paths.chooser import Prefetcher, Reader

_PARTS_A_CORE = 4
_Results = dict[int, tuple[Any, int]]  # for each start, what was read there and its end


def prefetcher(cores: Cores) -> Prefetcher:
    return lambda read, text, starts: _ReadAhead(cores, read, text, starts).read


class _ReadAhead:
    """The pattern `starts` matches the places at which the lexer is likely to try a fast path."""

    def __init__(self, cores: Cores, read: Reader, text: bytes, starts: str) -> None:
        pattern, step = re.compile(starts.encode()), len(text) // (_PARTS_A_CORE * cores.count())
        found = (pattern.search(text, near) for near in range(0, len(text) - step // 2, step or 1))
        cuts = sorted({each.start() for each in found if each} | {len(text)})
        self._coming = cores.map(partial(_read_part, read, text, pattern), list(pairwise(cuts)))
        self._stop, *self._later_stops = cuts
        self._known: _Results = {}  # of the part that ends at `_stop`
        self._read = read

    def read(self, start: int) -> tuple[Any, int]:
        while self._later_stops and start >= self._stop:
            self._known, self._stop = next(self._coming), self._later_stops.pop(0)
            if not self._later_stops:
                next(self._coming, None)  # this lets the workers go
        if known := self._known.get(start):
            return known
        # Read only as far as the next known start, to fall into step with the workers again.
        return self._read(start, next((each for each in self._known if each > start), self._stop))


def _read_part(
    read: Reader, text: bytes, starts: re.Pattern[bytes], part: tuple[int, int]
) -> _Results:
    results, (start, stop) = {}, part
    while start < stop:
        _, end = results[start] = read(start, stop)
        following = starts.search(text, max(start + 1, end))
        start = following.start() if following else stop
    return results
