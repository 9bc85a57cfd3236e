"""Whether a value of the target equals one of the source, whenever the source's is set.

Both are values that one point of the joint program can read, so both their steps dominate it. A
goal holds if it follows from goals about operands, or about what each edge brings to a phi. A goal
that comes up again within its own proof is assumed: that is induction on the length of a run,
since the way round passes a phi, and so goes back in time.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

from irlive.arithmetic import COMPUTE
from irlive.ir import COMMUTATIVE, Op
from irlive.machine import wrap
from irlive.verification.checking.budget import Budget
from irlive.verification.checking.constants import VARYING, Constants
from irlive.verification.checking.instructions import LITERAL, PHI, Instruction
from irlive.verification.checking.ssa import SSA

Goal = tuple[Instruction, Instruction]  # the source's value, and the target's
Edge = tuple[int, int]


class Premise(NamedTuple):
    goal: Goal
    edge: Edge | None = None  # if it is about what this edge brings


class Equality:
    def __init__(self, ssa: SSA, constants: Constants, budget: Budget) -> None:
        self.failed: dict[Goal, Premise | None] = {}  # with the first premise that failed
        self._ssa, self._constants, self._budget = ssa, constants, budget
        self._assumed: dict[Goal, None] = {}  # between proofs, these are all proved
        self._literals: dict[int | str, Instruction] = {}
        self._sums: dict[Instruction, tuple[Instruction, int]] = {}

    def holds(self, goal: Goal) -> bool:
        """Runs `_prove` without recursion."""
        answer, proofs = self._settled(goal), []
        if answer is None:
            proofs.append(self._prove(goal))
        while proofs:
            self._budget.spend(1)
            try:
                goal = proofs[-1].send(answer)
            except StopIteration as end:
                proofs.pop()
                answer = end.value
                continue
            if (answer := self._settled(goal)) is None:
                proofs.append(self._prove(goal))
        return bool(answer)

    def shifted(self, wanted: Instruction, found: Instruction, shift: int) -> Goal | None:
        """A goal from which `wanted + shift == found` follows, if there is one."""
        return self._of_bases(wanted, found, shift) if shift else (wanted, found)

    def operand_goals(self, ours: Instruction, theirs: Instruction) -> Iterator[list[Goal]]:
        """The ways in which two computations may have the same operands."""
        if ours.op != theirs.op or not ours.reads:
            return
        wanted, found = self._ssa.operands[ours], self._ssa.operands[theirs]
        if ours.op == Op.HLOAD:
            shift = int(ours.literal) - int(theirs.literal)
            if wanted[1] is found[1] and (address := self.shifted(wanted[0], found[0], shift)):
                yield [address]
            return
        yield list(zip(wanted, found, strict=True))
        if ours.op in COMMUTATIVE:
            yield list(zip(wanted, reversed(found), strict=True))

    def as_sum(self, value: Instruction) -> tuple[Instruction, int]:
        """A base, and the constant that is added to it. Multiplying by 1 adds 0."""
        chain = []
        while value not in self._sums and (added := self.added(value)):
            chain.append((value, added[1]))
            value = added[0]
        number = self._constants.number(value)
        own = (value, 0) if number is None else (self._literal(0), number)
        base, total = self._sums.get(value, own)
        for link, addend in reversed(chain):
            self._sums[link] = base, (total := wrap(total + addend))
        return base, total

    def added(self, value: Instruction) -> tuple[Instruction, int] | None:
        """The operand and the constant, if the instruction does no more than add one."""
        if value.op not in COMPUTE:
            return None
        first, second = self._ssa.operands[value]
        if value.op in COMMUTATIVE and self._constants.number(second) is None:
            first, second = second, first
        if (number := self._constants.number(second)) is None:
            return None
        if value.op in (Op.PLUS, Op.MINUS):
            return first, COMPUTE[value.op](0, number)
        return (first, 0) if value.op in (Op.TIMES, Op.DIV) and number == 1 else None

    def _settled(self, goal: Goal) -> bool | None:
        wanted, found = (self._constants[value] for value in goal)
        if goal[0] is goal[1] or wanted is None or goal in self._assumed:
            return True
        if VARYING not in (wanted, found):
            return wanted == found
        return False if goal in self.failed else None

    def _prove(self, goal: Goal) -> Generator[Goal, bool | None, bool]:
        self._assumed[goal] = None
        before, cause = len(self._assumed), None
        for premises in self._ways(*goal):
            self._budget.spend(len(premises))
            for premise in premises:
                if not (yield premise.goal):
                    cause = cause or premise
                    break
            else:
                return True
            while len(self._assumed) > before:  # they may lean on what has just failed
                self._assumed.popitem()
        del self._assumed[goal]
        self.failed[goal] = cause
        return False

    def _ways(self, wanted: Instruction, found: Instruction) -> Iterator[list[Premise]]:
        """Any one list of premises is enough."""
        later = max(wanted, found, key=self._lateness)
        if later.op == PHI:
            step = self._ssa.home[later]
            edges = [(source, step) for source in self._ssa.graph.pred[step]]
            yield [
                Premise((self._along(edge, wanted), self._along(edge, found)), edge)
                for edge in reversed(edges)
                if edge in self._constants.edges
            ]
        if wanted.op == PHI:
            (base, total), *others = set(map(self.as_sum, self._ssa.arriving[wanted].values()))
            if not (others or total):  # every edge brings one value, so it is that value
                yield [Premise((base, found))]
        for goals in self.operand_goals(wanted, found):
            yield list(map(Premise, goals))
        if (bases := self._of_bases(wanted, found, 0)) and bases != (wanted, found):
            yield [Premise(bases)]
        if wanted.op != LITERAL and (known := self._constants[wanted]) not in (None, VARYING):
            yield [Premise((self._literal(known or 0), found))]

    def _lateness(self, value: Instruction) -> tuple[int, bool]:
        """Of two values that one point can read, the later is within the earlier's dominion."""
        step = self._ssa.home.get(value, 0)
        return -self._ssa.dominance.rank[step], value.op != PHI

    def _along(self, edge: Edge, value: Instruction) -> Instruction:
        source, step = edge
        is_its_phi = value.op == PHI and self._ssa.home[value] == step
        return self._ssa.arriving[value][source] if is_its_phi else value

    def _of_bases(self, wanted: Instruction, found: Instruction, shift: int) -> Goal | None:
        (base, total), (other, other_total) = self.as_sum(wanted), self.as_sum(found)
        return (base, other) if wrap(total + shift) == other_total else None

    def _literal(self, value: int | str) -> Instruction:
        if value not in self._literals:
            self._literals[value] = Instruction(LITERAL, literal=value)
        return self._literals[value]
