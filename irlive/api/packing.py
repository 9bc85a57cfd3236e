"""Packs public Procedures into the form that every analysis reads, and refuses malformed ones."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from operator import attrgetter
from typing import cast

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.source import Source
from irlive.base.wording import quote
from irlive.ir.machine import ARGUMENT_REGISTERS, FIRST_SLOT, FIRST_TEMP, REGISTER
from irlive.ir.packed import MAIN, Frame, PackedProcedure, Unit
from irlive.ir.printing import header_text, statement_line
from irlive.ir.quads import EXITS, JUMPS, KEYWORD, NONE, OP_NAMED, OPERATORS, Op
from irlive.ir.reading import words
from irlive.ir.reading.labels import ParsedProcedure, bind_labels
from irlive.ir.reading.lexer import LexerContext
from irlive.ir.reading.parser import is_kanga
from irlive.ir.statements import TEMP, Procedure, Statement

_PATH = "<statements>"
_NEEDS_A_FRAME = "to make it Kanga, give it a frame, such as (0, 0)"
_KINDS = {
    "v": "a variable",
    "s": "a variable, a number or a name",
    "n": "a number",
    "k": "a number from 1 up",
    "l": "a label",
    "m": "a slot, such as 'SPILLEDARG 0'",
    "-": "None",
}
# For each op, the kind of its `dest`, and then the kind of each of its `args`.
_COMMON = {
    **dict.fromkeys(["NOOP", "ERROR", "END"], "-"),
    **dict.fromkeys(["MOVE", "HALLOCATE"], "vs"),
    **dict.fromkeys(words.OPERATOR_WORDS, "vvs"),
    **{"JUMP": "-l", "CJUMP": "-vl", "PRINT": "-s", "HSTORE": "-vnv", "HLOAD": "vvn"},
}
_SPIGLET = _COMMON | {"CALL": "vs", "RETURN": "-s"}
_KANGA = _COMMON | {"CALL": "-s", "ALOAD": "vm", "ASTORE": "mv", "PASSARG": "-kv"}
_HAVE_A_LEFT = frozenset([Op.CJUMP, Op.HSTORE, Op.HLOAD, *OPERATORS])
_SLOT = re.compile(f"SPILLEDARG ([0-9]{{1,{limits.NUMBER_DIGITS}}})")
_TOO_LARGE = 10**limits.NUMBER_DIGITS
_HUGE_NUMBER = f"a number may have at most {limits.NUMBER_DIGITS} digits"


def assemble(procedures: Iterable[Procedure]) -> Unit:
    """Make a whole program, for `Program.of`."""
    procedures = list(procedures)
    for each in procedures:
        if not isinstance(each, Procedure):
            found = type(each).__name__
            raise TypeError(f"expected procedures, such as program[name], not {found}")
    if not procedures:
        raise IRError("a program needs a procedure", _PATH)
    kanga = _are_kanga(procedures)
    packed = list(map(_Packer(kanga=kanga, has_temps=not kanga).pack, procedures))
    for each in procedures[1:]:
        if each.name == MAIN:
            raise _error_at(each, None, "MAIN can only be the first procedure")
    return Unit(_written_out(procedures, packed, kanga), "kanga" if kanga else "spiglet", packed)


def _are_kanga(procedures: Sequence[Procedure]) -> bool:
    """Kanga has frames. Its MAIN may lack one, as in text, and then its statements decide."""
    if all(each.frame is None and each.name == MAIN for each in procedures):
        first_write = next((each for each in procedures[0] if getattr(each, "dest", None)), None)
        with suppress(TypeError, ValueError, IRError):  # packing says what is wrong
            texts = map(str, [first_write] if first_write else procedures[0])
            return is_kanga(Source(_PATH, "\n".join(texts)))
    return any(each.frame is not None for each in procedures)


class LoneProcedure(Unit):
    """A procedure with no program around it, and no text. If it is Kanga, it may have temps."""

    def __init__(self, procedure: Procedure) -> None:
        kanga = procedure.frame is not None
        packed = _Packer(kanga=kanga, has_temps=True).pack(procedure)
        for pos, name in packed.procedure_mentions().items():
            if name in REGISTER:  # it would silently be a procedure's name, and no variable
                problem = f"{name} is spelt as a register, but the procedure has no frame"
                raise _error_at(procedure, pos, problem, _NEEDS_A_FRAME)
        targets = set(map(packed.jump_label, packed.positions_of(*JUMPS)))
        labels = list(chain.from_iterable(map(attrgetter("labels"), procedure)))
        if len(labels) > len(packed.labels) or not targets.issubset(labels):
            try:
                _written_out([procedure], [packed], kanga)
            except IRError as error:  # its line is in a text that the user never sees
                raise IRError(error.message, _PATH, hint=error.hint) from None
        self._statements = procedure.statements
        super().__init__(Source(_PATH, ""), "kanga" if kanga else "spiglet", [packed])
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


class _Malformed(Exception):
    """Its args say what is wrong with a header or a statement, and perhaps give a hint."""


class _Packer:
    def __init__(self, *, kanga: bool, has_temps: bool) -> None:
        self._is_kanga, self._has_temps = kanga, has_temps
        self._dialect, self._shapes = ("Kanga", _KANGA) if kanga else ("Spiglet", _SPIGLET)
        self._operand = lru_cache(maxsize=None, typed=True)(self._classified)  # True is not 1
        self._checked: set[tuple[int, str]] = set()

    @gc_paused()
    def pack(self, procedure: Procedure) -> PackedProcedure:
        """Pack a procedure. Its labels are not yet checked as a whole."""
        pos, rows = None, []
        try:
            packed = self._header(procedure)
            for pos, statement in enumerate(procedure):
                if not isinstance(statement, Statement):
                    place = f"position {pos} of {_shown(procedure.name)}"
                    raise TypeError(f"{place} is a {type(statement).__name__}, not a Statement")
                rows.append(self._row(statement))
                for label in statement.labels:
                    if not self._can_be("l", label):
                        raise _Malformed(f"{_shown(label)} cannot be a label")
                    packed.labels[label] = pos
        except _Malformed as problem:
            raise _error_at(procedure, pos, *problem.args) from None
        packed.set_rows(rows)
        if (first_exit := min(packed.positions_of(*EXITS), default=len(packed))) < len(packed) - 1:
            raise _error_at(procedure, first_exit, "only the last statement can be an exit")
        exit_op = Op.END if self._is_kanga or procedure.name == MAIN else Op.RETURN
        if packed.ops[-1] != exit_op:
            reason = f"the last statement must be {KEYWORD[exit_op]}"
            raise _error_at(procedure, pos, f"the procedure lacks its exit: {reason}")
        return packed

    def _header(self, procedure: Procedure) -> PackedProcedure:
        name, params, frame = procedure.name, procedure.params, procedure.frame
        if name != MAIN and not self._can_be("l", name):
            raise _Malformed("this cannot be a procedure's name")
        if (frame is not None) != self._is_kanga and name != MAIN:
            raise _Malformed("it needs a frame, as another procedure has one and so is Kanga")
        if frame is not None and not (isinstance(frame, tuple) and len(frame) == 2):
            raise _Malformed(f"frame must be two numbers, not {_shown(frame)}")
        if not all(self._can_be("n", each) and each >= 0 for each in (params, *(frame or ()))):
            raise _Malformed("params and frame must be whole numbers from 0 up")
        if params > (most := limits.ARGUMENTS):
            raise _Malformed(f"{params:,} arguments are more than the limit of {most:,}")
        if name == MAIN and params and frame is None:
            raise _Malformed("MAIN takes no arguments")
        if not procedure.statements:
            raise _Malformed("it has no statements, not even its exit")
        return PackedProcedure(name, params, 0, frame and Frame(*frame))

    def _row(self, statement: Statement) -> tuple[object, ...]:
        """Undo `public_form`, whose args are a quad's left, literal, right and args in turn."""
        try:
            classified = self._operand
            dest, shape = classified(statement.dest)
            read, op, literal = [], OP_NAMED[statement.op], None
            for operand in statement.args:
                variable, kinds = classified(operand)
                read.append(variable)
                shape = f"{shape},{kinds}"
                if variable == NONE:
                    literal = operand
        except (KeyError, TypeError):
            self._check(statement)
            raise
        # Statements with the same op and the same kinds of operand are all well formed, or none is.
        if (op, shape) not in self._checked:
            self._check(statement)
            self._checked.add((op, shape))
        if op == Op.CALL:
            return op, dest, NONE, read[0], literal, tuple(read[1:]), 0
        left = read[0] if op in _HAVE_A_LEFT else NONE
        return op, dest, left, read[-1] if read else NONE, literal, (), 0

    def _check(self, statement: Statement) -> None:
        op, operands = statement.op, (statement.dest, *statement.args)
        if not (kinds := isinstance(op, str) and self._shapes.get(op)):
            known = ", ".join(sorted(self._shapes))
            raise _Malformed(f"{self._dialect} has no op {_shown(op)}; it has {known}")
        if op == "CALL" and not self._is_kanga:
            kinds += "v" * (len(operands) - len(kinds))
        if len(operands) != len(kinds):
            wanted = "; ".join(_KINDS[kind] for kind in kinds[1:]) or "none"
            raise _Malformed(f"{op} has the wrong number of args, as it takes {wanted}")
        for index, (operand, kind) in enumerate(zip(operands, kinds, strict=True)):
            if not self._can_be(kind, operand):
                raise self._wrong_operand(op, index, operand, kind)

    def _wrong_operand(self, op: str, index: int, operand: object, kind: str) -> _Malformed:
        if isinstance(operand, str) and TEMP.fullmatch(operand) and not self._has_temps:
            return _Malformed(f"{operand} is left, and a Kanga program has no temps")
        field = f"args[{index - 1}]" if index else "dest"
        problem = (
            f"{field} of {op} must be {_KINDS[kind]} in {self._dialect}, not {_shown(operand)}"
        )
        lacks_a_frame = isinstance(operand, str) and operand in REGISTER and not self._is_kanga
        return _Malformed(problem, _NEEDS_A_FRAME if lacks_a_frame else None)

    def _can_be(self, kind: str, operand: object) -> bool:
        _, kinds = self._classified(operand)
        return kind in kinds

    def _classified(self, operand: object) -> tuple[int, str]:
        """Return an operand's variable, or NONE if it is none, and the kinds that it can be."""
        if type(operand) is int:
            if abs(operand) >= _TOO_LARGE:
                raise _Malformed(_HUGE_NUMBER)
            return NONE, "nsk" if operand > 0 else "ns"
        if not isinstance(operand, str):
            return NONE, "-" if operand is None else ""
        if temp := TEMP.fullmatch(operand):
            first = FIRST_TEMP if self._is_kanga else 0
            return first + int(temp[1]), "vs" if self._has_temps else ""
        if self._is_kanga and operand in REGISTER:
            return REGISTER[operand], "vs"
        if self._is_kanga and (slot := _SLOT.fullmatch(operand)):
            return FIRST_SLOT + int(slot[1]), "m"
        is_keyword = operand in (words.KANGA_WORDS if self._is_kanga else words.PIGLET_WORDS)
        return NONE, "ls" if operand.replace("$", "_").isidentifier() and not is_keyword else ""


