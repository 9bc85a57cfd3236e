"""The flow graph of a procedure's basic blocks.

A basic block is a run of statements that is entered only at its first and left only at its last.
"""

from array import array
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate

from irlive.ir.packed import PackedProcedure, flagged
from irlive.liveness.flow import branches
from irlive.liveness.graph import Graph, renumbered


class BasicBlocks:
    """The basic blocks of a procedure. Block b runs from `starts[b]` up to the next start."""

    def __init__(self, starts: Sequence[int], graph: Graph) -> None:
        self.starts = starts
        self.graph = graph

    @classmethod
    def of_branches(cls, size: int, branches: Mapping[int, Sequence[int]]) -> "BasicBlocks":
        """`branches` has the successors of each position that does not just go on to the next."""
        leaders = bytearray(size + 1)
        leaders[0] = leaders[size] = 1
        for pos, targets in branches.items():
            leaders[pos + 1] = 1
            for target in targets:
                leaders[target] = 1
        starts = array("I", flagged(leaders))
        block_at = array("I", accumulate(leaders[1:], initial=0))
        succ: list[Sequence[int]] = [(following,) for following in range(1, len(starts))]
        for pos, targets in zip(branches, renumbered(branches.values(), block_at), strict=True):
            succ[block_at[pos]] = targets
        return cls(starts, Graph(succ))

    def __len__(self) -> int:
        return len(self.graph)

    def positions(self, block: int) -> range:
        return range(self.starts[block], self.starts[block + 1])

    def block_of(self, pos: int) -> int:
        return bisect_right(self.starts, pos) - 1

    def succ(self, pos: int) -> list[int]:
        block = self.block_of(pos)
        if pos + 1 < self.starts[block + 1]:
            return [pos + 1]
        return sorted(map(self.starts.__getitem__, self.graph.succ[block]))

    def pred(self, pos: int) -> list[int]:
        block = self.block_of(pos)
        if pos > self.starts[block]:
            return [pos - 1]
        return [self.starts[before + 1] - 1 for before in self.graph.pred[block]]

    @cached_property
    def unreachable_positions(self) -> bytes:
        """A flag for each position, which is 1 if no path from the entry leads there."""
        flags = bytearray(self.starts[-1])
        for span in map(self.positions, self.graph.unreachable()):
            flags[span.start : span.stop] = b"\1" * len(span)
        return bytes(flags)


def basic_blocks(procedure: PackedProcedure) -> BasicBlocks:
    return BasicBlocks.of_branches(len(procedure), branches(procedure))
