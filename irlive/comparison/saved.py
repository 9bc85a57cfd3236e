"""Reading a saved liveness table: irlive's JSON, or CSV and TSV from anywhere."""

import csv
import json
import os
import re
import sys
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any

from irlive.errors import IRError, quote
from irlive.ir import Unit
from irlive.source import Source
from irlive.syntax.variables import NUMBER, read_variable, read_variables
from irlive.version import SCHEMA

SavedRows = dict[int, tuple[tuple[int, ...], tuple[int, ...]]]  # pos -> in, out
SavedTable = dict[str, SavedRows]
_Row = tuple[int, str, int, tuple[int, ...], tuple[int, ...]]  # offset, procedure, pos, in, out

_NEEDED = ("procedure", "pos", "in", "out")
_SYNONYMS = {"proc": "procedure", "position": "pos", "livein": "in", "liveout": "out"}
_TITLE_LINES = 20  # how many lines may stand above the header


def read_table(source: Source, unit: Unit) -> SavedTable:
    if not source.text.strip():
        raise source.error(0, "the table is empty")
    read = _json_rows if source.text.lstrip()[0] in "{[" else _delimited_rows
    table: SavedTable = {}
    for offset, name, pos, live_in, live_out in read(source, unit):
        rows = table.setdefault(name, {})
        if pos in rows:
            raise source.error(offset, f"position {pos} of {quote(name)} has a second row")
        rows[pos] = live_in, live_out
    return table


def _matching_file(files: list[str], source: Source, unit: Unit) -> str:
    """Which of the files that a table covers is the one being compared."""
    wanted = unit.source.path
    for same in (str, os.path.basename):
        matches = [name for name in files if same(name.removeprefix("'")) == same(wanted)]
        if len(matches) == 1:
            return matches[0]
    if len(files) == 1:
        return files[0]
    message = f"the table covers {len(files)} files, and {quote(wanted)} does not single one out"
    raise source.error(0, message, f"name it as the table does, such as {quote(files[0])}")


def _json_rows(source: Source, unit: Unit) -> Iterator[_Row]:
    documents = list(_json_documents(source))
    files = list(dict.fromkeys(str(document.get("file")) for _, document in documents))
    chosen = _matching_file(files, source, unit)
    variable = lru_cache(maxsize=None)(partial(read_variable, kanga=unit.is_kanga))
    for offset, document in documents:
        if str(document.get("file")) != chosen:
            continue
        if document.get("schema", SCHEMA) != SCHEMA:
            message = f"this release reads schema {SCHEMA}, not {quote(str(document['schema']))}"
            raise source.error(offset, message)
        for procedure in _member(document, "procedures", list, "the document", source, offset):
            name = _member(procedure, "name", str, "a procedure", source, offset)
            rows = _member(procedure, "positions", list, quote(name), source, offset)
            for index, row in enumerate(rows):
                where = f"row {index} of {quote(name)}"
                pos = _member(row, "pos", int, where, source, offset)
                sets = [_member(row, side, list, where, source, offset) for side in ("in", "out")]
                try:
                    live_in, live_out = ({variable(item) for item in items} for items in sets)
                except ValueError as error:
                    raise source.error(offset, f"in {where}: {error}") from None
                yield offset, name, pos, tuple(sorted(live_in)), tuple(sorted(live_out))


def _json_documents(source: Source) -> Iterator[tuple[int, dict[str, Any]]]:
    decode, text = json.JSONDecoder(object_hook=_slimmed).raw_decode, source.text
    end = 0
    while start := re.compile(r"\S").search(text, end):
        try:
            document, end = decode(text, start.start())
        except json.JSONDecodeError as error:
            raise source.error(error.pos, f"this is not valid JSON: {error.msg}") from None
        except (RecursionError, ValueError):
            message = "this JSON is nested too deeply, or has too long a number"
            raise source.error(start.start(), message) from None
        if not isinstance(document, dict):
            raise source.error(start.start(), "expected an object, as `table --format json` writes")
        yield start.start(), document


def _slimmed(members: dict[str, Any]) -> dict[str, Any]:
    """A row with only what is compared, and with shared names, to save memory."""
    if "pos" not in members:
        return members
    row = {key: members.get(key) for key in ("pos", "in", "out")}
    for side in ("in", "out"):
        if isinstance(items := row[side], list):
            row[side] = list(map(sys.intern, map(str, items)))
    return row


