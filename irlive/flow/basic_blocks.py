"""Successors and basic blocks.

JUMP L       pos(L)
CJUMP t L    the next position, and pos(L)
ERROR, exit  none
any other    the next position
"""

from array import array
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate, compress, count
from typing import cast

from irlive.dataflow.graph import Graph, renumbered
from irlive.ir import Literal, Op, Procedure


class Blocks:
    """Block b is the positions from `starts[b]` up to `starts[b + 1]`."""

    def __init__(self, size: int, branches: Mapping[int, Sequence[int]]) -> None:
        """`branches` has the successors of each position that does not simply go on to the next."""
        leaders = bytearray(size + 1)
        leaders[0] = leaders[size] = 1
        for pos, targets in branches.items():
            leaders[pos + 1] = 1
            for target in targets:
                leaders[target] = 1
        self.starts = array("I", compress(count(), leaders))
        block_at = array("I", accumulate(leaders[1:], initial=0))
        exits = [branches.get(end - 1, (end,)) for end in self.starts[1:]]
        self.graph = Graph(renumbered(exits, block_at))

    def __len__(self) -> int:
        return len(self.graph)

    def positions(self, block: int) -> range:
        return range(self.starts[block], self.starts[block + 1])

    def block_of(self, pos: int) -> int:
        return bisect_right(self.starts, pos) - 1

    def exits(self, block: int) -> list[int]:
        """The successors of a block's last position, ascending."""
        if len(targets := self.graph.succ[block]) == 1:
            return [self.starts[targets[0]]]
        return sorted(map(self.starts.__getitem__, targets))

    def succ(self, pos: int) -> list[int]:
        block = self.block_of(pos)
        return [pos + 1] if pos + 1 < self.starts[block + 1] else self.exits(block)

    def unreachable(self) -> list[int]:
        return self.graph.unreachable()

    @cached_property
    def unreachable_positions(self) -> bytes:
        """A flag for each position."""
        flags = bytearray(self.starts[-1])
        for span in map(self.positions, self.unreachable()):
            flags[span.start : span.stop] = b"\1" * len(span)
        return bytes(flags)


def basic_blocks(procedure: Procedure) -> Blocks:
    ops, literals = procedure.ops, procedure.literals
    labels = cast("dict[Literal, int]", procedure.labels)
    branches: dict[int, tuple[int, ...]] = {len(ops) - 1: ()}
    for pos in procedure.positions_of(Op.JUMP, Op.CJUMP, Op.ERROR):
        if ops[pos] == Op.ERROR:
            branches[pos] = ()
        else:
            target = labels[literals[pos]]
            goes_on = ops[pos] == Op.CJUMP and target != pos + 1
            branches[pos] = (pos + 1, target) if goes_on else (target,)
    return Blocks(len(ops), branches)
