"""One side's values, without the other's."""

from irlive.ir import EXITS, NONE, Op
from irlive.verification.checking.budget import Budget
from irlive.verification.checking.constants import Constants
from irlive.verification.checking.equality import Equality
from irlive.verification.checking.guesses import Unpaired
from irlive.verification.checking.instructions import (
    BRANCH,
    MEMORY,
    OPAQUE,
    Claim,
    Instruction,
    Role,
    Step,
    callers,
    source_variable,
)
from irlive.verification.checking.sides import Side
from irlive.verification.checking.ssa import SSA


class Alone:
    def __init__(self, side: Side, budget: Budget) -> None:
        self._side, self._budget = side, budget
        self._exit_claims: dict[int, Claim] = {}
        self._ssa = SSA(self._steps(), budget)
        self.constants = Constants(self._ssa)
        self.conditions = {  # of each CJUMP that may be reached, by position
            last.pos: self._ssa.operands[last][0]
            for step in self.constants.reached_from
            for last in self._ssa.steps[step].instructions[-1:]
            if last.op == BRANCH
        }

    def decided(self) -> dict[int, bool]:
        numbers = {pos: self.constants.number(value) for pos, value in self.conditions.items()}
        return {pos: number == 1 for pos, number in numbers.items() if number is not None}

    def likeness(self, pos: int) -> tuple[int, set[int | None]]:
        """What a translation is likely to keep of a CJUMP's condition."""
        condition = self.conditions.get(pos)
        if condition is None or condition.op < 0:
            return NONE, set()
        return condition.op, set(map(self.constants.number, self._ssa.operands[condition]))

    def preserved(self) -> frozenset[int]:
        """Of the registers that the side is asked to preserve, those that it does."""
        equality, ssa = Equality(self._ssa, self.constants, self._budget), self._ssa
        changed = set()
        for register, claim in self._exit_claims.items():
            wanted, found = ssa.operands[claim]
            if ssa.home[claim] in self.constants.reached_from and not equality.holds(
                (wanted, found)
            ):
                changed.add(register)
        return frozenset(self._side.preserves()) - changed

    def _steps(self) -> list[Step]:
        side = self._side
        entry = [Instruction(OPAQUE, MEMORY), *side.at_entry()]
        if not side.in_target:
            entry += [side.assign(OPAQUE, temp, (), NONE) for temp in range(side.procedure.params)]
        for register in side.preserves():
            entry.append(
                Instruction(Op.MOVE, source_variable(callers(register)), (side.variable(register),))
            )
        steps, starts, numbers = [Step(entry, [1], [])], [0], {0: 1}
        for start in starts:
            instructions, onward = self._block(start)
            for pos in onward:
                if pos not in numbers:
                    numbers[pos] = len(numbers) + 1
                    starts.append(pos)
            self._budget.spend(len(instructions))
            steps.append(Step(instructions, [numbers[pos] for pos in onward], []))
        return steps

    def _block(self, pos: int) -> tuple[list[Instruction], list[int]]:
        side, instructions = self._side, list[Instruction]()
        while True:
            op = side.code[pos][0]
            if op == Op.CJUMP:
                branch = Instruction(BRANCH, None, (side.left(pos),), pos)
                return [*instructions, branch], [pos + 1, side.jumps[pos]]
            if op in EXITS:
                for register in side.preserves():
                    reads = source_variable(callers(register)), side.variable(register)
                    self._exit_claims[register] = Claim(Role.PRESERVED, reads, NONE, pos)
                return [*instructions, *self._exit_claims.values()], []
            if op == Op.ERROR:
                return instructions, []
            if op == Op.CALL:
                instructions += side.after_call(pos, Instruction(OPAQUE))
            elif op not in (Op.PRINT, Op.HSTORE):
                instructions += side.instructions(pos, Unpaired())
            pos = side.jumps.get(pos, pos + 1)
            if pos in side.labelled:
                return instructions, [pos]
