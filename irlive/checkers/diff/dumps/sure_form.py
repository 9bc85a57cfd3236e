"""Reads the rows of the form that is always read, such as `3: in=[1, 2] out=[2]`.

A faulty pass may put other things than temps in a set: a name, a label, `null` or -1. Such a *word*
is judged as a variable that is never live.
"""

import re
from functools import lru_cache, partial
from typing import Final

from irlive.base.source import Source
from irlive.checkers.diff.dumps.dump import IN, OUT, DumpItem, Heading, LiveSet
from irlive.checkers.mutations import word_variable
from irlive.ir.packed import Unit
from irlive.ir.variable_names import read_variables

SURE_FORM: Final = """\
    This form is always read: a procedure's name, then a line for each
    statement, from 0. In Java, where in and out are sets of temps:
        System.out.println(name);
        System.out.println(pos + ": in=" + in + " out=" + out);
"""
_SET = r"\[[^=]*\]|\{[^=]*\}|set\(\)"
_ROW = re.compile(rf"\s*([0-9]{{1,18}}): in=({_SET}) out=({_SET})\s*")


class SureRows:
    def __init__(self, source: Source, unit: Unit) -> None:
        self.items: list[DumpItem] = []
        self._source = source
        names = set(unit.procedures).union(*(each.labels for each in unit.procedures.values()))
        self._members = lru_cache(maxsize=1 << 14)(partial(_members, names, unit.is_kanga))

    def take(self, line: str, offset: int, heading: Heading) -> bool:
        if row := _ROW.fullmatch(line):
            sets = {IN: self._set(row[2], IN, offset), OUT: self._set(row[3], OUT, offset)}
            self.items.append(DumpItem(offset, heading, int(row[1]), sets))
        return bool(row)

    def _set(self, text: str, side: str, offset: int) -> LiveSet:
        items = text.removeprefix("set")[1:-1].split(",")
        try:
            return frozenset[int]().union(*map(self._members, items))
        except ValueError as error:
            raise self._source.error(offset, f"in this {side} set: {error}") from None


def _members(names: set[str], kanga: bool, item: str) -> LiveSet:
    """Raises ValueError for a word such as `Temp@1b6d`, which may be a temp in another spelling."""
    word = item.strip(" \t\n'\"")
    is_name = word in names and not re.fullmatch("(?i)(?:t|temp)_?[0-9]+", word)
    if is_name or re.fullmatch(r"-[0-9]+|[^\W0-9]+", word):
        return frozenset([word_variable(word)])
    return read_variables(word, kanga)
