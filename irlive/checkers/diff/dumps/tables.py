"""Reads a table: its header, and then rows whose cells are delimited or lined up.

These all are headers:

    procedure,pos,in,out
    | # | live in | live out |
    Line   Instruction   Before   After

For delimited cells the csv module will not do: its limit on a cell is global, and it splits an
unquoted [2, 5]. Other cells line up with the left or the right edges of their headings:

    line  in      out            line      in    out
    3     1 2     2 5               3     1 2    2 5
"""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import pairwise, zip_longest
from typing import Final, NamedTuple

from irlive.base.source import Source
from irlive.base.wording import by_columns, quote
from irlive.checkers.diff.dumps.dump import (
    IN,
    LIVE,
    OUT,
    PLACING,
    SIDE_WORDS,
    Dump,
    DumpItem,
    Heading,
    LiveSet,
    side_named,
)
from irlive.checkers.diff.dumps.terms import KEYWORDS
from irlive.ir.packed import MAIN, Unit
from irlive.ir.variable_names import NUMBER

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
OUR_NUMBERS: Final = ("block", "pos", "line", "column", "loopdepth", "pressure", "params")
_OUR_TEXTS = ("label", "statement", "op", "dest", "args", "procedure", "file")
OUR_COLUMNS: Final = {*OUR_NUMBERS, *SIDE_WORDS, *_OUR_TEXTS, "succ", "dies", "across"}
_NAMES_A_COLUMN = re.compile(r"(?i)in|out|live|statement|before|after|def|use")
_HEADING = re.compile(r"(?i)(?:live (?=in\b|out\b))?\S+(?: (?:sets?|temps|vars|variables)\b)?")
_DATA = re.compile(r'[0-9]"?[,}]|[\[{]')  # what no header has

KEY: Final = re.compile(rf"(?:[A-Za-z]{{1,5}} ?)?{NUMBER}[:.]?")  # such as `3`, `B3` or `Node 3:`
_TWO_ENDS = re.compile(r"[0-9]+[-,][0-9]+")  # of a block
_OUR_SET = re.compile(r"(?:(?:TEMP |SPILLEDARG |[astv])[0-9]+(?:, ?|$))*")
_FORMS = {",": "CSV", ";": "CSV", "\t": "TSV", "|": "a table", ALIGNED: "a table"}

Record = dict[str, str]  # a row's cells, by the names of their columns

# A line such as `{3=s0}`, `TEMP 3 (2,7)` or `in: 1, 2` ends the table.
_ANOTHER_FORM = re.compile(r"(?i)\{.*=|te?mp ?\d+ *[(\[]|[a-z]+: ")

_RULED_LINE = re.compile(r"(?=.*--)[-=+ ]*$")
_LABELLED_SET = re.compile(r"(?i)\b(?:in|out)\s*[:=]")
_SET_START = r"""[-\u2205\[({'"0-9]|[tT][0-9]|TEMP"""
_STATEMENT_START = rf"(?:\w+ +)?(?:{'|'.join(KEYWORDS)})\b"
_CELL_BETWEEN_GAPS = re.compile(r"\[[^\]]*\]|\{[^}]*\}|[^\s\[{]+(?: [^\s\[{]+)*")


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


class RawRow(NamedTuple):
    offset: int
    heading: Heading
    parts: list[str]  # its cells, or in an aligned table its lines


