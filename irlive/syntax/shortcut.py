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
from itertools import islice
from typing import NamedTuple

from irlive import limits
from irlive.ir import NONE, OP_NAMED, Fields, Literal, Op, Statement
from irlive.machine import FIRST_SLOT, REGISTER
from irlive.syntax import words

_LONGEST_RUN = 4096  # statements wait as tuples until their run is stored, so keep runs short

_SPACE = r"[ \t\n]"
_GAP = rf"{_SPACE}+"
_COMMENT = rf"/(?:/[^\n]*|\*[^*]*\*/){_SPACE}*"
_WORD_END = rf"(?:{_GAP}|(?=/))"
_DIGITS = rf"[0-9]{{1,{limits.NUMBER_DIGITS}}}"

Texts = tuple[str, ...]  # what a form captured, in order; {simple} is a variable, number and label
Build = Callable[[Texts], Fields]


class Run(NamedTuple):
    statements: list[Fields]
    offsets: list[int]
    labels: list[tuple[str, int, int]]  # name, index of the statement it stands before, offset
    end: int


def _common_forms(variable: Callable[[str], int]) -> dict[str, Build]:
    """Statement forms, commonest first, and how their captured texts become a statement.

    An optional part is written `(?:x|)`, which `re` matches much faster than `(?:x)?`.
    """

    def compute(texts: Texts) -> Fields:
        dest, op, left, right, number, name = texts
        code, first = (OP_NAMED[op], variable(left)) if op else (Op.MOVE, NONE)
        if right:
            return code, variable(dest), first, variable(right), None, ()
        return code, variable(dest), first, NONE, name or int(number), ()

    noop, error = Statement(Op.NOOP), Statement(Op.ERROR)
    return {
        "MOVE {variable} (?:{operator} {variable} |){simple}": compute,
        "NOOP": lambda _: noop,
        "HLOAD {variable} {variable} {number}": lambda t: (
            (Op.HLOAD, variable(t[0]), variable(t[1]), NONE, int(t[2]), ())
        ),
        "CJUMP {variable} {label}": lambda t: (Op.CJUMP, NONE, variable(t[0]), NONE, t[1], ()),
        "JUMP {label}": lambda t: (Op.JUMP, NONE, NONE, NONE, t[0], ()),
        "HSTORE {variable} {number} {variable}": lambda t: (
            (Op.HSTORE, NONE, variable(t[0]), variable(t[2]), int(t[1]), ())
        ),
        "ERROR": lambda _: error,
        "PRINT {simple}": lambda t: (Op.PRINT, NONE, NONE, *_simple(variable, t), ()),
        "MOVE {variable} HALLOCATE {simple}": lambda t: (
            (Op.HALLOCATE, variable(t[0]), NONE, *_simple(variable, t[1:]), ())
        ),
    }  # fmt: skip


def _simple(variable: Callable[[str], int], texts: Texts) -> tuple[int, Literal]:
    right, number, name = texts[:3]
    return (variable(right), None) if right else (NONE, name or int(number))


def _spiglet_call(texts: Texts) -> Fields:
    args = tuple(map(int, texts[4].split()[1::2]))
    return Op.CALL, int(texts[0]), NONE, *_simple(int, texts[1:]), args


def _spiglet_forms() -> dict[str, Build]:
    call = r"MOVE {variable} CALL {simple}{space}\({space}{temps}\)"
    return {**_common_forms(int), call: _spiglet_call}


def _kanga_forms() -> dict[str, Build]:
    register = REGISTER.__getitem__
    return {
        **_common_forms(register),
        "ALOAD {variable} SPILLEDARG {number}": lambda t: (
            (Op.ALOAD, register(t[0]), NONE, FIRST_SLOT + int(t[1]), None, ())
        ),
        "ASTORE SPILLEDARG {number} {variable}": lambda t: (
            (Op.ASTORE, FIRST_SLOT + int(t[0]), NONE, register(t[1]), None, ())
        ),
        "PASSARG {ordinal} {variable}": lambda t: (
            (Op.PASSARG, NONE, NONE, register(t[1]), int(t[0]), ())
        ),
        "CALL {simple}": lambda t: (Op.CALL, NONE, NONE, *_simple(register, t), ()),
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
        closed_by: dict[int, tuple[Build, tuple[int, ...]]] = {}
        alternatives, last_group = "", 0
        for form, build in forms.items():
            regex = form.replace(" ", _GAP).format_map(pieces)
            first_group = last_group + 1
            last_group = first_group + len(re.findall(r"(?<!\\)\((?!\?)", regex))
            groups = tuple(range(first_group, last_group))
            # Asked for fewer than two groups, a match would not give a tuple.
            closed_by[last_group] = build, groups + (last_group,) * (2 - len(groups))
            alternatives += f"{regex}()|"
        self._label_group = last_group + 1
        self._forms = [closed_by.get(group) for group in range(self._label_group + 1)]
        # The empty alternative matches where nothing else does, so that no text is skipped.
        self._pattern = re.compile(f"(?:{alternatives}{label}){_WORD_END}|{_COMMENT}|")

    def read(self, text: str, offset: int) -> Run:
        """The plainly written statements and labels that start at `offset`; perhaps none."""
        statements: list[Fields] = []
        offsets, labels = [], []
        forms, label_group = self._forms, self._label_group
        for found in islice(self._pattern.finditer(text, offset), _LONGEST_RUN):
            if form := forms[found.lastindex or 0]:
                build, groups = form
                statements.append(build(found.group(*groups)))
                offsets.append(found.start())
            elif found.lastindex == label_group:
                labels.append((found[label_group], len(statements), found.start()))
            elif not found[0]:
                break
        return Run(statements, offsets, labels, found.end())


@cache
def shortcut_for(kanga: bool) -> Shortcut:
    # Any word of capitals alone might be a keyword, and is left to the ordinary tokens.
    if kanga:
        return Shortcut(_kanga_forms(), "(a[0-3]|s[0-7]|t[0-9]|v[01])", "[A-Z]+|[astv][0-9]")
    return Shortcut(_spiglet_forms(), f"TEMP{_GAP}({_DIGITS})", "[A-Z]+")
