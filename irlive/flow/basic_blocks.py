"""Successors and basic blocks.

JUMP L       pos(L)
CJUMP t L    the next position, and pos(L)
ERROR, exit  none
any other    the next position
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence

from irlive.dataflow.graph import Graph, renumbered
from irlive.ir import Op, Procedure


class Blocks:
    """Block b is the positions from `starts[b]` up to `starts[b + 1]`."""

    def __init__(self, size: int, branches: Mapping[int, Sequence[int]]) -> None:
        """`branches` has the successors of each position that does not simply go on to the next."""
        leaders = {0, size, *[pos + 1 for pos in branches]}
        leaders.update(*branches.values())
        self.starts = sorted(leaders)
        block_at = {start: block for block, start in enumerate(self.starts)}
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
        return sorted([self.starts[target] for target in self.graph.succ[block]])

    def succ(self, pos: int) -> list[int]:
        block = self.block_of(pos)
        return [pos + 1] if pos + 1 < self.starts[block + 1] else self.exits(block)

    def unreachable(self) -> list[int]:
        return sorted(self.graph.postorder[self.graph.reachable :])

    def unreachable_positions(self) -> bytearray:
        """A flag for each position."""
        flags = bytearray(self.starts[-1])
        for span in map(self.positions, self.unreachable()):
            flags[span.start : span.stop] = b"\1" * len(span)
        return flags


def basic_blocks(procedure: Procedure) -> Blocks:
    labels, literals = procedure.labels, procedure.literals
    branches: dict[int, tuple[int, ...]] = dict.fromkeys(procedure.positions_of(Op.ERROR), ())
    branches[len(procedure) - 1] = ()
    for pos in procedure.positions_of(Op.JUMP):
        branches[pos] = (labels[str(literals[pos])],)
    for pos in procedure.positions_of(Op.CJUMP):
        target = labels[str(literals[pos])]
        branches[pos] = (target,) if target == pos + 1 else (pos + 1, target)
    return Blocks(len(procedure), branches)