class ColumnTable(ABC):
    is_ours = False

    def __init__(self, source: Source, offset: int, header: TableHeader) -> None:
        self.source, self.header, self.rows = source, header, list[RawRow]()
        self.end = source.text.find("\n", offset)  # of the last line that was taken
        names = header.names
        if repeated := [name for name, count in Counter(names).items() if name and count > 1]:
            raise source.error(offset, f"the table has two columns named {quote(repeated[0])}")
        keys = names[:2] if header.delimiter == ALIGNED and not self.is_ours else names
        self.key = next((name for name in NUMBER_COLUMNS if name in keys), None)

    @abstractmethod
    def take(self, offset: int, heading: Heading) -> bool:
        """Take the line at `offset`, and move `end` past it, if it belongs to this table."""

    @abstractmethod
    def records(self) -> list[Record]: ...

    def file_of(self, row: RawRow) -> str:
        return row.heading.file

    def finish(self, dump: Dump, unit: Unit, read_set: Callable[[str], LiveSet]) -> None:
        records = self.records()
        dump.form, dump.says, key = _FORMS[self.header.delimiter], self.key, self.key
        if all(_TWO_ENDS.fullmatch(each.get("pos", "")) for each in records):
            dump.says, key = "block", "block"
        elif key == "line" and (unit.dialect == "piglet" or unit.shared_lines):
            lines = [each[key] for each in records]
            if len(set(lines)) < len(lines):  # a row is then a statement, and not a line
                dump.says = key = None
        may_be_ours = self._may_be_ours(records)
        dump.has_statements = "statement" in self.header.names
        for (offset, heading, _), record in zip(self.rows, records, strict=True):
            if (name := record.get("procedure", heading.name)) == "":
                raise self.source.error(offset, "this row names no procedure")
            name = MAIN if name == "main" and name not in unit.procedures else name
            is_blank = self.header.delimiter == ALIGNED and not any(map(record.get, SIDE_WORDS))
            if is_blank and name and name not in unit.procedures:
                continue  # it is some other line, such as `Round 2`
            dump.items.append(item := DumpItem(offset, heading._replace(name=name), None))
            item.own_cells = _own_cells(record) if may_be_ours else None
            for column, cell in record.items():
                try:
                    if column in SIDE_WORDS:
                        item.sets[column] = read_set(cell)
                    elif column == key:
                        item.number = _number_in(cell)
                    elif column not in dump.other_columns and _may_have_a_set(column, cell):
                        dump.other_columns[column] = offset
                except ValueError as error:
                    raise self._bad_cell(offset, column, cell, error) from None

    def _may_be_ours(self, records: list[Record]) -> bool:
        """A table with no heading for its file must spell its sets as irlive's CSV does."""
        if not OUR_COLUMNS.issuperset(filter(None, self.header.names)):
            return False
        sets = (record.get(side, "") for record in records for side in (IN, OUT))
        return bool(self.rows[0].heading.file) or all(map(_OUR_SET.fullmatch, sets))

    def _bad_cell(self, row: int, column: str, cell: str, error: ValueError) -> Exception:
        source, hint = self.source, None
        at = source.text.find(cell, row, source.line_offset(source.line(row) + 1))
        if column in SIDE_WORDS and re.fullmatch(r"[0-9][0-9.,/:E+-]+", cell):
            hint = "a spreadsheet may have taken the set for a number or a date"
        return source.error(max(at, row), f"in column '{column}': {error}", hint)


def _own_cells(record: Record) -> dict[str, int]:
    """Of a block's two positions, take the first."""
    numbers = {column: re.match(NUMBER, record.get(column, "")) for column in PLACING}
    return {column: int(number[1]) for column, number in numbers.items() if number}


def _may_have_a_set(column: str, cell: str) -> bool:
    if column in OUR_COLUMNS or column == "pred":
        return False
    is_a_row_number = column in ("", "number") and KEY.fullmatch(cell)
    return not is_a_row_number and bool(re.search("[0-9]", cell))


def _number_in(cell: str) -> int:
    if number := KEY.fullmatch(cell):
        return int(number[1])
    raise ValueError(f"expected a position, found {quote(cell)}")


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    mark, in_brackets = re.escape(delimiter), r'\[[^\[\]\n"]*\]|\{[^{}\n"]*\}'
    quoted = r'"(?P<quoted>(?:[^"]|"")*)" *'
    bare = rf'(?![" ])(?P<bare>(?:{in_brackets}|\\\||[^{mark}\n])*)'
    return re.compile(rf" *(?:{quoted}|{bare})(?P<after>{mark}|\n|\Z)")


class DelimitedTable(ColumnTable):
    def take(self, offset: int, heading: Heading) -> bool:
        names, (cells, end) = self.header.names, self._cells_at(offset)
        text = "".join(cells)
        is_other = _ANOTHER_FORM.match(cells[0]) and names[0] != "statement"
        if is_other or (len(cells) == 1 < len(names) and not text.isdecimal()):
            return False
        if any(cells[len(names) :]):
            message = f"this row has {len(cells)} cells, but the header has {len(names)}"
            hint = "put a set that has commas in brackets or double quotes"
            raise self.source.error(offset, message, hint)
        has_dashes = any("--" in cell for cell in cells)  # a single dash may be an empty set
        is_rule = set(text) <= set("-=:") and (has_dashes or self.key or "procedure" in names)
        if not is_rule and list(map(column_name, cells)) != names:
            self.rows.append(RawRow(offset, heading, cells[: len(names)]))
        self.end = end
        return True

    def _cells_at(self, offset: int) -> tuple[list[str], int]:
        pattern, cells, end = _cell_pattern(self.header.delimiter), [], offset
        while found := pattern.match(self.source.text, end):
            cells.append((found["bare"] or (found["quoted"] or "").replace('""', '"')).strip())
            end = found.end()
            if found["after"] != self.header.delimiter:
                return cells, end
        raise self.source.error(offset, "this row's quoting is broken")

    def records(self) -> list[Record]:
        return list(map(self._record, self.rows))

    def file_of(self, row: RawRow) -> str:
        return self._record(row).get("file") or row.heading.file

    def _record(self, row: RawRow) -> Record:
        return dict(zip_longest(self.header.names, row.parts, fillvalue=""))


