"""Puts a program in static single assignment form.

Each operand becomes the instruction whose value it reads. Copies disappear, so a temp and a
location that received one value are the same object. A phi stands where paths bring different
values of a variable that may still be read.
"""

from collections import defaultdict

from irlive.checkers.verify.proof.inputs import Budget
from irlive.checkers.verify.proof.instructions import (
    COPY,
    OPAQUE,
    PHI,
    UNSET,
    Instruction,
    ProductBlock,
    is_in_target,
)
from irlive.liveness.bit_vectors import TILE_BITS
from irlive.liveness.graph import Dominance, Graph
from irlive.liveness.solver import Direction, solve_union

_WORK_A_PHI = 10  # more than other work, as a phi takes memory too


class SSA:
    def __init__(self, blocks: list[ProductBlock], budget: Budget) -> None:
        self.blocks = blocks
        self.graph = Graph([list(dict.fromkeys(block.successors)) for block in blocks])
        self.dominance = Dominance(self.graph, budget.spend)
        self.phis: list[list[Instruction]] = [[] for _ in blocks]
        self.operands: dict[Instruction, list[Instruction]] = {}  # of all but copies and phis
        self.incoming: dict[Instruction, dict[int, Instruction]] = {}  # a phi's, by predecessor
        self.home: dict[Instruction, int] = {}  # its block; none for a literal or an entry's value
        self.at_entry: dict[int, Instruction] = {}
        self._budget = budget
        self._place_phis()
        self._rename()

    def live_in(self, block: int) -> list[int]:
        return self._live.tiling.facts(self._live.outputs[block])

    def _place_phis(self) -> None:
        read_first, written = zip(*map(_uses_and_defs, self.blocks), strict=True)
        self._budget.spend(len(self.blocks) * len(set().union(*read_first)) // TILE_BITS // 16)
        self._live = live = solve_union(self.graph, Direction.BACKWARD, read_first, written)
        writers = defaultdict(list)
        for block, variables in enumerate(written):
            for variable in variables & live.tiling.place.keys():
                writers[variable].append(block)
        frontiers = self.dominance.frontiers()
        for variable, pending in writers.items():
            seen = set()
            for block in pending:
                self._budget.spend(1 + len(frontiers[block]))
                for join in frontiers[block]:
                    if join not in seen and live.tiling.contains(live.outputs[join], variable):
                        self._budget.spend(_WORK_A_PHI)
                        self.phis[join].append(phi := Instruction(PHI, variable))
                        self.incoming[phi], self.home[phi] = {}, join
                        pending.append(join)
                    seen.add(join)

    def _rename(self) -> None:
        current = _Current(self.at_entry)
        undo: list[tuple[int, Instruction]] = []
        undo_at_end = {0: 0}
        for block in self.dominance.preorder():
            while len(undo) > undo_at_end[self.dominance.parent[block]]:
                variable, earlier = undo.pop()
                current[variable] = earlier
            for each in (*self.phis[block], *self.blocks[block].instructions):
                reads = [current[read] if isinstance(read, int) else read for read in each.reads]
                if each.op not in (COPY, PHI):
                    self.operands[each], self.home[each] = reads, block
                if each.dest is not None:
                    undo.append((each.dest, current[each.dest]))
                    current[each.dest] = reads[0] if each.op == COPY else each
            undo_at_end[block] = len(undo)
            for successor in self.graph.succ[block]:
                self._budget.spend(len(self.phis[successor]))
                for phi in self.phis[successor]:
                    assert phi.dest is not None
                    self.incoming[phi][block] = current[phi.dest]


class _Current(dict[int, Instruction]):
    """The value of each variable. Until it is written, a temp is unset and a location is opaque."""

    def __init__(self, at_entry: dict[int, Instruction]) -> None:
        self._at_entry = at_entry

    def __missing__(self, variable: int) -> Instruction:
        if not is_in_target(variable):
            return UNSET
        self[variable] = self._at_entry[variable] = Instruction(OPAQUE)
        return self[variable]


def _uses_and_defs(block: ProductBlock) -> tuple[set[int], set[int]]:
    """Return what a block of the product program reads before writing, and what it writes."""
    read_first, written = set[int](), set[int]()
    for each in block.instructions:
        for read in each.reads:
            if isinstance(read, int) and read not in written:
                read_first.add(read)
        if each.dest is not None:
            written.add(each.dest)
    return read_first, written
