"""Holds a dump to one rule: each number in its rows is read, or is known to be something else.

The readers say which text they have read. That is cut out, and so are statements, successors and
the like. A number that is left may be a member of a set, so then nothing is judged.
"""

import re
from bisect import bisect_left
from operator import attrgetter

from irlive.base.source import Source
from irlive.base.wording import quote
from irlive.checkers.diff.dumps.dump import IN, OUT, ROWS, Dump, DumpItem
from irlive.checkers.diff.dumps.terms import KEYWORDS
from irlive.ir.packed import Unit

_READ = "\0"  # stands for each character that was read
_MEMBER = r"(?<![\w$])(?:te?mp[ _]*|[astv])?[0-9]+\b"
# The words before a list of things that are not live, and those before one such number.
_LISTS = (
    "succ|pre|next|edge|nbh|neighb|jump|target|def|use|gen|kill|dead|label|stm|statem|code|text"
)
_NUMBERS = "line|col|pos|node|block|instr|index|id|row|n|round|iter|pass|size|count|max|arg|param"
_OF_OTHER_COLUMNS = re.compile(
    rf"{_LISTS}|(?:{_NUMBERS})$|number$|column|proc|file|loop|pressure|type|$"
)
_TO_THE_NEXT_LABEL = r"(?:(?!\b[a-z_]{1,30} ?[:=])[^\0\n])*"
_SOMETHING_ELSE = re.compile(
    rf"(?i)\b(?:{'|'.join(KEYWORDS)})\b[^\0\n\[{{|;:=]*"
    rf"|\b(?:{_LISTS})[a-z]*(?: [a-z]+)? *(?:[\[(][0-9]+[\])] *)?[:=]?{_TO_THE_NEXT_LABEL}"
    rf"|\b(?:{_NUMBERS})(?:s|ations?)?\b[ #:=]*-?[0-9]+"
    r"|\b[0-9]+ (?:round|iteration|passe|statement|block|temp|procedure)s\b"
)
_HEADER = re.compile(r"([^\W\d][\w$]*)(?: *\[ *[0-9]+ *\])*")
_NUMBERED = re.compile(r"[^\w\0]*(?:[a-z]+[^\w\0]+)?(?:([0-9]+)[:.)]|([0-9]+))", re.IGNORECASE)
_HINT = "print in and out for each row, and give any other numbers a label such as 'succ:'"


def refuse_stray_numbers(table: Source, dump: Dump, unit: Unit, *, is_complete: bool) -> None:
    """`is_complete` says that the chosen reading lacks no position and no temp."""
    rows = [item for item in dump.items if ROWS in item.forms()]
    for column, offset in dump.other_columns.items():
        if not _OF_OTHER_COLUMNS.match(column):
            raise table.error(offset, f"it is not clear what the column {quote(column)} has", _HINT)
    # A set that is lacking may be anywhere. If none is, only the rows can hide a member.
    has_both_sides = {side for row in rows for side in row.sets} >= {IN, OUT}
    lacks_a_set = bool(rows) and not (is_complete and has_both_sides)
    text, follows_a_set = _unread(table.text, dump), False
    rows.sort(key=attrgetter("offset"))
    for line in re.finditer(r"(?m)^.*[\w\0].*", text):
        if re.search("[0-9]", line[0]):
            index = bisect_left(rows, line.start(), key=attrgetter("offset"))
            around = rows[max(0, index - 1) : index + 1]
            is_among_rows = len(around) == 2 and around[0].heading == around[1].heading
            is_bare = not re.search(r"(?i)\b(?!te?mp|t[0-9])[a-z]", line[0])
            may_be_a_row = is_bare and (is_among_rows or follows_a_set or not is_complete)
            if lacks_a_set or may_be_a_row or _READ in line[0]:
                _account_for(table, line, around, unit)
        follows_a_set = line[0].rstrip(" \t,;").endswith(_READ)


def _unread(text: str, dump: Dump) -> str:
    pieces, done = list[str](), 0
    for start, end in sorted([*dump.read, *(span for item in dump.items for span in item.read)]):
        if end > (start := max(start, done)):
            pieces += text[done:start], _READ * (end - start)
            done = end
    return "".join(pieces) + text[done:]


def _account_for(table: Source, line: re.Match[str], around: list[DumpItem], unit: Unit) -> None:
    def blank(found: re.Match[str]) -> str:
        return " " * len(found[0])

    rest = _HEADER.sub(lambda each: blank(each) if each[1] in unit.procedures else each[0], line[0])
    rest = _SOMETHING_ELSE.sub(blank, rest)
    # A line may start with a heading's number, or with the number of its own row or the next.
    start = 0
    if lead := _NUMBERED.match(rest):
        is_of_a_row = any(str(row.number) == lead[2] for row in around)
        start = lead.end() if lead[1] or is_of_a_row else 0
    if stray := re.compile(_MEMBER, re.IGNORECASE).search(rest, start):
        message = f"it is not clear what {quote(stray[0])} stands for here"
        raise table.error(line.start() + stray.start(), message, _HINT)
