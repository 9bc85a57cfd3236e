"""The in and out sets of many positions, as cells of the table."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Generic, TypeVar

from irlive.liveness.bit_vectors import EMPTY
from irlive.liveness.cell_sets import CellSet
from irlive.liveness.live_sets import LiveSets

Cell = TypeVar("Cell")
LONGEST_WALK = 1000  # positions; no walk passes a multiple of this


class LiveCells(Generic[Cell]):
    """Makes the in and out cells of any positions. Asking in ascending order is the quickest."""

    def __init__(self, sets: LiveSets, new_set: Callable[[], CellSet[Cell]]) -> None:
        self._sets, self._new_set = sets, new_set
        # The out set of the block in which the latest walk began, in both its forms.
        self._block_out, self._block_out_bits = new_set(), EMPTY
        # What is live before some positions of that block, from its end backward.
        self._block, self._checkpoints = -1, dict[int, CellSet[Cell]]()

    def of(self, positions: Sequence[int]) -> tuple[list[Cell], list[Cell]]:
        """Return the in cells and the out cells of some ascending positions."""
        ins, outs = list[Cell](), list[Cell]()
        while len(ins) < len(positions):
            stop = bisect_left(positions, _next_checkpoint(positions[len(ins)]))
            near = positions[len(ins) : stop]
            before, after = self._walk(near)
            # Within a block, the in set of one position is the out set of the one before.
            ins += [before[pos] if pos in before else after[pos - 1] for pos in near]
            outs += map(after.__getitem__, near)
        return ins, outs

    def _walk(self, near: Sequence[int]) -> tuple[dict[int, Cell], dict[int, Cell]]:
        """Return, by position, the cells at the start of each block and after each statement."""
        sets, blocks = self._sets, self._sets.blocks
        first, last = blocks.block_of(near[0]), blocks.block_of(near[-1])
        at_end = self._live_after(near[-1], last)
        earlier = sets.block_outs(reversed(range(first, last)), self._new_set, (last, at_end))
        stretch = range(near[0], near[-1] + 1)
        needed = stretch if len(near) == len(stretch) else {*near, *(pos - 1 for pos in near)}
        before, after = {}, {}
        for positions, live in chain([(range(blocks.starts[last], near[-1] + 1), at_end)], earlier):
            start, cell = max(positions.start, near[0]), live.cell
            for pos in sets.walk_back(range(start, positions.stop), live):
                if pos in needed:
                    after[pos] = cell()
            if start in needed:
                before[start] = cell()
        return before, after

    def _live_after(self, pos: int, block: int) -> CellSet[Cell]:
        """Return the out set of a position. A long block is walked once, and leaves checkpoints."""
        sets, end = self._sets, self._sets.blocks.starts[block + 1]
        if block != self._block:
            bits = sets.solution.input_of(block)
            changed = sets.solution.tiling.differing(self._block_out_bits, bits)
            self._block_out.symmetric_difference_update(changed)
            self._block, self._block_out_bits = block, bits
            self._checkpoints = {end: self._block_out}
        nearest = min(end, _next_checkpoint(pos))
        known = max(nearest, next(reversed(self._checkpoints)))
        live = self._checkpoints[known].copy()
        for checkpoint in reversed(range(nearest, known, LONGEST_WALK)):
            sets.step_back(range(checkpoint, known), live)
            self._checkpoints[checkpoint], known = live.copy(), checkpoint
        sets.step_back(range(pos + 1, known), live)
        return live


def _next_checkpoint(pos: int) -> int:
    return (pos // LONGEST_WALK + 1) * LONGEST_WALK


def in_and_out(sets: LiveSets, new_set: Callable[[], CellSet[Cell]]) -> Iterator[tuple[Cell, Cell]]:
    """Yield the in cell and the out cell of each position, in order."""
    cells, positions = LiveCells(sets, new_set), range(len(sets))
    for start in positions[::LONGEST_WALK]:
        yield from zip(*cells.of(positions[start : start + LONGEST_WALK]), strict=True)
