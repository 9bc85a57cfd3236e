"""Reading a table with a header: CSV, TSV, Markdown, or columns aligned by spaces."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice, pairwise
from typing import NamedTuple

from irlive.comparison.dump import IN, LIVE, OUT, SIDE_WORDS, Dump, Row, side_named
from irlive.comparison.headings import procedure_in
from irlive.comparison.saved import matching_file
from irlive.errors import IRError, quote
from irlive.ir import Unit
from irlive.source import Source
from irlive.syntax.variables import NUMBER, read_variables
from irlive.text.widths import by_columns

_TITLE_LINES = 20  # how many lines may stand above the header
_ALIGNED = " "
_NUMBERS = ("pos", "line", "block", "number")  # the first that a table has is its key
_SYNONYMS = {
    **dict.fromkeys(["proc", "function", "func", "method", "scope"], "procedure"),
    **dict.fromkeys(["#", "n", "i", "no", "id", "index", "node", "instr", "instruction"], "number"),
    **{
        "position": "pos",
        "lineno": "line",
        "bb": "block",
        "basicblock": "block",
        "stmt": "statement",
    },
}
_FORMS = {",": "CSV", ";": "CSV", "\t": "TSV", "|": "a table", _ALIGNED: "a table"}

Record = tuple[int, dict[str, str]]  # an offset, and the cells by column


class Header(NamedTuple):
    offset: int
    delimiter: str
    names: list[str]
    starts: list[int]  # of aligned columns


def find_header(source: Source) -> Header | None:
    lines = islice(re.finditer(r"(?m)^[ \t]*\S.*", source.text), _TITLE_LINES + 1)
    return next(filter(None, (_header(line[0], line.start()) for line in lines)), None)


def _header(line: str, offset: int) -> Header | None:
    for delimiter in "\t,;|" + _ALIGNED:
        words = list(re.finditer(r"(?i)live (?:in|out)\b|\S+", line))
        cells = [word[0] for word in words] if delimiter == _ALIGNED else line.split(delimiter)
        names = list(map(_column_name, cells))
        is_stacked = delimiter == _ALIGNED and names[:3] == ["pos", "line", "statement"]
        has_key = not {"procedure", "statement", *_NUMBERS}.isdisjoint(names)
        has_sets = not {IN, OUT, LIVE}.isdisjoint(names)
        is_heading = not re.search(r"[=:{\[]|\b[0-9]+\b", line) or "pos" in names
        if is_stacked or (has_sets and is_heading and (has_key or {IN, OUT} <= set(names))):
            return Header(offset, delimiter, names, [word.start() for word in words])
    return None


def _column_name(cell: str) -> str:
    name = re.sub(r'[\s_*"`.-]', "", cell.lower())
    return side_named(name) or _SYNONYMS.get(name, name)


def read_columns(source: Source, header: Header, unit: Unit) -> Dump:
    names = header.names
    if repeated := [name for name in ("procedure", "pos", IN, OUT) if names.count(name) > 1]:
        raise source.error(header.offset, f"the table has two columns named {quote(repeated[0])}")
    keys = names[:1] if header.delimiter == _ALIGNED else names
    key = next((name for name in _NUMBERS if name in keys), None)
    dump = Dump(_FORMS[header.delimiter], says=key)
    records = list((_aligned if header.delimiter == _ALIGNED else _delimited)(source, header, unit))
    files = list(dict.fromkeys(record.get("file", "") for _, record in records))
    chosen = matching_file(files or [""], source, unit)
    read_set = lru_cache(maxsize=1024)(partial(read_variables, kanga=unit.is_kanga))
    for offset, record in records:
        if record.get("file", "") != chosen:
            continue
        if "procedure" in names and not record["procedure"]:
            raise source.error(offset, "this row names no procedure")
        number = re.fullmatch(rf"(?:[A-Za-z]{{1,5}} ?)?{NUMBER}[:.]?", record[key]) if key else None
        if key and not number:
            raise _cell_error(
                source, offset, key, record[key], f"expected a position, found {quote(record[key])}"
            )
        sets = {}
        for side in SIDE_WORDS.keys() & record.keys():
            try:
                sets[side] = read_set(record[side])
            except ValueError as error:
                raise _cell_error(source, offset, side, record[side], str(error)) from None
        row = Row(offset, int(number[1]) if number else None, sets)
        dump.section(record.get("procedure") or None).rows.append(row)
    return dump


def _cell_error(source: Source, offset: int, column: str, cell: str, problem: str) -> IRError:
    at = source.text.find(cell, offset, source.line_offset(source.line(offset) + 1))
    damaged = column in SIDE_WORDS and re.fullmatch(r"[0-9][0-9.,/:E+-]+", cell)
    hint = "a spreadsheet may have taken the set for a number or a date" if damaged else None
    return source.error(max(at, offset), f"in column '{column}': {problem}", hint)


class _Headings:
    """The file and the procedure that the lines between rows name."""

    def __init__(self, source: Source, header: Header, unit: Unit) -> None:
        self._unit = unit
        self._previous = ""
        self.known: dict[str, str] = {}
        for line in source.text[: header.offset].splitlines():
            self.read(line)

    def read(self, line: str) -> None:
        line = re.sub(r"\\(.)", r"\1", line) if line.startswith("#") else line
        previous, self._previous = self._previous, line
        ours = re.fullmatch(
            r"## (.+\.\w+|<stdin>)|(?:(.+) )?\((?:spiglet|piglet|kanga), \w+ rules.*", line
        )
        if ours:
            self.known["file"] = ours[1] or ours[2] or previous
        elif ours := re.fullmatch(
            r"### (\S+)|(\S+) \[[0-9]+\]:(?: [0-9,]+(?: statements?)?)?", line
        ):
            self.known["procedure"] = ours[1] or ours[2]
        elif name := procedure_in(line, self._unit):
            self.known["procedure"] = name


def _delimited(source: Source, header: Header, unit: Unit) -> Iterator[Record]:
    """Not the csv module: its limit on a cell is global, and it splits an unquoted [1, 2]."""
    names, text, headings = header.names, source.text, _Headings(source, header, unit)
    mark = re.escape(header.delimiter)
    bare = rf"""(?:\[[^\[\]\n"]*\]|\{{[^{{}}\n"]*\}}|\\\||[^{mark}\n])*"""
    cell = re.compile(rf""" *(?:"((?:[^"]|"")*)" *|(?!")(?! )({bare}))({mark}|\n|\Z)""")
    end = text.find("\n", header.offset) + 1 or len(text)
    while (offset := end) < len(text):
        cells: list[str] = []
        goes_on = True
        while goes_on:
            if not (found := cell.match(text, end)):
                raise source.error(offset, "this row's quoting is broken")
            cells.append((found[2] or (found[1] or "").replace('""', '"')).strip())
            end, goes_on = found.end(), found[3] == header.delimiter
        if len(cells) == 1 and len(names) > 1 and ("procedure" not in names or " " in cells[0]):
            headings.read(cells[0])
        elif any(cells[len(names) :]):
            message = f"this row has {len(cells)} cells, but the header has {len(names)}"
            raise source.error(
                offset, message, "put a set that has commas in brackets or double quotes"
            )
        elif _is_row(cells, names):
            yield (
                offset,
                headings.known | dict(zip(names, [*cells, *[""] * len(names)], strict=False)),
            )


def _is_row(cells: list[str], names: list[str]) -> bool:
    """Not a rule, nor the header again, nor blank where a row needs a number or a name."""
    text = "".join(cells)
    if set(text) <= set("-=:"):
        return "---" not in text and {"procedure", *_NUMBERS}.isdisjoint(names)
    return any(_column_name(cell) != name for cell, name in zip(cells, names, strict=False))


def _aligned(source: Source, header: Header, unit: Unit) -> Iterator[Record]:
    """A row starts with its number, and indented lines go on with it."""
    headings, row = _Headings(source, header, unit), list[re.Match[str]]()
    for line in re.compile(r"(?m)^[ \t]*\S.*|\Z").finditer(source.text, header.offset):
        if re.match(r" +[0-9]+ +> | +>( |$)", line[0]):
            continue  # Piglet, as it was written
        first_column_end = header.starts[1] - 1 if header.starts[1:] else len(line[0])
        starts_row = re.match(r"\s*[A-Za-z]{0,2}[0-9]+\b", line[0][:first_column_end])
        if row and line[0].startswith(" ") and not starts_row:
            row.append(line)
            continue
        if row:
            yield row[0].start(), headings.known | _aligned_cells(header, [each[0] for each in row])
        row = [line] if starts_row else []
        if not starts_row and (again := _header(line[0], line.start())):
            header = again
        elif not starts_row:
            headings.read(line[0])


def _aligned_cells(header: Header, lines: list[str]) -> dict[str, str]:
    cells = dict.fromkeys(_NUMBERS, lines[0].split()[0])
    if {IN, OUT, LIVE}.isdisjoint(header.names):  # a narrow table has the sets under each row
        return cells | dict(re.findall(r"\b(in|out) \{([^}]*)\}", " ".join(lines)))
    columns = [by_columns(line) for line in lines]
    for name, (start, end) in zip(header.names, pairwise([*header.starts, None]), strict=True):
        if name in SIDE_WORDS:
            cells[name] = " ".join(line[start:end] for line in columns).strip()
    return cells
