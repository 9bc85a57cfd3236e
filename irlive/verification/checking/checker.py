"""The verdict on one procedure: it is proved if, and only if, `failures` stays empty.

On every step that can be reached,
- each claim holds;
- each load, operation or spare block of the target cannot fault, unless the source has done so;
- the source does not need a value that it never has, which would make the rest hold by default;
and no loop is without an event that both pass, which the source might go round alone.
"""

from collections.abc import Iterator
from enum import Enum
from itertools import chain
from typing import NamedTuple

from irlive import limits
from irlive.arithmetic import COMPUTE
from irlive.dataflow.graph import postorder, ranks
from irlive.ir import Op
from irlive.machine import WORD_BYTES
from irlive.verification.checking.budget import Budget, GaveUp
from irlive.verification.checking.constants import Constants
from irlive.verification.checking.equality import Equality, Goal
from irlive.verification.checking.guesses import MOST_SURPLUS, Guesses
from irlive.verification.checking.instructions import BRANCH, UNSET, Claim, Instruction, Role
from irlive.verification.checking.joint import Joint
from irlive.verification.checking.sides import Side
from irlive.verification.checking.ssa import SSA

_MAY_FAULT = frozenset([*COMPUTE, Op.HLOAD, Op.HALLOCATE])
_SURPLUSES = range(0, MOST_SURPLUS + 1, WORD_BYTES)
_LOOKS_BACK = 200  # computations of the source, before the last that found its counterpart
_LARGEST_SPARE_BLOCK = 4096  # bytes


class Problem(Enum):
    CLAIM = "a claim does not hold"
    MAY_FAULT = "the target computes what the source does not"
    UNSET = "the source needs a value that it never has"
    LOOP = "the source has a loop that the target lacks"
    GAVE_UP = "the work reached its bound"


class Failure(NamedTuple):
    problem: Problem
    step: int = 0
    instruction: Instruction | None = None
    goal: Goal | None = None

    def is_astray(self) -> bool:
        return isinstance(self.instruction, Claim) and self.instruction.role is Role.UNREACHABLE


class Proof:
    def __init__(self, source: Side, target: Side, guesses: Guesses, budget: Budget) -> None:
        self.source, self.target, self.guesses, self.budget = source, target, guesses, budget
        self.failures: list[Failure] = []
        self.counterparts: dict[Instruction, Instruction] = {}  # of the target's computations
        self.surplus = 0  # the most that a block seems to be larger by
        self.is_laid_out = False
        self._computed: list[Instruction] = []  # by the source, on every way to this point
        self._next = 0  # the index in it at which the next counterpart is likely
        try:
            self.joint = Joint(source, target, guesses, budget)
            self.ssa = SSA(self.joint.steps, budget)
            self.constants = Constants(self.ssa)
            self.equality = Equality(self.ssa, self.constants, budget)
            self.is_laid_out = True
            for failure in chain(self._loops(), self._walk()):
                self.failures.append(failure)
                if len(self.failures) == limits.PROOF_FAILURES:
                    break
        except GaveUp:
            self.failures.append(Failure(Problem.GAVE_UP))

    def _loops(self) -> Iterator[Failure]:
        ways = self.ssa.graph.succ
        waits = {number for number, step in enumerate(self.joint.steps) if not step.events}
        edges = [ways[step] if step in waits else [] for step in range(len(ways))]
        rank = ranks(postorder(edges, range(len(edges))))
        for step in sorted(waits.intersection(self.constants.reached_from)):
            if any(rank[successor] >= rank[step] for successor in edges[step]):
                yield Failure(Problem.LOOP, step)

    def _walk(self) -> Iterator[Failure]:
        dominance, at_end = self.ssa.dominance, {0: (0, 0)}
        for step in filter(self.constants.reached_from.__contains__, dominance.preorder()):
            length, self._next = at_end[dominance.parent[step]]
            del self._computed[length:]
            for instruction in self.joint.steps[step].instructions:
                if self._needs_unset(instruction):
                    yield Failure(Problem.UNSET, step, instruction)
                if isinstance(instruction, Claim):
                    holds, goal = self._claim(instruction)
                    if not holds:
                        yield Failure(Problem.CLAIM, step, instruction, goal)
                elif instruction.op in _MAY_FAULT and not instruction.in_target:
                    self._computed.append(instruction)
                elif instruction.op in _MAY_FAULT and not self._is_safe(instruction):
                    yield Failure(Problem.MAY_FAULT, step, instruction, self._likely(instruction))
            at_end[step] = len(self._computed), self._next

    def _needs_unset(self, instruction: Instruction) -> bool:
        operands = self.ssa.operands.get(instruction, [])
        if instruction.op == BRANCH:  # no way on from it has been followed
            return self.constants[operands[0]] is None
        if isinstance(instruction, Claim):
            return instruction.role is Role.USED and operands[0] is UNSET
        return instruction.op in _MAY_FAULT and UNSET in operands

    def _claim(self, claim: Claim) -> tuple[bool, Goal | None]:
        if claim.role is Role.UNREACHABLE:
            return False, None
        if claim.role in (Role.FALLS, Role.JUMPS):
            number = self.constants.number(self.ssa.operands[claim][0])
            return number is not None and (number == 1) == (claim.role is Role.FALLS), None
        wanted, found = self.ssa.operands[claim]
        shift = int(claim.literal)
        if claim.role is Role.SIZE:
            if shift not in _SURPLUSES:
                return False, None
            surplus = self.equality.as_sum(found)[1] - self.equality.as_sum(wanted)[1]
            if surplus >= shift and surplus in _SURPLUSES:
                shift, self.surplus = surplus, max(self.surplus, surplus)
        goal = self.equality.shifted(wanted, found, shift)
        return goal is not None and self.equality.holds(goal), goal

    def _is_safe(self, theirs: Instruction) -> bool:
        if self.constants.number(theirs) is not None:
            return True
        if theirs.op == Op.HALLOCATE:
            size = self.constants.number(self.ssa.operands[theirs][0])
            if size in range(0, _LARGEST_SPARE_BLOCK + 1, WORD_BYTES):
                return True
        for index in self._candidates():
            if self._faults_alike(ours := self._computed[index], theirs):
                self.counterparts[theirs] = ours
                self._next = max(self._next, index + 1)
                return True
        return False

    def _candidates(self) -> Iterator[int]:
        earlier = range(self._next - 1, max(-1, self._next - 1 - _LOOKS_BACK), -1)
        for index in chain(range(self._next, len(self._computed)), earlier):
            self.budget.spend(1)
            yield index

    def _faults_alike(self, ours: Instruction, theirs: Instruction) -> bool:
        """Equal results are not enough: adding 0 to a procedure's address faults."""
        holds = self.equality.holds
        if any(all(map(holds, goals)) for goals in self.equality.operand_goals(ours, theirs)):
            return True
        # A sum may be reached by other steps, but not by a new one back to a block's start.
        if ours.op in (Op.PLUS, Op.MINUS) and theirs.op in (Op.PLUS, Op.MINUS):
            our_step, their_step = self.equality.added(ours), self.equality.added(theirs)
            if our_step and their_step and (their_step[1] > 0 or our_step[1] < 0):
                return holds((ours, theirs))
        return False

    def _likely(self, theirs: Instruction) -> Goal | None:
        """For the record: the goal that would have paired it with the next of its kind."""
        for ours in map(self._computed.__getitem__, self._candidates()):
            if ours.op == theirs.op and not self.equality.holds((ours, theirs)):
                return ours, theirs
        return None
