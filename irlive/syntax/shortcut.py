"""The lexer's short cut: a run of plainly written statements becomes one token.

PLY costs about a microsecond a token and more a reduction, which would be most of a large file's
time. The short cut is safe because:

- A run starts at a statement's keyword, and the grammars take RUN exactly where they take those.
- Each form is a whole statement that no following token can extend.
- Every word must be followed by white space, a comment or a parenthesis, so none is cut short.
- It raises no error: at anything unusual the run ends and ordinary tokens take over.

tests/syntax/test_shortcut.py holds it to the same statements and errors as the long way.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from irlive import limits
from irlive.ir import NONE, OP_NAMED, Fields, Op
from irlive.machine import FIRST_SLOT, REGISTER
from irlive.syntax import words

_LONGEST_RUN = 4096  # statements wait as tuples until their run is stored, so keep runs short

_SPACE = r"[ \t\n]"
_GAP = rf"{_SPACE}+"
_COMMENT = r"(?://[^\n]*\n|/\*[^*]{0,200}\*/)"
_STATEMENT_END = rf"(?:{_SPACE}|{_COMMENT}){_SPACE}*(?:{_COMMENT}{_SPACE}*){{0,9}}"
_DIGITS = rf"[0-9]{{1,{limits.NUMBER_DIGITS}}}"

Build = Callable[..., Fields]


class Run(NamedTuple):
    statements: list[Fields]
    offsets: list[int]
    labels: list[tuple[str, int, int]]  # name, index of the statement it stands before, offset
    end: int


def _common_forms(variable: Callable[[str], int]) -> dict[str, Build]:
    """Statement forms, commonest first, and how the captured text becomes a statement."""

    def compute(dest: str, op: str, left: str, right: str, number: str, name: str) -> Fields:
        code, first = (OP_NAMED[op], variable(left)) if op else (Op.MOVE, NONE)
        if right:
            return code, variable(dest), first, variable(right), None, ()
        return code, variable(dest), first, NONE, name or int(number), ()

    return {
        "MOVE {variable} (?:{operator} {variable} )?{simple}": compute,
        "NOOP": lambda: (Op.NOOP, NONE, NONE, NONE, None, ()),
        "HLOAD {variable} {variable} {number}": lambda dest, base, offset: (
            (Op.HLOAD, variable(dest), variable(base), NONE, int(offset), ())
        ),
        "CJUMP {variable} {label}": lambda condition, label: (
            (Op.CJUMP, NONE, variable(condition), NONE, label, ())
        ),
        "JUMP {label}": lambda label: (Op.JUMP, NONE, NONE, NONE, label, ()),
        "HSTORE {variable} {number} {variable}": lambda base, offset, value: (
            (Op.HSTORE, NONE, variable(base), variable(value), int(offset), ())
        ),
        "ERROR": lambda: (Op.ERROR, NONE, NONE, NONE, None, ()),
        "PRINT {simple}": lambda *value: (
            (Op.PRINT, NONE, NONE, *_simple(variable, *value), ())
        ),
        "MOVE {variable} HALLOCATE {simple}": lambda dest, *size: (
            (Op.HALLOCATE, variable(dest), NONE, *_simple(variable, *size), ())
        ),
    }  # fmt: skip


def _simple(
    variable: Callable[[str], int], right: str, number: str, name: str
) -> tuple[int, int | str | None]:
    return (variable(right), None) if right else (NONE, name or int(number))


def _spiglet_call(dest: str, right: str, number: str, name: str, arguments: str) -> Fields:
    args = tuple(map(int, arguments.split()[1::2]))
    return Op.CALL, int(dest), NONE, *_simple(int, right, number, name), args


def _spiglet_forms() -> dict[str, Build]:
    call = r"MOVE {variable} CALL {simple}{space}\({space}{temps}\)"
    return {**_common_forms(int), call: _spiglet_call}


def _kanga_forms() -> dict[str, Build]:
    register = REGISTER.__getitem__
    return {
        **_common_forms(register),
        "ALOAD {variable} SPILLEDARG {number}": lambda dest, slot: (
            (Op.ALOAD, register(dest), NONE, FIRST_SLOT + int(slot), None, ())
        ),
        "ASTORE SPILLEDARG {number} {variable}": lambda slot, value: (
            (Op.ASTORE, FIRST_SLOT + int(slot), NONE, register(value), None, ())
        ),
        "PASSARG {ordinal} {variable}": lambda index, value: (
            (Op.PASSARG, NONE, NONE, register(value), int(index), ())
        ),
        "CALL {simple}": lambda *callee: (
            (Op.CALL, NONE, NONE, *_simple(register, *callee), ())
        ),
    }  # fmt: skip


class Shortcut:
    def __init__(self, forms: dict[str, Build], variable: str, reserved: str) -> None:
        label = rf"(?!(?:{reserved})\b)([A-Za-z_$][A-Za-z0-9_$]*)"
        pieces = {
            "variable": variable,
            "number": f"({_DIGITS})",
            "ordinal": "([1-9][0-9]{0,8})",
            "label": label,
            "simple": f"(?:{variable}|({_DIGITS})|{label})",
            "operator": f"({'|'.join(words.OPERATOR_WORDS)})",
            "space": f"{_SPACE}*",
            "temps": rf"((?:TEMP{_GAP}{_DIGITS}(?:{_GAP}|(?=\)))){{0,99}})",
        }
        # An empty group closes each form, so that a match's `lastindex` says which form it is.
        self._forms: dict[int | None, tuple[Build, tuple[int, ...]]] = {}
        alternatives, last_group = "", 0
        for form, build in forms.items():
            regex = form.replace(" ", _GAP).format_map(pieces)
            first_group = last_group + 1
            last_group = first_group + len(re.findall(r"(?<!\\)\((?!\?)", regex))
            self._forms[last_group] = build, tuple(range(first_group, last_group))
            alternatives += f"{regex}()|"
        self._label_group = last_group + 1
        self._match = re.compile(f"(?:{alternatives}{label}){_STATEMENT_END}").match

    def read(self, text: str, offset: int) -> Run:
        """The plainly written statements and labels that start at `offset`; perhaps none."""
        statements: list[Fields] = []
        offsets, labels = [], []
        match, forms, label_group = self._match, self._forms, self._label_group
        for _ in range(_LONGEST_RUN):
            found = match(text, offset)
            if found is None:
                break
            if found.lastindex == label_group:
                labels.append((found[label_group], len(statements), offset))
            else:
                build, groups = forms[found.lastindex]
                captured = found.group(*groups) if len(groups) > 1 else map(found.group, groups)
                statements.append(build(*captured))
                offsets.append(offset)
            offset = found.end()
        return Run(statements, offsets, labels, offset)


@cache
def shortcut_for(kanga: bool) -> Shortcut:
    # Any word of capitals alone might be a keyword, and is left to the ordinary tokens.
    if kanga:
        return Shortcut(_kanga_forms(), "(a[0-3]|s[0-7]|t[0-9]|v[01])", "[A-Z]+|[astv][0-9]")
    return Shortcut(_spiglet_forms(), f"TEMP{_GAP}({_DIGITS})", "[A-Z]+")
