"""Analyses the values of one procedure on its own, with the checker's SSA form and constants."""

from irlive.checkers.verify.proof.constants import Constants
from irlive.checkers.verify.proof.equality import Equality
from irlive.checkers.verify.proof.inputs import Budget, Unpaired
from irlive.checkers.verify.proof.instructions import (
    BRANCH,
    MEMORY,
    OPAQUE,
    Instruction,
    Obligation,
    ProductBlock,
    Role,
    entry_value,
    source_variable,
)
from irlive.checkers.verify.proof.sides import Side
from irlive.checkers.verify.proof.ssa import SSA
from irlive.ir.quads import EXITS, NONE, Op


class SingleProgram:
    def __init__(self, side: Side, budget: Budget) -> None:
        self._side, self._budget = side, budget
        self._at_exit: dict[int, Obligation] = {}
        self._ssa = SSA(self._blocks(), budget)
        self.constants = Constants(self._ssa)

    def decided(self) -> dict[int, bool]:
        """Return each CJUMP that is reached with a constant, and whether it falls through."""
        ssa, found = self._ssa, {}
        for block in self.constants.reached_from:
            instructions = ssa.blocks[block].instructions
            if not instructions or (last := instructions[-1]).op != BRANCH:
                continue
            if (number := self.constants.number(ssa.operands[last][0])) is not None:
                found[last.pos] = number == 1
        return found

    def preserved(self) -> frozenset[int]:
        """Return the registers that the side is asked to preserve, and does."""
        equality, ssa = Equality(self._ssa, self.constants, self._budget), self._ssa
        changed = set()
        for register, obligation in self._at_exit.items():
            wanted, found = ssa.operands[obligation]
            is_reached = ssa.home[obligation] in self.constants.reached_from
            if is_reached and not equality.holds((wanted, found)):
                changed.add(register)
        return frozenset(self._side.preserves()) - changed

    def _blocks(self) -> list[ProductBlock]:
        side = self._side
        entry = [Instruction(OPAQUE, MEMORY), *side.at_entry()]
        if not side.in_target:
            entry += [side.assign(OPAQUE, temp, (), NONE) for temp in range(side.procedure.params)]
        for register in side.preserves():
            kept = source_variable(entry_value(register))
            entry.append(Instruction(Op.MOVE, kept, (side.variable(register),)))
        blocks, starts, numbers = [ProductBlock(entry, [1], [])], [0], {0: 1}
        for start in starts:
            instructions, onward = self._block(start)
            for pos in onward:
                if pos not in numbers:
                    numbers[pos] = len(numbers) + 1
                    starts.append(pos)
            self._budget.spend(len(instructions))
            blocks.append(ProductBlock(instructions, [numbers[pos] for pos in onward], []))
        return blocks

    def _block(self, pos: int) -> tuple[list[Instruction], list[int]]:
        side, instructions = self._side, list[Instruction]()
        while True:
            op = side.code[pos].op
            if op == Op.CJUMP:
                branch = Instruction(BRANCH, None, (side.left(pos),), pos)
                return [*instructions, branch], [pos + 1, side.jumps[pos]]
            if op in EXITS:
                for register in side.preserves():
                    reads = source_variable(entry_value(register)), side.variable(register)
                    self._at_exit[register] = Obligation(Role.PRESERVED, reads, NONE, pos)
                return [*instructions, *self._at_exit.values()], []
            if op == Op.ERROR:
                return instructions, []
            if op == Op.CALL:
                instructions += side.after_call(pos, Instruction(OPAQUE))
            elif op not in (Op.PRINT, Op.HSTORE):
                instructions += side.instructions(pos, Unpaired())
            pos = side.jumps.get(pos, pos + 1)
            if pos in side.labelled:
                return instructions, [pos]
