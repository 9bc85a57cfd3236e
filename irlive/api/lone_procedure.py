"""Packs one public Procedure for `analyze`, without writing it out and parsing it."""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from operator import attrgetter

from irlive.api.validation import NEEDS_A_FRAME, PATH, Validator, error_at
from irlive.base.gc_pause import gc_paused
from irlive.base.source import Source
from irlive.base.wording import quote, suggest
from irlive.ir.machine import ARGUMENT_REGISTERS, FIRST_SLOT, FIRST_TEMP, REGISTER
from irlive.ir.packed import Frame, PackedProcedure, QuadColumns, Unit, variable_column
from irlive.ir.quads import JUMPS, NONE, OP_NAMED, OPERATORS, Literal, Op
from irlive.ir.statements import TEMP, Procedure, Statement

_HAVE_A_LEFT = frozenset([Op.CJUMP, Op.HSTORE, Op.HLOAD, *OPERATORS])


class LoneProcedure(Unit):
    """A procedure with no program around it, and no text. If it is Kanga, it may have temps."""

    def __init__(self, procedure: Procedure) -> None:
        with gc_paused:
            procedure = replace(procedure, statements=tuple(procedure))
            kanga = procedure.frame is not None
            validator = Validator(kanga=kanga, has_temps=True)
            packed = PackedProcedure(procedure.name, procedure.params, 0)
            try:
                to_check = _fill(packed, procedure.statements, _Operands(validator, kanga))
            except (AttributeError, KeyError, TypeError):
                validator.check(procedure)  # this names the statement that could not be read
                raise
            validator.check(procedure, to_check)
            if not kanga:
                _refuse_registers(packed, procedure)
            packed.frame = Frame(*procedure.frame) if procedure.frame else None
            _bind_labels(packed, procedure, validator)
        self.statements = procedure.statements
        super().__init__(Source(PATH, ""), "kanga" if kanga else "spiglet", [packed])
        if packed.frame:
            written = set(ARGUMENT_REGISTERS).intersection(packed.dests)
            counts = [ARGUMENT_REGISTERS.index(register) + 1 for register in written]
            self.most_params = max(packed.params, packed.frame.most_arguments, *counts)

    def arguments_of(self, callee: object) -> int:
        """Every callee is unknown, so it may read any a register that the procedure has set."""
        return self.most_params

    def read_variable(self, text: str) -> int:
        if self.is_kanga and (temp := TEMP.fullmatch(text)):
            return FIRST_TEMP + int(temp[1])
        return super().read_variable(text)


class _Operands(dict[object, tuple[int, str]]):
    """Gives each operand's variable, or NONE if it is none, and the kinds that it can be."""

    def __init__(self, validator: Validator, kanga: bool) -> None:
        self._validator, self._first_temp = validator, FIRST_TEMP if kanga else 0
        self._kinds_of_a_temp = validator.kinds_of("TEMP 0") + ","

    def __missing__(self, operand: object) -> tuple[int, str]:
        if isinstance(operand, str) and (temp := TEMP.fullmatch(operand)):
            found = self._first_temp + int(temp[1]), self._kinds_of_a_temp
        elif not self._validator.kinds_of(operand):  # True, for one, must not be kept in place of 1
            return NONE, ","
        elif "v" in (kinds := self._validator.kinds_of(operand) + ","):
            found = REGISTER[str(operand)], kinds
        elif "m" in kinds:
            found = FIRST_SLOT + int(str(operand).removeprefix("SPILLEDARG ")), kinds
        else:
            found = NONE, kinds
        self[operand] = found
        return found


def _fill(
    packed: PackedProcedure, statements: Sequence[Statement], operands: _Operands
) -> list[int]:
    """Undo `public_form`, whose args are a quad's left, literal, right and args in turn.

    Statements with the same op and the same kinds of operand are all well formed, or none is. So
    only the first of each such shape needs a check. Return those positions.
    """
    size, firsts = len(statements), dict[tuple[object, ...], int]()
    ops = bytearray(map(OP_NAMED.__getitem__, map(attrgetter("op"), statements)))
    dests, lefts, rights = ([NONE] * size for _ in range(3))
    literals: list[Literal] = [None] * size
    args: list[tuple[int, ...]] = [()] * size
    for pos, op, statement in zip(count(), ops, statements):
        dests[pos], kinds = operands[statement.dest]
        own, column = statement.args, lefts if op in _HAVE_A_LEFT else rights
        if op == Op.CALL and own[1:]:
            args[pos], passed = zip(*map(operands.__getitem__, own[1:]), strict=True)
            own, kinds = own[:1], "".join([kinds, *passed])
        for operand in own:
            variable, its_kinds = operands[operand]
            kinds += its_kinds
            if variable == NONE:
                literals[pos] = operand
            else:
                column[pos], column = variable, rights
        # True and 1 are one key of `operands`, so the literal's type counts too.
        if (shape := (op, kinds, type(literals[pos]), type(statement))) not in firsts:
            firsts[shape] = pos
    dest, left, right = map(variable_column, (dests, lefts, rights))
    packed.set_columns(QuadColumns(ops, dest, left, right, literals, args, array("Q", [0]) * size))
    return [*firsts.values(), size - 1]


def _refuse_registers(packed: PackedProcedure, procedure: Procedure) -> None:
    """In Spiglet such a word is a procedure's name, and would silently be no variable."""
    for pos, name in packed.procedure_mentions().items():
        if name in REGISTER:
            problem = f"{name} is spelt as a register, but the procedure has no frame"
            raise error_at(procedure, pos, problem, NEEDS_A_FRAME)


def _bind_labels(packed: PackedProcedure, procedure: Procedure, validator: Validator) -> None:
    for pos, statement in enumerate(procedure):
        for label in statement.labels:
            if "l" not in validator.kinds_of(label):
                validator.check(procedure, [pos])
            if label in packed.labels:
                hint = f"it was first defined at position {packed.labels[label]}"
                raise error_at(procedure, pos, f"label {quote(label)} is defined twice", hint)
            packed.labels[label] = pos
    for pos in packed.positions_of(*JUMPS):
        if (label := packed.jump_label(pos)) not in packed.labels:
            problem = f"label {quote(label)} is not defined in {quote(packed.name)}"
            raise error_at(procedure, pos, problem, suggest(label, packed.labels))
