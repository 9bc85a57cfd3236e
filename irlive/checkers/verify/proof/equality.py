"""Proves that a value of the target equals one of the source, whenever the source's is set.

Both values can be read at one point of the product program, so both their blocks dominate that
point. A goal holds if it follows from goals about the operands, or about what each edge brings to a
phi. A goal that comes up again within its own proof is assumed. That is induction on the length of
a run, because the way round passes a phi, and so goes back in time.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

from irlive.checkers.verify.proof.constants import VARYING, Constants
from irlive.checkers.verify.proof.inputs import Budget
from irlive.checkers.verify.proof.instructions import LITERAL, PHI, Instruction
from irlive.checkers.verify.proof.ssa import SSA
from irlive.ir.machine import COMPUTE, wrap
from irlive.ir.quads import COMMUTATIVE, Op

EqualityGoal = tuple[Instruction, Instruction]  # the source's value, and the target's
Edge = tuple[int, int]


class Sum(NamedTuple):
    base: Instruction
    constant: int


class Premise(NamedTuple):
    goal: EqualityGoal
    edge: Edge | None = None  # if it is about what this edge brings


class Equality:
    def __init__(self, ssa: SSA, constants: Constants, budget: Budget) -> None:
        self.failed: dict[EqualityGoal, Premise | None] = {}  # with the first premise that failed
        self._ssa, self._constants, self._budget = ssa, constants, budget
        self._assumed: dict[EqualityGoal, None] = {}  # between proofs, these are all proved
        self._literals: dict[int | str, Instruction] = {}
        self._sums: dict[Instruction, Sum] = {}

    def holds(self, goal: EqualityGoal) -> bool:
        """Prove a goal. The calls of `_prove` can nest very deep, so they have their own stack."""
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

    def shifted(self, wanted: Instruction, found: Instruction, shift: int) -> EqualityGoal | None:
        """Return a goal from which `wanted + shift == found` follows, if there is one."""
        return self._of_bases(wanted, found, shift) if shift else (wanted, found)

    def operand_goals(
        self, original: Instruction, translated: Instruction
    ) -> Iterator[list[EqualityGoal]]:
        """Yield each list of goals under which two computations have the same operands."""
        if original.op != translated.op or not original.reads:
            return
        wanted, found = self._ssa.operands[original], self._ssa.operands[translated]
        if original.op == Op.HLOAD:
            shift = int(original.literal) - int(translated.literal)
            if wanted[1] is found[1] and (address := self.shifted(wanted[0], found[0], shift)):
                yield [address]
            return
        yield list(zip(wanted, found, strict=True))
        if original.op in COMMUTATIVE:
            yield list(zip(wanted, reversed(found), strict=True))

    def as_sum(self, value: Instruction) -> Sum:
        """Write a value as a base plus a constant. Multiplying by 1 counts as adding 0."""
        chain = []
        while value not in self._sums and (added := self.added(value)):
            chain.append((value, added.constant))
            value = added.base
        number = self._constants.number(value)
        own = (value, 0) if number is None else (self._literal(0), number)
        base, total = self._sums.get(value, own)
        for link, addend in reversed(chain):
            self._sums[link] = Sum(base, total := wrap(total + addend))
        return Sum(base, total)

    def added(self, value: Instruction) -> Sum | None:
        """Return the operand and the constant, if the instruction does no more than add one."""
        if value.op not in COMPUTE:
            return None
        first, second = self._ssa.operands[value]
        if value.op in COMMUTATIVE and self._constants.number(second) is None:
            first, second = second, first
        if (number := self._constants.number(second)) is None:
            return None
        if value.op in (Op.PLUS, Op.MINUS):
            return Sum(first, COMPUTE[value.op](0, number))
        return Sum(first, 0) if value.op in (Op.TIMES, Op.DIV) and number == 1 else None

    def _settled(self, goal: EqualityGoal) -> bool | None:
        """Answer a goal that needs no proof, and return None for any other."""
        original, translated = goal
        wanted, found = self._constants[original], self._constants[translated]
        if original is translated or wanted is None or goal in self._assumed:
            return True
        if VARYING not in (wanted, found):
            return wanted == found
        return False if goal in self.failed else None

    def _prove(self, goal: EqualityGoal) -> Generator[EqualityGoal, bool | None, bool]:
        """Yield each premise that the goal needs, and be sent whether it holds."""
        self._assumed[goal] = None
        before, cause = len(self._assumed), None
        for premises in self._derivations(*goal):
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

    def _derivations(self, wanted: Instruction, found: Instruction) -> Iterator[list[Premise]]:
        """Yield lists of premises. The goal holds if all of any one list do."""
        later = max(wanted, found, key=self._lateness)
        if later.op == PHI:
            block = self._ssa.home[later]
            edges = [(source, block) for source in self._ssa.graph.pred[block]]
            yield [
                Premise((self._along(edge, wanted), self._along(edge, found)), edge)
                for edge in reversed(edges)
                if edge in self._constants.edges
            ]
        if wanted.op == PHI:
            (base, total), *others = set(map(self.as_sum, self._ssa.incoming[wanted].values()))
            if not (others or total):  # every edge brings one value, so it is that value
                yield [Premise((base, found))]
        if (added := self.added(wanted)) and not added.constant:
            yield [Premise((added.base, found))]
        for goals in self.operand_goals(wanted, found):
            yield list(map(Premise, goals))
        if (bases := self._of_bases(wanted, found, 0)) and bases != (wanted, found):
            yield [Premise(bases)]
        if wanted.op != LITERAL and (known := self._constants[wanted]) not in (None, VARYING):
            yield [Premise((self._literal(known or 0), found))]

    def _lateness(self, value: Instruction) -> tuple[int, bool]:
        """Order two values that one point can read. The earlier dominates the later."""
        block = self._ssa.home.get(value, 0)
        return -self._ssa.dominance.rank[block], value.op != PHI

    def _along(self, edge: Edge, value: Instruction) -> Instruction:
        """Return what a value is at the start of an edge. Only a phi at the edge's end changes."""
        source, block = edge
        is_its_phi = value.op == PHI and self._ssa.home[value] == block
        return self._ssa.incoming[value][source] if is_its_phi else value

    def _of_bases(self, wanted: Instruction, found: Instruction, shift: int) -> EqualityGoal | None:
        (base, total), (other, other_total) = self.as_sum(wanted), self.as_sum(found)
        return (base, other) if wrap(total + shift) == other_total else None

    def _literal(self, value: int | str) -> Instruction:
        if value not in self._literals:
            self._literals[value] = Instruction(LITERAL, literal=value)
        return self._literals[value]
