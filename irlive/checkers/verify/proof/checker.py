"""Checks the product program of one procedure. It is proved if, and only if, there are no failures.

In every block that can be reached:

- Each obligation holds.
- Each load, operation or spare allocation of the target cannot fault, unless the source's would.
- The source does not need a value that it never has.

Besides, every loop has an event that both sides pass, or the source could go round it alone. That
is allowed only where the target, too, does nothing for ever.
"""

from collections.abc import Iterator
from enum import Enum
from itertools import chain
from typing import NamedTuple

from irlive.base import limits
from irlive.checkers.verify.proof.constants import Constants
from irlive.checkers.verify.proof.equality import Equality, EqualityGoal
from irlive.checkers.verify.proof.inputs import MOST_SURPLUS, Alignment, Budget, GaveUp, Unpaired
from irlive.checkers.verify.proof.instructions import BRANCH, UNSET, Instruction, Obligation, Role
from irlive.checkers.verify.proof.product import ProductProgram
from irlive.checkers.verify.proof.sides import EVENTS, Side
from irlive.checkers.verify.proof.ssa import SSA
from irlive.ir.machine import COMPUTE, WORD_BYTES
from irlive.ir.quads import Op
from irlive.liveness.graph import postorder, ranks

_MAY_FAULT = frozenset([*COMPUTE, Op.HLOAD, Op.HALLOCATE])
_SURPLUSES = range(0, MOST_SURPLUS + 1, WORD_BYTES)
_LOOKS_BACK = 200  # how far a counterpart is sought among the source's earlier computations
_LARGEST_SPARE_BLOCK = 4096  # bytes


class Problem(Enum):
    OBLIGATION = "an obligation does not hold"
    MAY_FAULT = "the target computes what the source does not"
    UNSET = "the source needs a value that it never has"
    LOOP = "the source has a loop that the target lacks"
    GAVE_UP = "the work reached its bound"


class ProofFailure(NamedTuple):
    problem: Problem
    block: int = 0
    instruction: Instruction | None = None
    goal: EqualityGoal | None = None

    def is_divergence(self) -> bool:
        return (
            isinstance(self.instruction, Obligation) and self.instruction.role is Role.UNREACHABLE
        )