@gc_paused()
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
    source = Source(_PATH, "".join(pieces))
    try:
        bind_labels(parsed, LexerContext(source, kanga=kanga), is_bare=False, any_labels=False)
    except IRError as error:
        for each in (error, *error.others):
            if each.line:
                end_of_line = source.line_offset(each.line + 1)
                index = bisect_left(packed, end_of_line, key=attrgetter("offset")) - 1
                pos = bisect_left(packed[index].offsets, end_of_line) - 1
                at_fault = pos if pos >= 0 else None
                each.message = _error_at(procedures[index], at_fault, each.message).message
        raise
    return source


def _error_at(
    procedure: Procedure, pos: int | None, problem: str, hint: str | None = None
) -> IRError:
    if pos is None:
        return IRError(f"procedure {_shown(procedure.name)}: {problem}", _PATH, hint=hint)
    place, statement = f"position {pos} of {_shown(procedure.name)}", procedure[pos]
    place += f", from line {statement.line}" if statement.line else ""
    if problem != _HUGE_NUMBER:
        with suppress(TypeError, ValueError):  # a malformed statement may have no text
            place += f", {quote(repr(str(statement))[1:-1])}"
    return IRError(f"{place}: {problem}", _PATH, hint=hint)


def _shown(value: object) -> str:
    with suppress(ValueError):  # Python refuses to print a number of some thousands of digits
        return repr(value)
    return "a huge number"
