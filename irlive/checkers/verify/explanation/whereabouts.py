"""Finds where the target has each live temp, just before a given statement of each side.

The product program is in SSA form, so at any statement each temp and each location has a known
value. A location holds a temp if the two values are equal on the first path that was found to that
statement. If the procedure is proved, they must also be provably equal on every other path.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from sys import maxsize
from typing import NamedTuple

from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.constants import VARYING
from irlive.checkers.verify.proof.equality import Equality
from irlive.checkers.verify.proof.inputs import Budget
from irlive.checkers.verify.proof.instructions import (
    COPY,
    JUNK,
    LITERAL,
    OPAQUE,
    Instruction,
    source_variable,
    target_variable,
)
from irlive.checkers.verify.proof.product import ProductProgram
from irlive.checkers.verify.proof.sides import Side
from irlive.ir.machine import FIRST_SLOT
from irlive.ir.quads import COMMUTATIVE
from irlive.liveness.analysis import analyze_procedure

Values = dict[int, Instruction]  # by the product's variables


class Whereabouts(NamedTuple):
    locations: list[int]
    constant: int | str | None  # the temp's value, if that is always the same


class _ProductWithStatements(ProductProgram):
    """Builds a proof's product again, to learn at which instruction each statement starts."""

    def __init__(self, proof: Proof) -> None:
        self.statements: dict[int, list[tuple[int, Side, int]]] = defaultdict(list)  # by block
        super().__init__(proof.source, proof.target, proof.alignment, Budget(maxsize))

    def _before_statement(self, side: Side, pos: int) -> None:
        self.statements[len(self.blocks)].append((len(self._block.instructions), side, pos))


class Locator:
    """Follows each block of a proof, and records where the live temps are.

    `pairs` has the target position beside each source position. `homes` has, for each temp, the
    locations that are written for it. Those are preferred to others that happen to be equal.
    """

    def __init__(self, proof: Proof, pairs: Mapping[int, int], homes: Mapping[int, set[int]]):
        self.found: dict[int, dict[int, Whereabouts]] = {}  # by source position, and then by temp
        self._proof, self._pairs, self._homes = proof, pairs, homes
        self._statements = _ProductWithStatements(proof).statements
        self._equality = Equality(proof.ssa, proof.constants, Budget(maxsize))
        self._source = analyze_procedure(proof.source.unit, proof.source.procedure).sets
        self._target = analyze_procedure(proof.target.unit, proof.target.procedure).sets
        self._numbers: dict[Instruction, int] = {}  # equal values on the first path share one
        self._expressions: dict[Hashable, int] = {}
        at_end: dict[int, Values] = {0: proof.ssa.at_entry}
        for block, before in proof.constants.reached_from.items():
            at_end[block] = values = self._at_start(block, before, at_end[before])
            self._follow(block, values)

    def _at_start(self, block: int, before: int, earlier: Values) -> Values:
        """Where paths meet, only what is still to be read has a known value on all of them."""
        ssa = self._proof.ssa
        kept = ssa.live_in(block)
        if len(ssa.graph.pred[block]) < 2 or self._proof.failures:
            kept += map(target_variable, range(FIRST_SLOT))
        values = {each: earlier[each] for each in (kept if block else earlier) if each in earlier}
        for phi in ssa.phis[block]:
            assert phi.dest is not None
            values[phi.dest], self._numbers[phi] = phi, self._number(ssa.incoming[phi][before])
        return values

    def _follow(self, block: int, values: Values) -> None:
        """A source statement's temps are looked for once the target comes to the line beside it."""
        instructions, done = self._proof.product.blocks[block].instructions, 0
        waiting: dict[int, list[tuple[int, Values]]] = defaultdict(list)  # by target position
        for start, side, pos in self._statements[block]:
            self._run(instructions[done:start], values)
            done = start
            if side.in_target:
                for source_pos, live in waiting.pop(pos, []):
                    self._record(source_pos, live, pos, values)
            else:
                temps = ((temp, source_variable(temp)) for temp in self._source.live_in(pos))
                live = {temp: values[variable] for temp, variable in temps if variable in values}
                waiting[self._pairs[pos]].append((pos, live))
        self._run(instructions[done:], values)

    def _run(self, instructions: list[Instruction], values: Values) -> None:
        for each in instructions:
            self._number(each)
            value = each.reads[0] if each.op == COPY else each
            if isinstance(value, int):  # it copies a variable
                value = values.get(value, JUNK)
            if each.dest is not None:
                values[each.dest] = value

    def _number(self, value: Instruction) -> int:
        if value not in self._numbers:
            operands = [self._number(each) for each in self._proof.ssa.operands.get(value, ())]
            known, added = self._proof.constants[value], None
            if value in self._proof.ssa.operands:
                added = self._equality.added(value)
            expression: Hashable = value.op, value.literal, *operands
            if known not in (None, VARYING):
                expression = LITERAL, known
            elif value.op == OPAQUE:
                expression = value
            elif added and not added.constant:
                return self._numbers.setdefault(value, self._number(added.base))
            elif value.op in COMMUTATIVE:
                expression = value.op, *sorted(operands)
            self._numbers[value] = self._expressions.setdefault(expression, len(self._expressions))
        return self._numbers[value]

    def _record(self, source_pos: int, live: Values, pos: int, values: Values) -> None:
        """A statement may be in several blocks. A proved procedure keeps what is true in all."""
        is_proved, read_later = not self._proof.failures, self._target.live_in(pos)
        if source_pos in self.found and not is_proved:
            return
        earlier, here = self.found.get(source_pos), {}
        for temp, value in live.items():
            if (known := self._proof.constants[value]) is None or value is JUNK:
                continue  # the temp is unset
            homes, constant = self._homes.get(temp, set()), None if known == VARYING else known
            if earlier and temp in earlier:
                choices = [earlier[temp].locations]
                constant = constant if constant == earlier[temp].constant else None
            else:
                choices = [sorted(each) for each in (homes & read_later, read_later, homes)]
            holders = (
                [each for each in one if self._holds(each, value, values)] for one in choices
            )
            here[temp] = Whereabouts(next(filter(None, holders), []), constant)
        self.found[source_pos] = (earlier or {}) | here

    def _holds(self, location: int, value: Instruction, values: Values) -> bool:
        held = values.get(target_variable(location), JUNK)
        if self._number(held) != self._number(value):
            return False
        return bool(self._proof.failures) or self._equality.holds((value, held))
