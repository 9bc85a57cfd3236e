"""Static single assignment form: each operand becomes the instruction whose value it reads.

Copies disappear, so a temp and a location that received one value are the same object. A PHI
stands where paths bring different values of a variable that may still be read.
"""

from collections import defaultdict

from irlive.dataflow.dominance import Dominance
from irlive.dataflow.graph import Graph
from irlive.dataflow.solver import solve_union
from irlive.dataflow.tiles import TILE_BITS
from irlive.dataflow.worklist import Direction
from irlive.verification.checking.budget import Budget
from irlive.verification.checking.instructions import (
    COPY,
    OPAQUE,
    PHI,
    UNSET,
    Instruction,
    Step,
    is_targets,
)

_WORK_A_PHI = 10  # it takes memory too


class SSA:
    def __init__(self, steps: list[Step], budget: Budget) -> None:
        self.steps = steps
        self.graph = Graph([list(dict.fromkeys(step.successors)) for step in steps])
        self.dominance = Dominance(self.graph, budget.spend)
        self.phis: list[list[Instruction]] = [[] for _ in steps]
        self.operands: dict[Instruction, list[Instruction]] = {}  # of all but copies and phis
        self.arriving: dict[Instruction, dict[int, Instruction]] = {}  # a phi's, by predecessor
        self.home: dict[Instruction, int] = {}  # its step; none for a literal or an entry's value
        self.at_entry: dict[int, Instruction] = {}
        self._budget = budget
        self._place_phis()
        self._rename()

    def _place_phis(self) -> None:
        read_first, written = zip(*map(_effects, self.steps), strict=True)
        self._budget.spend(len(self.steps) * len(set().union(*read_first)) // TILE_BITS // 16)
        live = solve_union(self.graph, Direction.BACKWARD, read_first, written)
        writers = defaultdict(list)
        for step, variables in enumerate(written):
            for variable in variables & live.tiling.place.keys():
                writers[variable].append(step)
        frontiers = self.dominance.frontiers()
        for variable, pending in writers.items():
            seen = set()
            for step in pending:
                self._budget.spend(1 + len(frontiers[step]))
                for join in frontiers[step]:
                    if join not in seen and live.tiling.contains(live.leaving[join], variable):
                        self._budget.spend(_WORK_A_PHI)
                        self.phis[join].append(phi := Instruction(PHI, variable))
                        self.arriving[phi], self.home[phi] = {}, join
                        pending.append(join)
                    seen.add(join)

    def _rename(self) -> None:
        current = _Current(self.at_entry)
        undo: list[tuple[int, Instruction]] = []
        undo_at_end = {0: 0}
        for step in self.dominance.preorder():
            while len(undo) > undo_at_end[self.dominance.parent[step]]:
                variable, earlier = undo.pop()
                current[variable] = earlier
            for each in (*self.phis[step], *self.steps[step].instructions):
                reads = [current[read] if isinstance(read, int) else read for read in each.reads]
                if each.op not in (COPY, PHI):
                    self.operands[each], self.home[each] = reads, step
                if each.dest is not None:
                    undo.append((each.dest, current[each.dest]))
                    current[each.dest] = reads[0] if each.op == COPY else each
            undo_at_end[step] = len(undo)
            for successor in self.graph.succ[step]:
                self._budget.spend(len(self.phis[successor]))
                for phi in self.phis[successor]:
                    assert phi.dest is not None
                    self.arriving[phi][step] = current[phi.dest]


class _Current(dict[int, Instruction]):
    """Until it is written, a temp of the source is unset, and a location holds who knows what."""

    def __init__(self, at_entry: dict[int, Instruction]) -> None:
        self._at_entry = at_entry

    def __missing__(self, variable: int) -> Instruction:
        if not is_targets(variable):
            return UNSET
        self[variable] = self._at_entry[variable] = Instruction(OPAQUE)
        return self[variable]


def _effects(step: Step) -> tuple[set[int], set[int]]:
    read_first, written = set(), set()
    for instruction in step.instructions:
        for read in instruction.reads:
            if isinstance(read, int) and read not in written:
                read_first.add(read)
        if instruction.dest is not None:
            written.add(instruction.dest)
    return read_first, written
