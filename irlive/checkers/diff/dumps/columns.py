"""Reads a table that has a header: CSV, TSV, Markdown, or aligned columns."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import chain, pairwise, repeat
from typing import NamedTuple

from irlive.base.source import Source
from irlive.base.wording import by_columns, quote
from irlive.checkers.diff.dumps.dump import (
    IN,
    LIVE,
    OUT,
    SIDE_WORDS,
    Dump,
    DumpItem,
    Heading,
    LiveSet,
    side_named,
)
from irlive.checkers.diff.dumps.own_text import (
    cells_out_of_line,
    fill_shared_sets,
    named_sets,
    spelt_out,
    split_off_sets,
)
from irlive.checkers.diff.dumps.terms import KEYWORDS
from irlive.ir.packed import Unit
from irlive.ir.variable_names import NUMBER

_ALIGNED = " "
_NUMBERS = ("pos", "line", "block", "number")  # the first that a table has is its key
_SYNONYMS = {
    **dict.fromkeys(["proc", "function", "func", "method", "scope"], "procedure"),
    **dict.fromkeys(["#", "n", "i", "no", "id", "idx", "index", "node", "instr", "row"], "number"),
    **dict.fromkeys(["stmt", "instruction", "code", "text"], "statement"),
    **{"position": "pos", "lineno": "line", "bb": "block", "basicblock": "block"},
}
_KNOWN = {*_SYNONYMS.values(), *SIDE_WORDS, "succ", "label"}
_FORMS = {",": "CSV", ";": "CSV", "\t": "TSV", "|": "a table", _ALIGNED: "a table"}
_KEY = rf"(?:[A-Za-z]{{1,5}} ?)?{NUMBER}[:.]?"
_NAMES_A_COLUMN = re.compile(r"(?i)in|out|live|statement|before|after")
_DATA = re.compile(r'[0-9]"?[,}]|[\[{]')  # what no header has
_ANOTHER_FORM = re.compile(r"(?i)\{.*=|te?mp ?\d+ *[(\[]|[a-z]+: ")
_SET_START = r"""[-\u2205\[({'"0-9]|[tT][0-9]|TEMP"""
_NO_ROW = re.compile(r" +[0-9]+ +> | +>( |$)|[-=+ ]*--[-=+ ]*$")  # quoted Piglet, or a ruled line


class TableHeader(NamedTuple):
    delimiter: str
    names: list[str]
    spans: list[tuple[int, int]]  # of aligned columns

    def is_ours(self) -> bool:
        return self.names[0] == "pos" and "statement" in self.names


def header_of(line: str) -> TableHeader | None:
    """Return the columns that this line names, if it is a table's header."""
    if not _NAMES_A_COLUMN.search(line) or _DATA.search(line):
        return None
    words = list(re.finditer(r"(?i)live (?:in|out)\b|\S+", line))
    has_values = re.search(r"[=:]|\b[0-9]+\b", line)
    for delimiter in "\t,;|" + _ALIGNED:
        cells = [word[0] for word in words] if delimiter == _ALIGNED else line.split(delimiter)
        names = list(map(_column_name, cells))
        is_stacked = delimiter == _ALIGNED and names[:3] == ["pos", "line", "statement"]
        has_key = not {"procedure", "statement", *_NUMBERS}.isdisjoint(names)
        has_sets = not {IN, OUT, LIVE}.isdisjoint(names) and (has_key or {IN, OUT} <= set(names))
        is_prose = delimiter == _ALIGNED and 2 * sum(name in _KNOWN for name in names) <= len(names)
        if is_stacked or (has_sets and ("pos" in names or not has_values) and not is_prose):
            return TableHeader(delimiter, names, [word.span() for word in words])
    return None


@lru_cache(maxsize=1024)
def _column_name(cell: str) -> str:
    name = re.sub(r'[\s_*"`.-]', "", cell.lower())
    return side_named(name) or _SYNONYMS.get(name, name)


class _RawRow(NamedTuple):
    offset: int
    heading: Heading
    parts: list[str]  # its cells, or in an aligned table its lines


class ColumnTable:
    """Collects the lines under one header, and then reads them as rows."""

    def __init__(
        self, source: Source, offset: int, header: TableHeader, read_set: Callable[[str], LiveSet]
    ):
        self._source, self._header, self._read_set = source, header, read_set
        self._rows: list[_RawRow] = []
        names, mark = header.names, re.escape(header.delimiter)
        if repeated := [name for name in ("procedure", "pos", IN, OUT) if names.count(name) > 1]:
            raise source.error(offset, f"the table has two columns named {quote(repeated[0])}")
        keys = names[:2] if header.delimiter == _ALIGNED else names
        self._key = next((name for name in _NUMBERS if name in keys), None)
        # Not the csv module: its limit on a cell is global, and it splits an unquoted [1, 2].
        bare = rf"""(?:\[[^\[\]\n"]*\]|\{{[^{{}}\n"]*\}}|\\\||[^{mark}\n])*"""
        self._cell = re.compile(rf""" *(?:"((?:[^"]|"")*)" *|(?!")(?! )({bare}))({mark}|\n|\Z)""")
        self._end = offset

    def take(self, offset: int, heading: Heading) -> int:
        """Take the line at `offset` if it belongs to this table. Return its end, or else 0."""
        take = self._aligned if self._header.delimiter == _ALIGNED else self._delimited
        return take(offset, heading)

    def _delimited(self, offset: int, heading: Heading) -> int:
        names, cells, end, goes_on = self._header.names, list[str](), offset, True
        while goes_on:
            if not (found := self._cell.match(self._source.text, end)):
                raise self._source.error(offset, "this row's quoting is broken")
            cells.append((found[2] or (found[1] or "").replace('""', '"')).strip())
            end, goes_on = found.end(), found[3] == self._header.delimiter
        text = "".join(cells)
        is_other = _ANOTHER_FORM.match(cells[0]) and names[0] != "statement"
        if is_other or (len(cells) == 1 and not text.isdecimal()):
            return 0
        if any(cells[len(names) :]):
            message = f"this row has {len(cells)} cells, but the header has {len(names)}"
            hint = "put a set that has commas in brackets or double quotes"
            raise self._source.error(offset, message, hint)
        is_rule = set(text) <= set("-=:") and ("--" in text or self._key or "procedure" in names)
        ends_in_digit = self._key and text[-1:].isdecimal()  # a quick sign that it is no header
        if not is_rule and (ends_in_digit or list(map(_column_name, cells)) != names):
            self._rows.append(_RawRow(offset, heading, cells))
        return end

    def _aligned(self, offset: int, heading: Heading) -> int:
        """A row starts with its number, and indented lines continue it."""
        text, names = self._source.text, self._header.names
        line = text[offset : (end := text.find("\n", offset) % (len(text) + 1))]
        if _NO_ROW.match(line):
            self._end = end
            return end
        if re.search(r"(?i)\b(?:in|out)\s*[:=]", line):
            return 0
        follows_a_row = self._rows and offset == self._end + 1
        if self._starts_a_row(line):
            self._rows.append(_RawRow(offset, heading, [line]))
        elif follows_a_row and line[0] == " " and names[0] == "pos" and not header_of(line):
            self._rows[-1].parts.append(line)
        else:
            return 0
        self._end = end
        return end

    def _starts_a_row(self, line: str) -> bool:
        _, names, spans = self._header
        name = r"(?:[^\W\d][\w$]* +)?" if names[0] == "procedure" else ""
        if not self._key:
            statement = rf"(?:\w+ +)?(?:{'|'.join(KEYWORDS)})\b"
            return bool(re.match(rf"\s*(?:{statement}|{name}(?<!\w )(?:{_SET_START}))", line))
        if self._header.is_ours():  # a wrapped statement may go on with a number
            return line[: spans[1][0]].strip().isdecimal()
        if self._key != names[-1]:
            line = line[: spans[names.index(self._key) + 1][0] + 1]
        return bool(re.match(rf"\s*{name}[A-Za-z]{{0,2}}[0-9]+\b", line))

    def files(self) -> list[str]:
        at = self._header.names.index("file") if "file" in self._header.names else 1 << 30
        return ["".join(cells[at : at + 1]) or heading.file for _, heading, cells in self._rows]

    def finish(self, dump: Dump, unit: Unit, wanted: str) -> None:
        """Add the rows of the `wanted` file to the dump. Another's may be of another dialect."""
        self._rows = [
            row for row, file in zip(self._rows, self.files(), strict=True) if file == wanted
        ]
        if not self._rows:
            return
        delimiter = self._header.delimiter
        dump.form, dump.says = _FORMS[delimiter], self._key
        records = self._cut() if delimiter == _ALIGNED else list(map(self._by_name, self._rows))
        for (offset, heading, _), record in zip(self._rows, records, strict=True):
            if record.get("procedure") == "":
                raise self._source.error(offset, "this row names no procedure")
            name = record.get("procedure", heading.name)
            name = "MAIN" if name == "main" and name not in unit.procedures else name
            item = DumpItem(offset, heading._replace(name=name), None)
            self._fill(item, record)
            dump.items.append(item)

    def _by_name(self, row: _RawRow) -> dict[str, str]:
        """Name a delimited row's cells. Those that it lacks are empty."""
        return dict(zip(self._header.names, chain(row.parts, repeat("")), strict=False))

    def _cut(self) -> list[dict[str, str]]:
        """Cut aligned rows into cells, at the edge that all keep to, or else at wide gaps."""
        cuts = [[self._cells(lines, edge) for *_, lines in self._rows] for edge in (0, 1)]
        whole = [cut for cut in cuts if all(cut)]
        if whole and (whole[0] == whole[-1] or self._header.names[0] == "pos"):
            if self._header.names[0] == "pos":
                fill_shared_sets(whole[0])
            return whole[0]
        records = []
        for offset, _, lines in self._rows:
            cells = re.findall(r"\[[^\]]*\]|\{[^}]*\}|[^\s\[{]+(?: [^\s\[{]+)*", lines[0])
            if lines[1:] or len(cells) != len(self._header.names):
                message = "it is not clear which column each part of this row is in"
                raise self._source.error(offset, message)
            records.append(dict(zip(self._header.names, cells, strict=True)))
        return records

    def _cells(self, lines: list[str], edge: int) -> dict[str, str]:
        """Cut one row at the left edges of the headings, or with `edge` 1 at their right edges.

        Return nothing unless each set lines up with its heading.
        """
        _, names, spans = self._header
        if {IN, OUT, LIVE}.isdisjoint(names):  # all its sets are below its rows
            return {"pos": lines[0].split()[0], **named_sets(lines)}
        is_ours = self._header.is_ours()
        may_be_out_of_line = is_ours and names[-2:] == [IN, OUT] and len(lines) == 1
        if may_be_out_of_line and (cells := cells_out_of_line(lines[0])):
            return cells
        may_have_out_below = names[0] == "pos" and OUT not in names
        lines, cells = split_off_sets(lines) if may_have_out_below else (lines, {})
        bounds = [0, *(span[edge] for span in (spans[:-1] if edge else spans[1:])), 1 << 30]
        columns = [by_columns(line) for line in lines]
        for name, span, (start, end) in zip(names, spans, pairwise(bounds), strict=True):
            parts = [line[start:end] for line in columns]
            if name in (*SIDE_WORDS, "procedure", self._key):
                cell = " ".join(parts).strip()
                cells[name] = spelt_out(cell) if is_ours else cell
            is_split = any(
                re.fullmatch(r"\S\S", line[at - 1 : at + 1])
                for line in columns
                for at in (start, end)
            )
            is_flush = columns[0][span[edge] - edge :][:1].strip() or not parts[0].strip()
            if name in SIDE_WORDS and (is_split or not is_flush):
                return {}
        if names[0] == "pos":
            cells["pos"] = lines[0].split()[0]
        return cells if not self._key or re.fullmatch(_KEY, cells[self._key]) else {}

    def _fill(self, item: DumpItem, record: dict[str, str]) -> None:
        source, offset = self._source, item.offset
        for column in (name for name in record if name == self._key or name in SIDE_WORDS):
            cell = record[column]
            try:
                if column != self._key:
                    item.sets[column] = self._read_set(cell)
                elif number := re.fullmatch(_KEY, cell):
                    item.number = int(number[1])
                else:
                    raise ValueError(f"expected a position, found {quote(cell)}")
            except ValueError as error:
                at = source.text.find(cell, offset, source.line_offset(source.line(offset) + 1))
                damaged = column in SIDE_WORDS and re.fullmatch(r"[0-9][0-9.,/:E+-]+", cell)
                message = f"in column '{column}': {error}"
                hint = "a spreadsheet may have taken the set for a number or a date"
                raise source.error(max(at, offset), message, hint if damaged else None) from None