def _member(holder: Any, key: str, kind: type, where: str, source: Source, offset: int) -> Any:
    value = holder.get(key) if isinstance(holder, dict) else None
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        expected = {list: "an array", str: "a string", int: "a whole number"}[kind]
        hint = "the table must have the shape that `irlive table --format json` writes"
        raise source.error(offset, f'{where} needs "{key}", {expected}', hint)
    return value


def _column_name(cell: str) -> str:
    name = re.sub(r"[\s_-]", "", cell.lower())
    return _SYNONYMS.get(name, name)


def _find_header(source: Source) -> tuple[int, str, list[str]]:
    """The header's line, the delimiter and the column names."""
    best = (-1, 1, ",", [""])
    for number in range(1, _TITLE_LINES + 2):
        line = source.text[source.line_offset(number) : source.line_offset(number + 1) - 1]
        for delimiter in "\t,;|":
            names = [_column_name(cell.replace('"', "")) for cell in line.split(delimiter)]
            if (score := len(set(_NEEDED).intersection(names))) > best[0]:
                best = score, number, delimiter, names
    _, number, delimiter, names = best
    offset = source.line_offset(number)
    if absent := [name for name in _NEEDED if name not in names]:
        hint = "a table is JSON alone, or CSV or TSV whose header names procedure, pos, in and out"
        raise source.error(offset, f"the table has no column {', '.join(map(quote, absent))}", hint)
    if repeated := [name for name in _NEEDED if names.count(name) > 1]:
        raise source.error(offset, f"the table has two columns named {quote(repeated[0])}")
    return number, delimiter, names


def _records(source: Source) -> Iterator[tuple[int, dict[str, str]]]:
    """The offset and the cells of each row that is neither blank nor the header again."""
    header_line, delimiter, names = _find_header(source)
    lines = re.compile(r".*\n|.+").finditer(source.text, source.line_offset(header_line + 1))
    reader = csv.reader(
        (line[0] for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    csv.field_size_limit(max(csv.field_size_limit(), min(len(source.text), 2**31 - 1)))
    offset = source.line_offset(header_line + 1)
    try:
        for raw_cells in reader:
            cells = [cell.strip() for cell in raw_cells]
            if any(cells[len(names) :]):
                message = f"this row has {len(cells)} cells, but the header has {len(names)}"
                raise source.error(offset, message, "put a set that has commas in double quotes")
            record = dict(zip(names, [*cells, *[""] * len(names)], strict=False))
            if any(cells) and _column_name(record["pos"]) != "pos":
                yield offset, record
            offset = source.line_offset(header_line + reader.line_num + 1)
    except csv.Error as error:
        raise source.error(offset, f"this row's quoting is broken: {error}") from None


def _delimited_rows(source: Source, unit: Unit) -> Iterator[_Row]:
    files = list(dict.fromkeys(record.get("file", "") for _, record in _records(source)))
    chosen = _matching_file(files or [""], source, unit)
    read_set = lru_cache(maxsize=1024)(partial(read_variables, kanga=unit.is_kanga))

    def cell_error(offset: int, column: str, cell: str, problem: str) -> IRError:
        at = source.text.find(cell, offset, source.line_offset(source.line(offset) + 1))
        damaged = column != "pos" and re.fullmatch(r"[0-9][0-9.,/:E+-]+", cell)
        hint = "a spreadsheet may have taken the set for a number or a date" if damaged else None
        return source.error(max(at, offset), f"in column '{column}': {problem}", hint)

    for offset, record in _records(source):
        if record.get("file", "") != chosen:
            continue
        if not record["procedure"]:
            raise source.error(offset, "this row names no procedure")
        if not (pos := re.fullmatch(NUMBER, record["pos"])):
            problem = f"expected a position, found {quote(record['pos'])}"
            raise cell_error(offset, "pos", record["pos"], problem)
        sets = []
        for column in ("in", "out"):
            try:
                sets.append(read_set(record[column]))
            except ValueError as error:
                raise cell_error(offset, column, record[column], str(error)) from None
        yield offset, record["procedure"], int(pos[1]), sets[0], sets[1]
