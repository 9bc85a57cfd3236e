"""Where each variable is written and read, and what follows from that for an allocator."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from irlive.base.gc_pause import gc_paused
from irlive.liveness.live_sets import LiveSets

_LOOP_WEIGHT = 8
_DEEPEST_LOOP = 10  # deeper ones weigh no more, which keeps the numbers small

Positions = dict[int, list[int]]  # by variable, in ascending order


class Mentions:
    """Each index takes one pass over the procedure, when it is first read."""

    def __init__(self, sets: LiveSets) -> None:
        self._sets = sets

    @cached_property
    def frequencies(self) -> list[int]:
        """For each position, an estimate of how often it runs."""
        found: list[int] = []
        for block, depth in enumerate(self._sets.blocks.loop_depths):
            size = len(self._sets.blocks.positions(block))
            found += [_LOOP_WEIGHT ** min(depth, _DEEPEST_LOOP)] * size
        return found

    @cached_property
    def weights(self) -> dict[int, int]:
        """Each variable's spill weight, which adds up how often its defs and its uses run."""
        weights, frequencies = defaultdict[int, int](int), self.frequencies
        for mentions in (self._sets.def_use.writes(), self._sets.def_use.reads()):
            for pos, variable in mentions:
                weights[variable] += frequencies[pos]
        return weights

    def defs(self, variable: int) -> Sequence[int]:
        return self._defs.get(variable, ())

    def uses(self, variable: int) -> Sequence[int]:
        return self._uses.get(variable, ())

    def is_live_in(self, pos: int, variable: int) -> bool:
        return self._is_live_before(pos, self._sets.pieces.block_of(pos), variable)

    def is_live_out(self, pos: int, variable: int) -> bool:
        return self._is_live_before(pos + 1, self._sets.pieces.block_of(pos), variable)

    def _is_live_before(self, pos: int, block: int, variable: int) -> bool:
        """The variable's next mention in the block decides. If it has none, the successors do."""
        end, solution = self._sets.pieces.starts[block + 1], self._sets.solution
        read = _next_among(self.uses(variable), pos, end)
        written = _next_among(self.defs(variable), pos, end)
        if read < end or written < end:
            return read <= written
        live_ins = map(solution.outputs.__getitem__, solution.upstream[block])
        return any(solution.tiling.contains(each, variable) for each in live_ins)

    @cached_property
    def _defs(self) -> Positions:
        return _by_variable(self._sets.def_use.writes())

    @cached_property
    def _uses(self) -> Positions:
        return _by_variable(self._sets.def_use.reads())


def _by_variable(mentions: Iterator[tuple[int, int]]) -> Positions:
    found: Positions = defaultdict(list)
    with gc_paused():
        for pos, variable in mentions:
            found[variable].append(pos)
    return found


def _next_among(positions: Sequence[int], start: int, end: int) -> int:
    """Return the first of the positions from `start` on, but no more than `end`."""
    index = bisect_left(positions, start)
    return min(positions[index], end) if index < len(positions) else end
