"""Packs public Procedures into the form that every analysis reads, without parsing their text."""

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from operator import attrgetter
from typing import cast

from irlive.api.validation import NEEDS_A_FRAME, PATH, Validator, are_kanga, error_at, place
from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.source import Source
from irlive.ir.machine import ARGUMENT_REGISTERS, FIRST_SLOT, FIRST_TEMP, REGISTER
from irlive.ir.packed import MAIN, Frame, PackedProcedure, QuadColumns, Unit, variable_column
from irlive.ir.printing import header_text, statement_line
from irlive.ir.quads import JUMPS, NONE, OP_NAMED, OPERATORS, Literal, Op
from irlive.ir.reading.labels import ParsedProcedure, bind_labels
from irlive.ir.reading.lexer import LexerContext
from irlive.ir.statements import TEMP, Procedure, Statement

_HAVE_A_LEFT = frozenset([Op.CJUMP, Op.HSTORE, Op.HLOAD, *OPERATORS])


def assemble(procedures: Iterable[Procedure]) -> Unit:
    """Make a whole program, for `Program.of`."""
    procedures = list(procedures)
    for each in procedures:
        if not isinstance(each, Procedure):
            found = type(each).__name__
            raise TypeError(f"expected procedures, such as program[name], not {found}")
    if not procedures:
        raise IRError("a program needs a procedure", PATH)
    with gc_paused:
        procedures = [replace(each, statements=tuple(each)) for each in procedures]
        kanga = are_kanga(procedures)
        validator = Validator(kanga=kanga, has_temps=not kanga)
        packed = [_packed(each, validator) for each in procedures]
        for each in procedures[1:]:
            if each.name == MAIN:
                raise error_at(each, None, "MAIN can only be the first procedure")
        return Unit(_written_out(procedures, packed, kanga), validator.dialect, packed)


class LoneProcedure(Unit):
    """A procedure with no program around it, and no text. If it is Kanga, it may have temps."""

    def __init__(self, procedure: Procedure) -> None:
        with gc_paused:
            procedure = replace(procedure, statements=tuple(procedure))
            kanga = procedure.frame is not None
            validator = Validator(kanga=kanga, has_temps=True)
            packed = _packed(procedure, validator)
            if not kanga:
                _refuse_registers(packed, procedure)
            if not _has_sound_labels(packed, procedure):
                _written_out([procedure], [packed], kanga)  # this says what is wrong with them
        self._statements = procedure.statements
        super().__init__(Source(PATH, ""), validator.dialect, [packed])
        if packed.frame:
            written = set(ARGUMENT_REGISTERS).intersection(packed.dests)
            counts = [ARGUMENT_REGISTERS.index(register) + 1 for register in written]
            self.most_params = max(packed.params, packed.frame.most_arguments, *counts)

    def line(self, procedure: PackedProcedure, pos: int = NONE) -> int:
        """Return the line from which a statement came. A new statement has None."""
        return cast(int, self._statements[pos].line)

    def arguments_of(self, callee: object) -> int:
        """Every callee is unknown, so it may read any a register that the procedure has set."""
        return self.most_params

    def read_variable(self, text: str) -> int:
        if self.is_kanga and (temp := TEMP.fullmatch(text)):
            return FIRST_TEMP + int(temp[1])
        return super().read_variable(text)


def _packed(procedure: Procedure, validator: Validator) -> PackedProcedure:
    """Pack a procedure, and check each statement. Its labels are not yet checked as a whole."""
    packed = PackedProcedure(procedure.name, procedure.params, 0)
    try:
        to_check = _fill(packed, procedure.statements, _Operands(validator))
    except (AttributeError, KeyError, TypeError):
        validator.check(procedure)  # this names the statement that could not be read
        raise
    labelled = [pos for pos, each in enumerate(procedure) if each.labels]
    labels = [(label, pos) for pos in labelled for label in procedure[pos].labels]
    to_check += [pos for label, pos in labels if "l" not in validator.kinds_of(label)]
    validator.check(procedure, sorted(to_check))
    packed.frame, packed.labels = Frame(*procedure.frame) if procedure.frame else None, dict(labels)
    return packed


class _Operands(dict[object, tuple[int, str]]):
    """Gives each operand's variable, or NONE if it is none, and the kinds that it can be."""

    def __init__(self, validator: Validator) -> None:
        self._validator = validator
        self._first_temp = FIRST_TEMP if validator.dialect == "kanga" else 0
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


def _has_sound_labels(packed: PackedProcedure, procedure: Procedure) -> bool:
    targets = map(packed.jump_label, packed.positions_of(*JUMPS))
    defined = sum(map(len, map(attrgetter("labels"), procedure)))
    return len(packed.labels) == defined and all(map(packed.labels.__contains__, targets))


def _written_out(procedures: list[Procedure], packed: list[PackedProcedure], kanga: bool) -> Source:
    """Return a program's text, and give each statement its place there. Then check the names."""
    pieces, length, parsed = list[str](), 0, []
    for procedure, its_packed in zip(procedures, packed, strict=True):
        gap = "\n" if pieces else ""
        pieces.append(gap + header_text(procedure.name, procedure.params, procedure.frame))
        its_packed.offset, length, definitions = length + len(gap), length + len(pieces[-1]), []
        for pos, statement in enumerate(procedure):
            pieces.append(line := statement_line(statement.labels, text := str(statement)))
            start = 0
            for label in statement.labels:
                definitions.append((label, pos, length + start))
                start += len(label) + 1
            its_packed.offsets[pos] = length + line.index(text, start)
            length += len(line)
        parsed.append(ParsedProcedure(its_packed, definitions))
    source = Source(PATH, "".join(pieces))
    try:
        bind_labels(parsed, LexerContext(source, kanga=kanga), is_bare=False, any_labels=False)
    except IRError as error:
        for problem in (each for each in (error, *error.others) if each.line):
            problem.message = f"{_place_of(problem, source, procedures, packed)}: {problem.message}"
        raise
    return source


def _place_of(
    problem: IRError, source: Source, procedures: list[Procedure], packed: list[PackedProcedure]
) -> str:
    """Name the procedure and the position that an error in their text is about."""
    end_of_line = source.line_offset((problem.line or 1) + 1)
    index = bisect_left(packed, end_of_line, key=attrgetter("offset")) - 1
    pos = bisect_left(packed[index].offsets, end_of_line) - 1
    return place(procedures[index], pos if pos >= 0 else None)
