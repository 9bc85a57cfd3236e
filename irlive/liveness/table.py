"""The in and out set of every position, a thousand positions at a time."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Generic, TypeVar

from irlive.ir.packed import in_pieces
from irlive.liveness.bit_vectors import EMPTY
from irlive.liveness.cell_sets import CellSet
from irlive.liveness.live_sets import LiveSets

Cell = TypeVar("Cell")
ROWS_AT_ONCE = 1000


def table_parts(size: int) -> list[range]:
    """Cut the positions of a procedure into the parts in which its table is made."""
    return in_pieces(range(size), ROWS_AT_ONCE)


class LiveCells(Generic[Cell]):
    """Makes the in and out cells of any of the `table_parts`. Ascending order is the quickest."""

    def __init__(self, sets: LiveSets, new_set: Callable[[], CellSet[Cell]]) -> None:
        self._sets, self._new_set = sets, new_set
        # The out set of the block in which the latest part ended, in both its forms.
        self._block_out, self._block_out_bits = new_set(), EMPTY
        self._inside_block: dict[int, CellSet[Cell]] = {}  # the in set of each part to come

    def of(self, part: range) -> tuple[list[Cell], list[Cell]]:
        """Return the in column and the out column, by one walk back through the part."""
        sets, blocks = self._sets, self._sets.blocks
        first, last = blocks.block_of(part.start), blocks.block_of(part.stop - 1)
        at_end = self._live_after(part, last)
        earlier = sets.block_outs(reversed(range(first, last)), self._new_set, (last, at_end))
        outs, block_ins = [], {}
        for positions, live in chain([(range(blocks.starts[last], part.stop), at_end)], earlier):
            if positions.start < part.start:
                positions = range(part.start, positions.stop)
            cell = live.cell
            for _ in sets.walk_back(positions, live):
                outs.append(cell())
            block_ins[positions.start - part.start] = cell()
        outs.reverse()
        # Within a block, the out set of one position is the in set of the next.
        ins = [block_ins[0], *outs[:-1]]
        for at, block_in in block_ins.items():
            ins[at] = block_in
        return ins, outs

    def _live_after(self, part: range, block: int) -> CellSet[Cell]:
        """Return the out set of a part's last position, which is in this block."""
        if part.stop in self._inside_block:
            return self._inside_block.pop(part.stop)
        solution = self._sets.solution
        bits = solution.input_of(block)
        self._block_out.symmetric_difference_update(
            solution.tiling.differing(self._block_out_bits, bits)
        )
        self._block_out_bits, live = bits, self._block_out.copy()
        # A long block is walked only once, which saves a set for each later part that ends in it.
        end, self._inside_block = self._sets.blocks.starts[block + 1], {}
        for later in reversed(in_pieces(range(part.stop, end), ROWS_AT_ONCE)):
            if later.stop < end:
                self._inside_block[later.stop] = live.copy()
            self._sets.step_back(later, live)
        return live


def in_and_out(sets: LiveSets, new_set: Callable[[], CellSet[Cell]]) -> Iterator[tuple[Cell, Cell]]:
    """Yield the in cell and the out cell of each position, in order."""
    cells = LiveCells(sets, new_set)
    for part in table_parts(len(sets)):
        yield from zip(*cells.of(part), strict=True)
