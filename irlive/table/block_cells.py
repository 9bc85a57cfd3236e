"""Makes the cells that only a table of basic blocks has. Both ways use it."""

from collections.abc import Sequence
from functools import cached_property

from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.loops import loop_depths
from irlive.table.notation import Notation

BLOCK_CELLS = ("block", "pos", "loop_depth", "succ")


class BlockCells:
    """Each block of the procedure is known by its first position."""

    def __init__(self, blocks: BasicBlocks) -> None:
        self._blocks = blocks
        self._numbers = {start: block for block, start in enumerate(blocks.starts)}

    @cached_property
    def _depths(self) -> list[int]:
        return loop_depths(self._blocks.graph)

    def lasts(self, firsts: Sequence[int]) -> list[int]:
        starts, numbers = self._blocks.starts, self._numbers
        return [starts[numbers[first] + 1] - 1 for first in firsts]

    def cells(self, name: str, firsts: Sequence[int], notation: Notation) -> list[str]:
        blocks = map(self._numbers.__getitem__, firsts)
        match name:
            case "block":
                return list(map(repr, blocks))
            case "pos":
                ends = zip(firsts, self.lasts(firsts), strict=True)
                return [f"{first}{notation.between_ends}{last}" for first, last in ends]
            case "loop_depth":
                return [repr(self._depths[block]) for block in blocks]
            case _:
                succ = self._blocks.graph.succ
                return [notation.successors(succ[block]) for block in blocks]
