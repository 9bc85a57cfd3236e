"""One procedure's part in the product program: its statements, its calls and its result."""

from collections.abc import Iterator
from typing import Final

from irlive.backend.courses.languages import SYSTEM_CALLS
from irlive.checkers.verify.proof.inputs import (
    ALL_BUT_RESULT,
    SAVED,
    Convention,
    Translation,
    Unpaired,
)
from irlive.checkers.verify.proof.instructions import (
    COPY,
    JUNK,
    LITERAL,
    MEMORY,
    NOT_PASSED,
    OPAQUE,
    UNSET,
    Instruction,
    Obligation,
    Operand,
    Role,
    passarg_location,
    source_variable,
    target_variable,
)
from irlive.ir import machine
from irlive.ir.packed import MAIN, PackedProcedure
from irlive.ir.quads import EXITS, JUMPS, NONE, Op

# The statements that can be observed, or that decide the way on.
EVENTS: Final = frozenset([Op.CJUMP, Op.HSTORE, Op.CALL, Op.ERROR, *SYSTEM_CALLS, *EXITS])


class Side:
    """A procedure in Spiglet, which may be the source or the target."""

    def __init__(
        self, translation: Translation, procedure: PackedProcedure, in_target: bool
    ) -> None:
        self.translation = translation
        self.unit = translation.target if in_target else translation.source
        self.procedure = procedure
        self.in_target = in_target
        self.variable = target_variable if in_target else source_variable
        self.code = list(procedure)
        self.jumps = {pos: procedure.jump_target(pos) for pos in procedure.positions_of(*JUMPS)}
        self.labelled = set(self.jumps.values())
        self._literals: dict[int | str, Instruction] = {}

    def path(self, pos: int, unpaired: Unpaired, stops: frozenset[int] = frozenset()) -> list[int]:
        """Return the positions from `pos` through the first event, stop or repeat."""
        path, seen = [pos], set[int]()
        while pos not in seen and not (seen and pos in stops):
            op = self.code[pos].op
            if op == Op.CJUMP and pos in unpaired.decided:
                following = pos + 1 if unpaired.decided[pos] else self.jumps[pos]
            elif op not in EVENTS or (op == Op.HALLOCATE and pos in unpaired.allocations):
                following = self.jumps.get(pos, pos + 1)
            else:
                break
            seen.add(pos)
            path.append(pos := following)
        return path

    def instructions(self, pos: int, unpaired: Unpaired) -> Iterator[Instruction]:
        """Translate a statement that is no paired event."""
        op, dest, left, _, _, _ = self.code[pos]
        if op in (Op.MOVE, Op.ALOAD, Op.ASTORE):
            yield self.assign(COPY, dest, (self.simple(pos),), pos)
        elif op == Op.PASSARG:
            yield self.assign(
                COPY, passarg_location(self.procedure.number_at(pos)), (self.simple(pos),), pos
            )
        elif op == Op.HLOAD:
            load = self.assign(op, dest, (self.variable(left), MEMORY), pos)
            load.literal = self.offset(pos)
            yield load
        elif op == Op.HALLOCATE:
            yield Instruction(op, None, (self.simple(pos),), pos, self.in_target)
            yield self.assign(OPAQUE, dest, (), pos)
        elif op == Op.CJUMP:
            role = Role.FALLS if unpaired.decided[pos] else Role.JUMPS
            places = (NONE, pos) if self.in_target else (pos, NONE)
            yield Obligation(role, (self.variable(left),), *places)
        elif op not in (Op.NOOP, Op.JUMP):
            yield self.assign(op, dest, (self.variable(left), self.simple(pos)), pos)

    def assign(self, op: int, dest: int, reads: tuple[Operand, ...], pos: int) -> Instruction:
        return Instruction(op, self.variable(dest), reads, pos, self.in_target)

    def left(self, pos: int) -> Operand:
        return self.variable(self.code[pos].left)

    def offset(self, pos: int) -> int:
        return machine.wrap(self.procedure.number_at(pos))

    def simple(self, pos: int) -> Operand:
        _, _, _, right, literal, _ = self.code[pos]
        if right != NONE:
            return self.variable(right)
        if isinstance(literal, int):
            return self.literal(machine.wrap(literal))
        if self.in_target:
            name = self.translation.source_name.get(literal or "")
            return self.literal(name) if name else JUNK
        return self.literal(literal) if literal in self.unit.procedures else UNSET

    def literal(self, value: int | str) -> Instruction:
        if value not in self._literals:
            self._literals[value] = Instruction(LITERAL, literal=value)
        return self._literals[value]

    def at_entry(self) -> Iterator[Instruction]:
        return iter(())

    def parameter(self, index: int) -> Operand:
        return self.variable(index)

    def argument(self, pos: int, index: int) -> Operand:
        args = self.code[pos].args
        return self.variable(args[index]) if index < len(args) else JUNK

    def not_to_be_passed(self, pos: int, arguments: int) -> list[int]:
        return []

    def after_call(self, pos: int, result: Instruction) -> Iterator[Instruction]:
        yield self.assign(COPY, self.code[pos].dest, (result,), pos)

    def result(self, pos: int) -> Operand:
        return self.simple(pos)

    def preserves(self) -> list[int]:
        return []


