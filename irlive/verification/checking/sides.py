"""One procedure's part in the joint program: its statements, arguments, calls and result."""

from collections.abc import Iterator
from typing import Final

from irlive import machine
from irlive.ir import EXITS, JUMPS, MAIN, NONE, SYSTEM_CALLS, Op, Procedure
from irlive.verification.checking.guesses import (
    ALL_BUT_RESULT,
    SAVED,
    Convention,
    Translation,
    Unpaired,
)
from irlive.verification.checking.instructions import (
    COPY,
    JUNK,
    LITERAL,
    MEMORY,
    NOT_PASSED,
    OPAQUE,
    UNSET,
    Claim,
    Instruction,
    Operand,
    Role,
    passed,
    source_variable,
    target_variable,
)

# Statements that can be observed, or that decide the way. The others only compute and copy.
EVENTS: Final = frozenset([Op.CJUMP, Op.HSTORE, Op.CALL, Op.ERROR, *SYSTEM_CALLS, *EXITS])


class Side:
    """In Spiglet."""

    def __init__(self, translation: Translation, procedure: Procedure, in_target: bool) -> None:
        self.translation = translation
        self.unit = translation.target if in_target else translation.source
        self.procedure = procedure
        self.in_target = in_target
        self.variable = target_variable if in_target else source_variable
        self.code = list(procedure.fields())
        self.jumps = {pos: procedure.jump_target(pos) for pos in procedure.positions_of(*JUMPS)}
        self.labelled = set(self.jumps.values())
        self._literals: dict[int | str, Instruction] = {}

    def path(self, pos: int, unpaired: Unpaired, stops: frozenset[int] = frozenset()) -> list[int]:
        """The positions from `pos` to an event, a stop or one that came before, which is last."""
        path, seen = [pos], set[int]()
        while pos not in seen and not (seen and pos in stops):
            op = self.code[pos][0]
            if op == Op.CJUMP and pos in unpaired.decided:
                following = pos + 1 if unpaired.decided[pos] else self.jumps[pos]
            elif op not in EVENTS or (op == Op.HALLOCATE and pos in unpaired.blocks):
                following = self.jumps.get(pos, pos + 1)
            else:
                break
            seen.add(pos)
            path.append(pos := following)
        return path

    def instructions(self, pos: int, unpaired: Unpaired) -> Iterator[Instruction]:
        """For a statement that a path passes through."""
        op, dest, left, _, literal, _ = self.code[pos]
        if op in (Op.MOVE, Op.ALOAD, Op.ASTORE):
            yield self.assign(COPY, dest, (self.simple(pos),), pos)
        elif op == Op.PASSARG:
            yield self.assign(COPY, passed(int(literal or 0)), (self.simple(pos),), pos)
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
            yield Claim(role, (self.variable(left),), *places)
        elif op not in (Op.NOOP, Op.JUMP):
            yield self.assign(op, dest, (self.variable(left), self.simple(pos)), pos)

    def assign(self, op: int, dest: int, reads: tuple[Operand, ...], pos: int) -> Instruction:
        return Instruction(op, self.variable(dest), reads, pos, self.in_target)

    def left(self, pos: int) -> Operand:
        return self.variable(self.code[pos][2])

    def offset(self, pos: int) -> int:
        return machine.wrap(int(self.code[pos][4] or 0))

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
        args = self.code[pos][5]
        return self.variable(args[index]) if index < len(args) else JUNK

    def not_to_be_passed(self, pos: int, arguments: int) -> list[int]:
        return []

    def after_call(self, pos: int, result: Instruction) -> Iterator[Instruction]:
        yield self.assign(COPY, self.code[pos][1], (result,), pos)

    def result(self, pos: int) -> Operand:
        return self.simple(pos)

    def preserves(self) -> list[int]:
        return []


class KangaSide(Side):
    def __init__(self, translation: Translation, procedure: Procedure, convention: Convention):
        super().__init__(translation, procedure, in_target=True)
        self.convention = convention
        numbers = {procedure.literals[pos] for pos in procedure.positions_of(Op.PASSARG)}
        self._passargs = sorted(int(number or 0) for number in numbers)
        self._destroyed: dict[str | None, list[int]] = {}

    def at_entry(self) -> Iterator[Instruction]:
        return self._clear_passargs(NONE)

    def parameter(self, index: int) -> Operand:
        number = self.convention.passarg(index)
        slot = machine.FIRST_SLOT + number - 1
        return self.variable(slot if number else machine.ARGUMENT_REGISTERS[index])

    def argument(self, pos: int, index: int) -> Operand:
        number = self.convention.passarg(index)
        return self.variable(passed(number) if number else machine.ARGUMENT_REGISTERS[index])

    def not_to_be_passed(self, pos: int, arguments: int) -> list[int]:
        """Any callee has room for its own arguments. One that is named may have more."""
        room = self.convention.passarg(arguments - 1)
        if (callee := self._callee(pos)) and callee.frame:
            room = min(callee.params, callee.frame.slots)
        return [self.variable(passed(number)) for number in self._passargs if number > room]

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

    def _callee(self, pos: int) -> Procedure | None:
        return self.unit.procedures.get(str(self.code[pos][4] or ""))

    def _destroyed_by(self, callee: Procedure | None) -> list[int]:
        """A call preserves what every procedure that it may reach preserves."""
        if (name := callee.name if callee else None) not in self._destroyed:
            reached = [callee] if callee else self.translation.addressed_in_target
            each_one = [self.convention.preserved_by(each.name) for each in reached]
            preserved = frozenset.intersection(*each_one or [SAVED])
            self._destroyed[name] = sorted(ALL_BUT_RESULT - preserved)
        return self._destroyed[name]

    def _clear_passargs(self, pos: int) -> Iterator[Instruction]:
        return (self.assign(COPY, passed(number), (NOT_PASSED,), pos) for number in self._passargs)


def target_side(translation: Translation, procedure: Procedure, convention: Convention) -> Side:
    if translation.target.is_kanga:
        return KangaSide(translation, procedure, convention)
    return Side(translation, procedure, in_target=True)
