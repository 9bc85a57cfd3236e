"""Tells whether a line is the header of a table, and names its columns. These all are:

procedure,pos,in,out
| # | live in | live out |
Line   Instruction   Before   After
"""

import re
from functools import lru_cache
from typing import Final, NamedTuple

from irlive.checkers.diff.dumps.dump import IN, LIVE, OUT, SIDE_WORDS, side_named

ALIGNED: Final = " "  # stands for the delimiter of a table that has none
NUMBER_COLUMNS: Final = ("pos", "line", "block", "number")  # the first that a table has is its key
_SYNONYMS = {
    **dict.fromkeys(["proc", "function", "func", "method", "scope"], "procedure"),
    **dict.fromkeys(["#", "n", "i", "no", "id", "idx", "index", "node", "instr", "row"], "number"),
    **dict.fromkeys(["stmt", "instruction", "code", "text"], "statement"),
    **{
        "labels": "label",
        "position": "pos",
        "lineno": "line",
        "bb": "block",
        "basicblock": "block",
    },
}
_KNOWN = {*_SYNONYMS.values(), *SIDE_WORDS, "succ", "label"}
OUR_NUMBERS: Final = ("block", "pos", "line", "column", "loopdepth")
OUR_COLUMNS: Final = {*OUR_NUMBERS, *SIDE_WORDS, "label", "statement", "succ", "procedure", "file"}
_NAMES_A_COLUMN = re.compile(r"(?i)in|out|live|statement|before|after|def|use")
_HEADING = re.compile(r"(?i)(?:live (?=in\b|out\b))?\S+(?: (?:sets?|temps|vars|variables)\b)?")
_DATA = re.compile(r'[0-9]"?[,}]|[\[{]')  # what no header has


class TableHeader(NamedTuple):
    delimiter: str
    names: list[str]
    spans: list[tuple[int, int]]  # of the headings of aligned columns

    def is_ours(self) -> bool:
        return self.delimiter == ALIGNED and self.names[0] == "pos" and "statement" in self.names


def header_of(line: str, *, is_ours: bool = False) -> TableHeader | None:
    """Any choice of irlive's columns will do. `is_ours` says that irlive's headings came before."""
    if not (is_ours or _NAMES_A_COLUMN.search(line)) or _DATA.search(line):
        return None
    words = list(_HEADING.finditer(line))
    has_values = re.search(r"[=:]|\b[0-9]+\b", line)
    for delimiter in "\t,;|" + ALIGNED:
        cells = [word[0] for word in words] if delimiter == ALIGNED else line.split(delimiter)
        names = list(map(column_name, cells))
        header = TableHeader(delimiter, names, [word.span() for word in words])
        has_our_names = any(names) and OUR_COLUMNS.issuperset(filter(None, names))
        is_our_layout = delimiter in (ALIGNED, "|") if is_ours else delimiter != ALIGNED
        if has_our_names and is_our_layout and (names[1:] or delimiter == ALIGNED):
            return header
        has_key = not {"procedure", "statement", *NUMBER_COLUMNS}.isdisjoint(names)
        has_sets = not {IN, OUT, LIVE}.isdisjoint(names) and (has_key or {IN, OUT} <= set(names))
        is_prose = delimiter == ALIGNED and 2 * sum(name in _KNOWN for name in names) <= len(names)
        if not is_prose and (header.is_ours() or (has_sets and ("pos" in names or not has_values))):
            return header
    return None


@lru_cache(maxsize=1024)
def column_name(cell: str) -> str:
    name = re.sub(r'[\s_*"`().-]', "", cell.lower())
    return side_named(name) or _SYNONYMS.get(name, name)