class AlignedTable(ColumnTable):
    def take(self, offset: int, heading: Heading) -> bool:
        end = self.source.text.find("\n", offset)
        line = self.source.text[offset : None if end < 0 else end]
        if not (_RULED_LINE.match(line) or self.take_line(line, offset, heading)):
            return False
        self.end = offset + len(line)
        return True

    def take_line(self, line: str, offset: int, heading: Heading) -> bool:
        if is_row := self._starts_a_row(line) and not _LABELLED_SET.search(line):
            self.rows.append(RawRow(offset, heading, [line]))
        return is_row

    def _starts_a_row(self, line: str) -> bool:
        _, names, spans = self.header
        name = r"(?:[^\W\d][\w$]* +)?" if names[0] == "procedure" else ""
        if not self.key:
            set_start = rf"{name}(?<!\w )(?:{_SET_START})"
            return bool(re.match(rf"\s*(?:{_STATEMENT_START}|{set_start})", line))
        if self.key != names[-1]:
            next_column, _ = spans[names.index(self.key) + 1]
            line = line[: next_column + 1]
        return bool(re.match(rf"\s*{name}[A-Za-z]{{0,2}}[0-9]+\b", line))

    def records(self) -> list[Record]:
        """Cut the rows at the edges that all keep to. If that is not clear, cut at wide gaps."""
        by_left = [self.cut(row.parts, at_left=True) for row in self.rows]
        by_right = [self.cut(row.parts, at_left=False) for row in self.rows]
        whole = [records for records in (by_left, by_right) if all(records)]
        if whole and (whole[0] == whole[-1] or self.key == "pos"):
            return whole[0]
        return list(map(self._cut_at_gaps, self.rows))

    def _cut_at_gaps(self, row: RawRow) -> Record:
        cells = _CELL_BETWEEN_GAPS.findall(row.parts[0])
        if row.parts[1:] or len(cells) != len(self.header.names):
            message = "it is not clear which column each part of this row is in"
            raise self.source.error(row.offset, message)
        return dict(zip(self.header.names, cells, strict=True))

    def cut(self, lines: list[str], *, at_left: bool) -> Record:
        """Cut one row at one edge of the headings. Return nothing unless each set lines up."""
        _, names, spans = self.header
        edges = [start for start, _ in spans[1:]] if at_left else [stop for _, stop in spans[:-1]]
        lines, record = list(map(by_columns, lines)), {}
        end = max(map(len, lines)) + 1
        for name, span, bounds in zip(names, spans, pairwise([0, *edges, end]), strict=True):
            parts = [line[slice(*bounds)] for line in lines]
            flush = span[0] if at_left else span[1] - 1
            is_flush = lines[0][flush : flush + 1].strip() or not parts[0].strip()
            if name in SIDE_WORDS and (not is_flush or _splits_a_word(lines, bounds)):
                return {}
            if name in SIDE_WORDS and _runs_on(lines[0], bounds[1] if at_left else bounds[0]):
                return {}
            record[name] = " ".join(parts).strip()
        if names[0] == "pos":
            record["pos"] = lines[0].split()[0]
        return record if not self.key or KEY.fullmatch(record[self.key]) else {}


def _splits_a_word(lines: list[str], cuts: tuple[int, int]) -> bool:
    return any(re.fullmatch(r"\S\S", line[at - 1 : at + 1]) for line in lines for at in cuts)


def _runs_on(line: str, cut: int) -> bool:
    """Tell whether a cut is at a single space between numbers, where a long set may go on."""
    near = re.compile("[0-9][,;]? [0-9tT]").finditer(line, max(0, cut - 3), cut + 2)
    return any(each.start() < cut < each.end() for each in near)