class Proof:
    """One attempt to prove a pair of procedures, with all that it worked out on the way."""

    def __init__(self, source: Side, target: Side, alignment: Alignment, budget: Budget) -> None:
        self.source, self.target, self.alignment, self.budget = source, target, alignment, budget
        self.failures: list[ProofFailure] = []
        self.counterparts: dict[Instruction, Instruction] = {}  # the source's, by the target's
        self.surplus = 0  # the most that a block seems to be larger by
        self.is_built = False
        self._computed: list[Instruction] = []  # what the source has computed on every path here
        self._next = 0  # the index in `_computed` at which the next counterpart is likely
        try:
            self.product = ProductProgram(source, target, alignment, budget)
            self.ssa = SSA(self.product.blocks, budget)
            self.constants = Constants(self.ssa)
            self.equality = Equality(self.ssa, self.constants, budget)
            self.is_built = True
            for failure in chain(self._loops(), self._walk()):
                self.failures.append(failure)
                if len(self.failures) == limits.PROOF_FAILURES:
                    break
        except GaveUp:
            self.failures.append(ProofFailure(Problem.GAVE_UP))

    def _loops(self) -> Iterator[ProofFailure]:
        """Find the loops that have no paired event."""
        ways = self.ssa.graph.succ
        waits = {number for number, block in enumerate(self.product.blocks) if not block.events}
        edges = [ways[block] if block in waits else [] for block in range(len(ways))]
        rank = ranks(postorder(edges, range(len(edges))))
        for block in sorted(waits.intersection(self.constants.reached_from)):
            goes_round = any(rank[successor] >= rank[block] for successor in edges[block])
            if goes_round and not self._spins(self.product.starts[block].target):
                yield ProofFailure(Problem.LOOP, block)

    def _spins(self, start: int) -> bool:
        """Tell whether the target only copies and jumps from here on, for ever."""
        path = self.target.path(start, Unpaired())
        self.budget.spend(len(path))
        ops = {self.target.code[pos].op for pos in path}
        return ops.isdisjoint(EVENTS) and ops.isdisjoint(_MAY_FAULT)

    def _walk(self) -> Iterator[ProofFailure]:
        """Check every reachable block, down the dominator tree."""
        dominance, at_end = self.ssa.dominance, {0: (0, 0)}
        for block in filter(self.constants.reached_from.__contains__, dominance.preorder()):
            length, self._next = at_end[dominance.parent[block]]
            del self._computed[length:]
            for instruction in self.product.blocks[block].instructions:
                if self._needs_unset(instruction):
                    yield ProofFailure(Problem.UNSET, block, instruction)
                if isinstance(instruction, Obligation):
                    holds, goal = self._obligation(instruction)
                    if not holds:
                        yield ProofFailure(Problem.OBLIGATION, block, instruction, goal)
                elif instruction.op in _MAY_FAULT and not instruction.in_target:
                    self._computed.append(instruction)
                elif instruction.op in _MAY_FAULT and not self._is_safe(instruction):
                    goal = self._likely(instruction)
                    yield ProofFailure(Problem.MAY_FAULT, block, instruction, goal)
            at_end[block] = len(self._computed), self._next

    def _needs_unset(self, instruction: Instruction) -> bool:
        operands = self.ssa.operands.get(instruction, [])
        if instruction.op == BRANCH:  # no way on from it has been followed
            return self.constants[operands[0]] is None
        if isinstance(instruction, Obligation):
            return instruction.role is Role.USED and operands[0] is UNSET
        return instruction.op in _MAY_FAULT and UNSET in operands

    def _obligation(self, obligation: Obligation) -> tuple[bool, EqualityGoal | None]:
        """Return whether an obligation holds, and the equality that it came down to."""
        if obligation.role is Role.UNREACHABLE:
            return False, None
        if obligation.role in (Role.FALLS, Role.JUMPS):
            number = self.constants.number(self.ssa.operands[obligation][0])
            return number is not None and (number == 1) == (obligation.role is Role.FALLS), None
        wanted, found = self.ssa.operands[obligation]
        shift = int(obligation.literal)
        if obligation.role is Role.SIZE:
            if shift not in _SURPLUSES:
                return False, None
            surplus = self.equality.as_sum(found).constant - self.equality.as_sum(wanted).constant
            if surplus >= shift and surplus in _SURPLUSES:
                shift, self.surplus = surplus, max(self.surplus, surplus)
        goal = self.equality.shifted(wanted, found, shift)
        return goal is not None and self.equality.holds(goal), goal

    def _is_safe(self, translated: Instruction) -> bool:
        """Tell whether the target's computation can fault only if the source already has."""
        if self.constants.number(translated) is not None:
            return True
        if translated.op == Op.HALLOCATE:
            size = self.constants.number(self.ssa.operands[translated][0])
            if size in range(0, _LARGEST_SPARE_BLOCK + 1, WORD_BYTES):
                return True
        for index in self._candidates():
            if self._faults_alike(original := self._computed[index], translated):
                self.counterparts[translated] = original
                self._next = max(self._next, index + 1)
                return True
        return False

    def _candidates(self) -> Iterator[int]:
        earlier = range(self._next - 1, max(-1, self._next - 1 - _LOOKS_BACK), -1)
        for index in chain(range(self._next, len(self._computed)), earlier):
            self.budget.spend(1)
            yield index

    def _faults_alike(self, original: Instruction, translated: Instruction) -> bool:
        """Tell whether two computations fault in the same cases.

        Equal results are not enough: adding 0 to a procedure's address faults.
        """
        holds = self.equality.holds
        alternatives = self.equality.operand_goals(original, translated)
        if any(all(map(holds, goals)) for goals in alternatives):
            return True
        # The target may reach a sum by other additions. It may not add a subtraction of its own,
        # which could take an address back to the start of its heap block.
        if original.op in (Op.PLUS, Op.MINUS) and translated.op in (Op.PLUS, Op.MINUS):
            wanted, found = self.equality.added(original), self.equality.added(translated)
            if wanted and found and (found.constant > 0 or wanted.constant < 0):
                return holds((original, translated))
        return False

    def _likely(self, translated: Instruction) -> EqualityGoal | None:
        """Return the goal that would pair a computation with the source's next of its kind."""
        for original in map(self._computed.__getitem__, self._candidates()):
            if original.op == translated.op and not self.equality.holds((original, translated)):
                return original, translated
        return None