class KangaSide(Side):
    """A target procedure in Kanga, whose calls follow `convention`."""

    def __init__(
        self, translation: Translation, procedure: PackedProcedure, convention: Convention
    ):
        super().__init__(translation, procedure, in_target=True)
        self.convention = convention
        numbers = map(procedure.number_at, procedure.positions_of(Op.PASSARG))
        self._passargs = sorted(set(numbers))
        self._destroyed: dict[str | None, list[int]] = {}

    def at_entry(self) -> Iterator[Instruction]:
        return self._clear_passargs(NONE)

    def parameter(self, index: int) -> Operand:
        number = self.convention.passarg(index)
        slot = machine.FIRST_SLOT + number - 1
        return self.variable(slot if number else machine.ARGUMENT_REGISTERS[index])

    def argument(self, pos: int, index: int) -> Operand:
        number = self.convention.passarg(index)
        location = passarg_location(number) if number else machine.ARGUMENT_REGISTERS[index]
        return self.variable(location)

    def not_to_be_passed(self, pos: int, arguments: int) -> list[int]:
        """Return the PASSARGs for which the callee may have no room.

        Any callee has room for its own arguments, and one that is called by name may have more.
        """
        room = self.convention.passarg(arguments - 1)
        if (callee := self._callee(pos)) and callee.frame:
            room = min(callee.params, callee.frame.slots)
        surplus = [number for number in self._passargs if number > room]
        return [self.variable(passarg_location(number)) for number in surplus]

    def after_call(self, pos: int, result: Instruction) -> Iterator[Instruction]:
        for register in self._destroyed_by(self._callee(pos)):
            yield self.assign(COPY, register, (JUNK,), pos)
        yield from self._clear_passargs(pos)
        yield self.assign(COPY, machine.V0, (result,), pos)

    def result(self, pos: int) -> Operand:
        return self.variable(machine.V0)

    def preserves(self) -> list[int]:
        name = self.procedure.name
        return [] if name == MAIN else sorted(self.convention.preserved_by(name))

    def _callee(self, pos: int) -> PackedProcedure | None:
        return self.unit.procedures.get(str(self.code[pos].literal or ""))

    def _destroyed_by(self, callee: PackedProcedure | None) -> list[int]:
        """A call preserves what every procedure that it may reach preserves."""
        if (name := callee.name if callee else None) not in self._destroyed:
            reached = [callee] if callee else self.translation.addressed_in_target
            each_one = [self.convention.preserved_by(each.name) for each in reached]
            preserved = frozenset.intersection(*each_one or [SAVED])
            self._destroyed[name] = sorted(ALL_BUT_RESULT - preserved)
        return self._destroyed[name]

    def _clear_passargs(self, pos: int) -> Iterator[Instruction]:
        for number in self._passargs:
            yield self.assign(COPY, passarg_location(number), (NOT_PASSED,), pos)


def target_side(
    translation: Translation, procedure: PackedProcedure, convention: Convention
) -> Side:
    if translation.target.is_kanga:
        return KangaSide(translation, procedure, convention)
    return Side(translation, procedure, in_target=True)
