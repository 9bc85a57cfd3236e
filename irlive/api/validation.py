"""Checks that a public Procedure is well formed, and names the position at which it is not."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Final

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.base.wording import quote
from irlive.ir.machine import REGISTER
from irlive.ir.packed import MAIN
from irlive.ir.reading import words
from irlive.ir.reading.parser import is_kanga
from irlive.ir.statements import TEMP, Procedure, Statement

PATH: Final = "<statements>"
NEEDS_A_FRAME: Final = "to make it Kanga, give it a frame, such as (0, 0)"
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
_SLOT = re.compile(f"SPILLEDARG [0-9]{{1,{limits.NUMBER_DIGITS}}}")
_TOO_LARGE = 10**limits.NUMBER_DIGITS
_HUGE_NUMBER = f"a number may have at most {limits.NUMBER_DIGITS} digits"


def are_kanga(procedures: Sequence[Procedure]) -> bool:
    """Kanga has frames. Its MAIN may lack one, as in text, and then its statements decide."""
    if any(each.frame is not None or each.name != MAIN for each in procedures):
        return any(each.frame is not None for each in procedures)
    texts = []
    for statement in procedures[0]:
        if isinstance(statement, Statement) and _can_be_printed(statement):
            texts.append(str(statement))
            if statement.dest:  # a temp, a register or a slot settles it
                break
    return is_kanga(Source(PATH, "\n".join(texts)))


def error_at(
    procedure: Procedure, pos: int | None, problem: str, hint: str | None = None
) -> IRError:
    return IRError(f"{place(procedure, pos)}: {problem}", PATH, hint=hint)


def place(procedure: Procedure, pos: int | None) -> str:
    name = quote(repr(procedure.name).strip("'"))
    if pos is None:
        return f"procedure {name}"
    if not _can_be_printed(statement := procedure[pos]):
        return f"position {pos} of {name}"
    origin = f", from line {statement.line}" if statement.line else ""
    return f"position {pos} of {name}{origin}, {quote(repr(str(statement))[1:-1])}"


class Validator:
    """Checks headers, and that each operand is one token of the right kind."""

    def __init__(self, *, kanga: bool, has_temps: bool) -> None:
        self._is_kanga, self._has_temps = kanga, has_temps
        self.dialect = "kanga" if kanga else "spiglet"
        self._kinds_of_word = lru_cache(maxsize=1 << 12)(self._word_kinds)

    def check(self, procedure: Procedure, positions: Iterable[int] | None = None) -> None:
        """Check the header, and the statements at some ascending positions or else all."""
        if _is_huge(procedure.name):
            raise IRError(f"a procedure's name: {_HUGE_NUMBER}", PATH)
        if problem := self._header_problem(procedure):
            raise error_at(procedure, None, problem)
        exit_op = "END" if self._is_kanga or procedure.name == MAIN else "RETURN"
        last = len(procedure) - 1
        for pos in range(len(procedure)) if positions is None else positions:
            if not isinstance(statement := procedure[pos], Statement):
                found = type(statement).__name__
                raise TypeError(
                    f"position {pos} of {quote(procedure.name)} is a {found}, not a Statement"
                )
            problem = self._statement_problem(statement)
            if not problem and pos == last and statement.op != exit_op:
                problem = f"the procedure lacks its exit: the last statement must be {exit_op}"
            if not problem and pos < last and statement.op in ("END", "RETURN"):
                problem = "only the last statement can be an exit"
            if problem:
                lacks_a_frame = not self._is_kanga and _has_a_register(statement)
                raise error_at(procedure, pos, problem, NEEDS_A_FRAME if lacks_a_frame else None)

    def _header_problem(self, procedure: Procedure) -> str | None:
        name, params, frame = procedure.name, procedure.params, procedure.frame
        if _is_huge((params, frame)):
            return _HUGE_NUMBER
        if name != MAIN and "l" not in self.kinds_of(name):
            return "this cannot be a procedure's name"
        if (frame is not None) != self._is_kanga and name != MAIN:
            return "it needs a frame, as another procedure has one and so is Kanga"
        if frame is not None and not (isinstance(frame, tuple) and len(frame) == 2):
            return f"frame must be two numbers, not {frame!r}"
        if not all(type(number) is int and number >= 0 for number in (params, *(frame or ()))):
            return "params and frame must be whole numbers from 0 up"
        if params > limits.ARGUMENTS:
            return f"{params:,} arguments are more than the limit of {limits.ARGUMENTS:,}"
        if name == MAIN and params and frame is None:
            return "MAIN takes no arguments"
        return None if len(procedure) else "it has no statements, not even its exit"

    def _statement_problem(self, statement: Statement) -> str | None:
        if _has_a_huge_number(statement):
            return _HUGE_NUMBER
        op, dialect = statement.op, "Kanga" if self._is_kanga else "Spiglet"
        shapes = _KANGA if self._is_kanga else _SPIGLET
        if not isinstance(op, str) or op not in shapes:
            return f"{dialect} has no op {op!r}; it has {', '.join(sorted(shapes))}"
        kinds = shapes[op]
        if op == "CALL" and not self._is_kanga:
            kinds += "v" * (len(statement.args) - 1)
        if len(statement.args) != len(kinds) - 1:
            wanted = "; ".join(_KINDS[kind] for kind in kinds[1:]) or "none"
            return f"{op} has the wrong number of args, as it takes {wanted}"
        for index, operand in enumerate((statement.dest, *statement.args)):
            if kinds[index] in self.kinds_of(operand):
                continue
            if not self._has_temps and TEMP.fullmatch(str(operand)):
                return f"{operand} is left, and a Kanga program has no temps"
            field = f"args[{index - 1}]" if index else "dest"
            return f"{field} of {op} must be {_KINDS[kinds[index]]} in {dialect}, not {operand!r}"
        for label in statement.labels:
            if "l" not in self.kinds_of(label):
                return f"{label!r} cannot be a label"
        return None

    def kinds_of(self, operand: object) -> str:
        """Return the kinds of operand that a value can be."""
        if isinstance(operand, str):
            return self._kinds_of_word(operand)
        if type(operand) is int and not _is_huge(operand):
            return "nsk" if operand > 0 else "ns"
        return "-" if operand is None else ""

    def _word_kinds(self, operand: str) -> str:
        if TEMP.fullmatch(operand):
            return "vs" if self._has_temps else ""
        if self._is_kanga and operand in REGISTER:
            return "vs"
        if self._is_kanga and _SLOT.fullmatch(operand):
            return "m"
        is_keyword = operand in (words.KANGA_WORDS if self._is_kanga else words.PIGLET_WORDS)
        return "ls" if operand.replace("$", "_").isidentifier() and not is_keyword else ""


def _has_a_register(statement: Statement) -> bool:
    operands = statement.dest, *statement.args
    return any(isinstance(each, str) and each in REGISTER for each in operands)


def _can_be_printed(statement: Statement) -> bool:
    are_words = isinstance(statement.op, str) and isinstance(statement.dest, str | None)
    return are_words and not _has_a_huge_number(statement)


def _has_a_huge_number(statement: Statement) -> bool:
    """Python refuses to print a number of some thousands of digits."""
    return _is_huge((statement.op, statement.dest, statement.args, statement.labels))


def _is_huge(value: object) -> bool:
    if isinstance(value, tuple | list):
        return any(map(_is_huge, value))
    return isinstance(value, int) and abs(value) >= _TOO_LARGE
