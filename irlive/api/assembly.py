"""Builds a program from public Procedures, for `Program.of`.

The procedures are written out and parsed, so there is one grammar for text and for values. First
each operand is checked to be one token of the right kind, or it could smuggle in other statements.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.base.wording import quote
from irlive.ir.machine import REGISTER
from irlive.ir.packed import MAIN, Unit
from irlive.ir.reading import words
from irlive.ir.reading.parser import is_kanga, parse_source
from irlive.ir.statements import Procedure, Statement, procedure_lines

PATH = "<statements>"
_KINDS = {
    "v": "a variable",
    "s": "a variable, a number or a name",
    "n": "a number",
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
_KANGA = _COMMON | {"CALL": "-s", "ALOAD": "vm", "ASTORE": "mv", "PASSARG": "-nv"}
_NUMBER = f"[0-9]{{1,{limits.NUMBER_DIGITS}}}"
_TOO_LARGE = 10**limits.NUMBER_DIGITS


def assemble(procedures: Iterable[Procedure]) -> Unit:
    procedures = list(procedures)
    for each in procedures:
        if not isinstance(each, Procedure):
            raise TypeError(
                f"expected procedures, such as program[name], not {type(each).__name__}"
            )
    if not procedures:
        raise IRError("a program needs a procedure", PATH)
    for procedure in procedures:
        _refuse_huge_numbers(procedure)
    kanga = _is_kanga(procedures)
    lines: list[str] = []
    owners: list[tuple[Procedure, int | None]] = []  # the procedure and position of each line
    for procedure in procedures:
        _check(procedure, kanga)
        positions = [None, *range(len(procedure))]  # the header comes first
        for pos, text in zip(positions, procedure_lines(procedure), strict=True):
            if lines and pos is None:
                text = "\n" + text
            lines.append(text)
            owners += [(procedure, pos)] * text.count("\n")
    try:
        return parse_source(Source(PATH, "".join(lines)))
    except IRError as error:
        for problem in (error, *error.others):
            if problem.line:
                procedure, pos = owners[min(problem.line, len(owners)) - 1]
                problem.message = f"{_place(procedure, pos)}: {problem.message}"
        raise


def _refuse_huge_numbers(procedure: Procedure) -> None:
    """Do this first, as Python refuses to print a number of some thousands of digits."""
    problem = f"a number may have at most {limits.NUMBER_DIGITS} digits"
    if _is_huge(procedure.name):
        raise IRError(f"a procedure's name: {problem}", PATH)
    name = _name(procedure)
    if _is_huge((procedure.params, procedure.frame)):
        raise IRError(f"procedure {name}: {problem}", PATH)
    for pos, each in enumerate(procedure):
        if isinstance(each, Statement) and _is_huge((each.op, each.dest, *each.args, *each.labels)):
            raise IRError(f"position {pos} of {name}: {problem}", PATH)


def _is_huge(value: object) -> bool:
    if isinstance(value, tuple | list):
        return any(map(_is_huge, value))
    return isinstance(value, int) and abs(value) >= _TOO_LARGE


def _is_kanga(procedures: list[Procedure]) -> bool:
    """Kanga has frames. Its MAIN may lack one, as in text, and then its statements decide."""
    if any(each.frame is not None or each.name != MAIN for each in procedures):
        return any(each.frame is not None for each in procedures)
    return is_kanga(Source(PATH, "\n".join(map(str, procedures[0]))))


def _check(procedure: Procedure, kanga: bool) -> None:
    if problem := _header_problem(procedure, kanga):
        raise IRError(f"{_place(procedure, None)}: {problem}", PATH)
    exit_op = "END" if kanga or procedure.name == MAIN else "RETURN"
    last = len(procedure) - 1
    for pos, statement in enumerate(procedure):
        if not isinstance(statement, Statement):
            found = type(statement).__name__
            raise TypeError(
                f"position {pos} of {quote(procedure.name)} is a {found}, not a Statement"
            )
        problem = _statement_problem(statement, kanga)
        if not problem and pos == last and statement.op != exit_op:
            problem = f"the procedure lacks its exit: the last statement must be {exit_op}"
        if not problem and pos < last and statement.op in ("END", "RETURN"):
            problem = "only the last statement can be an exit"
        if problem:
            raise IRError(f"{_place(procedure, pos)}: {problem}", PATH)


def _name(procedure: Procedure) -> str:
    return quote(repr(procedure.name).strip("'"))


def _place(procedure: Procedure, pos: int | None) -> str:
    name = _name(procedure)
    if pos is None:
        return f"procedure {name}"
    statement = procedure[pos]
    origin = f", from line {statement.line}" if statement.line else ""
    return f"position {pos} of {name}{origin}, {quote(repr(str(statement))[1:-1])}"


def _header_problem(procedure: Procedure, kanga: bool) -> str | None:
    name, params, frame = procedure.name, procedure.params, procedure.frame
    if name != MAIN and not _is_of_kind("l", name, kanga):
        return "this cannot be a procedure's name"
    if (frame is not None) != kanga and name != MAIN:
        return "it needs a frame, as another procedure has one and so is Kanga"
    if frame is not None and not (isinstance(frame, tuple) and len(frame) == 2):
        return f"frame must be two numbers, not {frame!r}"
    if not all(type(number) is int and number >= 0 for number in (params, *(frame or ()))):
        return "params and frame must be whole numbers from 0 up"
    if name == MAIN and params and frame is None:
        return "MAIN takes no arguments"
    return None if len(procedure) else "it has no statements, not even its exit"


def _statement_problem(statement: Statement, kanga: bool) -> str | None:
    op, dialect = statement.op, "Kanga" if kanga else "Spiglet"
    shapes = _KANGA if kanga else _SPIGLET
    if not isinstance(op, str) or op not in shapes:
        return f"{dialect} has no op {op!r}; it has {', '.join(sorted(shapes))}"
    kinds = shapes[op]
    if op == "CALL" and not kanga:
        kinds += "v" * (len(statement.args) - 1)
    if len(statement.args) != len(kinds) - 1:
        wanted = "; ".join(_KINDS[kind] for kind in kinds[1:]) or "none"
        return f"{op} has the wrong number of args, as it takes {wanted}"
    for index, operand in enumerate((statement.dest, *statement.args)):
        if not _is_of_kind(kinds[index], operand, kanga):
            field = f"args[{index - 1}]" if index else "dest"
            return f"{field} of {op} must be {_KINDS[kinds[index]]} in {dialect}, not {operand!r}"
    for label in statement.labels:
        if not _is_of_kind("l", label, kanga):
            return f"{label!r} cannot be a label"
    return None


def _is_of_kind(kind: str, operand: object, kanga: bool) -> bool:
    if isinstance(operand, str):
        return kind in _kinds_of(operand, kanga)
    if type(operand) is int:
        return kind in "ns"
    return kind == "-" and operand is None


@lru_cache(maxsize=1 << 12)
def _kinds_of(word: str, kanga: bool) -> str:
    """Return the kinds of operand that a word can be."""
    if word in REGISTER if kanga else re.fullmatch(f"TEMP {_NUMBER}", word):
        return "vs"
    if kanga and re.fullmatch(f"SPILLEDARG {_NUMBER}", word):
        return "m"
    is_keyword = word in (words.KANGA_WORDS if kanga else words.PIGLET_WORDS)
    return "ls" if word.replace("$", "_").isidentifier() and not is_keyword else ""
