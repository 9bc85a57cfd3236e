"""The flow builder, which says where control may go after each statement, and finds the blocks.

A basic block is a run of statements that is entered only at its first and left only at its last.
"""

from array import array
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from operator import sub

from irlive.ir.packed import PackedProcedure, flagged, flags_for
from irlive.ir.quads import Op
from irlive.liveness.graph import Graph, loop_depths, renumbered

_BRANCHES = flags_for((Op.JUMP, Op.CJUMP, Op.ERROR, Op.RETURN, Op.END))  # these may not just go on


def flow(procedure: PackedProcedure, pos: int) -> tuple[int, ...]:
    """Return the successors of the statement at a position, without repeats."""
    op, following = procedure.ops[pos], pos + 1
    if op == Op.CJUMP:
        target = procedure.jump_target(pos)
        return (following,) if target == following else (following, target)
    if op == Op.JUMP:
        return (procedure.jump_target(pos),)
    return () if _BRANCHES[op] else (following,)


def branches_among(ops: Sequence[int]) -> list[int]:
    """Return the index of each op that may not just go on to the next statement."""
    return flagged(bytearray(ops).translate(_BRANCHES))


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

    def cut(self, longest: int) -> "BasicBlocks":
        """Return the same graph, in which each longer block is a chain of shorter ones."""
        starts = self.starts
        if starts[-1] <= longest or max(map(sub, starts[1:], starts)) <= longest:
            return self
        branches = {end - 1: self.succ(end - 1) for end in starts[1:]}
        for start, end in pairwise(starts):
            branches |= {cut - 1: [cut] for cut in range(start + longest, end, longest)}
        return BasicBlocks.of_branches(starts[-1], branches)

    def __len__(self) -> int:
        return len(self.starts) - 1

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
    def loop_depths(self) -> list[int]:
        return loop_depths(self.graph)

    @cached_property
    def unreachable_positions(self) -> bytes:
        """A flag for each position, which is 1 if no path from the entry leads there."""
        flags = bytearray(self.starts[-1])
        for span in map(self.positions, self.graph.unreachable()):
            flags[span.start : span.stop] = b"\1" * len(span)
        return bytes(flags)


def basic_blocks(procedure: PackedProcedure) -> BasicBlocks:
    branches = {pos: flow(procedure, pos) for pos in branches_among(procedure.ops)}
    return BasicBlocks.of_branches(len(procedure), branches)
