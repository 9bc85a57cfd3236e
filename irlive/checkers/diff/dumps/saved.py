"""Reads the tables that irlive saves as text and as JSON, as any release wrote them.

pos  line  statement       in       out
        4  > a quoted statement of Piglet
  7     4  MOVE TEMP 9     2 20-59  9       A row may wrap, and its sets have runs.
           TEMP 2
  8     5  PRINT TEMP 9
     in {9}  out {}                         Up to version 1.1, sets could be below the row.
"""

import json
import os
import re
import sys
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

from irlive.base import limits
from irlive.base.source import Source
from irlive.base.version import SCHEMA
from irlive.base.wording import by_columns, quote
from irlive.checkers.diff.dumps.dump import IN, OUT, PLACING, Dump, DumpItem, Heading
from irlive.checkers.diff.dumps.tables import (
    OUR_COLUMNS,
    OUR_NUMBERS,
    AlignedTable,
    RawRow,
    Record,
    TableHeader,
    column_name,
    header_of,
)
from irlive.ir.packed import Unit
from irlive.ir.variable_names import LONGEST_RUN, read_variable

_QUOTED_PIGLET = re.compile(r" *(?:[0-9]+  )?>(?: |$)")
_SET_LINE = re.compile(r"(?m)^ +(?:in|out) \{")
_SET = re.compile(r"\b(in|out) \{([^}]*)\}")
_DIGITS = f"[0-9]{{1,{limits.NUMBER_DIGITS}}}"
_POSITION = re.compile(f" *{_DIGITS}(?=  )")
_CELL = re.compile(r"\S+(?: \S+)*")
_RUN_OF_TEMPS = re.compile(rf"(?<!\S)({_DIGITS})\*?-({_DIGITS})\*?(?!\S)")


def has_sets(header: TableHeader, source: Source) -> bool:
    return IN in header.names or OUT in header.names or bool(_SET_LINE.search(source.text))


class OwnTable(AlignedTable):
    is_ours = True

    def take_line(self, line: str, offset: int, heading: Heading) -> bool:
        follows = offset == self.end + 1
        is_end_of_stdin = "file" in self.header.names and line.lstrip().startswith(">  ")
        if _QUOTED_PIGLET.match(line) and not is_end_of_stdin:  # `<stdin>` may wrap before its >
            return True
        if not line.lstrip()[0].isdigit() and header_of(line, is_ours=bool(heading.file)):
            return False
        pos = _POSITION.match(line)  # someone else's table may have the same headings
        has_pos = self.header.is_ours() and pos and pos.end() == self.header.spans[0][1]
        if has_pos or (self._cells(line, is_first=True) and (follows or self.key)):
            self.rows.append(RawRow(offset, heading, [line]))
        elif self.rows and follows and (line[0] == " " or self._cells(line, is_first=False)):
            self.rows[-1].parts.append(line)
        else:
            return False
        return True

    def _cells(self, line: str, *, is_first: bool) -> Record:
        """Give each cell of a line to its column. Return nothing unless they all line up.

        A number ends where its heading does, and only a row's first line has one. Any other cell
        starts where its heading does. A very long cell pushes the rest of its line to the right.
        """
        cells, record, pushed = list(_CELL.finditer(by_columns(line)))[::-1], {}, 0
        after_long_cell = 0  # where the next cell starts at the earliest
        for name, (start, end) in zip(self.header.names, self.header.spans, strict=True):
            if name in OUR_NUMBERS and is_first:
                is_number = bool(cells) and cells[-1][0][0].isdigit()
                if not is_number or not (after_long_cell or cells[-1].end() == end):
                    return {}
                pushed, record[name] = cells[-1].end() - end, cells.pop()[0]
                continue
            pushed = max(pushed, after_long_cell - start)
            if cells and cells[-1].start() == start + pushed and name not in OUR_NUMBERS:
                record[name] = (cell := cells.pop())[0]
                if len(cell[0]) > limits.WIDEST_COLUMN:
                    after_long_cell = cell.end() + len("  ")
        return {} if cells else record

    def records(self) -> list[Record]:
        records = [self._record(row.parts) for row in self.rows]
        if not all(records):
            return super().records()
        for row, record in zip(self.rows, records, strict=True):
            if len(row.parts) > 1 and any(map(_has_a_cut_number, record.values())):
                hint = "version 1.2 could cut a number at the end of a line; save the table again"
                raise self.source.error(row.offset, "a set of this row is out of order", hint)
        if OUT not in self.header.names and any(OUT in each for each in records):
            _fill_shared_sets(records)
        return records

    def _record(self, lines: list[str]) -> Record:
        below = next((at for at, line in enumerate(lines) if _SET_LINE.match(line)), len(lines))
        first = self._cells(lines[0], is_first=True)
        more = [self._cells(line, is_first=False) for line in lines[1:below]]
        record = {name: first[name] for name in first if name in OUR_NUMBERS}
        sides = {IN, OUT}.intersection(self.header.names)
        for side in sides:
            record[side] = " ".join(each[side] for each in (first, *more) if side in each)
        record.update(_SET.findall(" ".join(lines[below:])))
        for side in record.keys() & {IN, OUT}:
            record[side] = _RUN_OF_TEMPS.sub(_each_temp, record[side])
        has_lost_text = not first or (sides and not all(more))
        return {} if has_lost_text else record


def _each_temp(run: re.Match[str]) -> str:
    """A run that makes no sense is left as it is, for the reader of sets to refuse."""
    temps = range(int(run[1]), int(run[2]) + 1)
    return " ".join(map(str, temps)) if 0 < len(temps) <= LONGEST_RUN else run[0]


def _has_a_cut_number(cell: str) -> bool:
    """irlive writes temps in ascending order, so `98 10 0` can only be 98 and 100."""
    temps = [int(word) for word in cell.split() if re.fullmatch(_DIGITS, word)]
    return temps != sorted(temps)


def _fill_shared_sets(records: list[Record]) -> None:
    """Up to version 1.1, a set that was one row's out and the next row's in was written once."""
    for earlier, later in pairwise(records):
        if int(later["pos"]) != int(earlier["pos"]) + 1:
            continue
        if OUT in earlier:
            later.setdefault(IN, earlier[OUT])
        elif IN in later:
            earlier[OUT] = later[IN]


def is_saved_json(source: Source) -> bool:
    starts_right = re.match(r"\s*[{\[]\s*[{\"]", source.text)
    return bool(starts_right and re.search(r'"(?:schema|procedures)"\s*:', source.text))


def matching_file(files: list[str], source: Source, unit: Unit) -> str:
    """Choose, among the files that a table covers, the one that is being compared."""
    wanted = unit.source.path
    for same in (str, os.path.basename):
        matches = [name for name in files if same(name.removeprefix("'")) == same(wanted)]
        if len(matches) == 1:
            return matches[0]
    if len(files) == 1:
        return files[0]
    message = f"the table covers {len(files)} files, and {quote(wanted)} does not say which one"
    raise source.error(0, message, f"name it as the table does, such as {quote(files[0])}")


def read_saved_json(source: Source, unit: Unit) -> Dump:
    dump = Dump("JSON", says="pos")
    documents = list(_json_documents(source))
    files = list(dict.fromkeys(str(document.get("file")) for _, document in documents))
    chosen = matching_file(files, source, unit)
    variable = lru_cache(maxsize=None)(partial(read_variable, kanga=unit.is_kanga))
    for offset, document in documents:
        if str(document.get("file")) != chosen:
            continue
        if document.get("schema", SCHEMA) != SCHEMA:
            message = f"this release reads schema {SCHEMA}, not {quote(str(document['schema']))}"
            raise source.error(offset, message)
        for procedure in _member(document, "procedures", list, "the document", source, offset):
            name = _member(procedure, "name", str, "a procedure", source, offset)
            has_blocks = isinstance(procedure.get("blocks"), list)
            table, dump.says = ("blocks", "block") if has_blocks else ("positions", "pos")
            rows = _member(procedure, table, list, quote(name), source, offset)
            keys = set().union(*(row for row in rows if type(row) is dict))  # the chosen columns
            heading, dump.has_statements = Heading(name), not has_blocks
            for key in sorted(key for key in keys if column_name(key) not in OUR_COLUMNS):
                dump.other_columns[key] = offset
            for index, row in enumerate(rows):
                where, item = f"row {index} of {quote(name)}", DumpItem(offset, heading, None)
                if dump.says in keys:
                    item.number = _member(row, dump.says, int, where, source, offset)
                for side in [side for side in (IN, OUT) if side in keys] or [IN]:
                    try:
                        names = _member(row, side, list, where, source, offset)
                        item.sets[side] = frozenset(map(variable, names))
                    except ValueError as error:
                        raise source.error(offset, f"in {where}: {error}") from None
                item.own_cells = _own_cells(row)
                dump.items.append(item)
    return dump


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
    """Keep only the compared members of a row, and share their strings, to save memory."""
    if members.keys().isdisjoint((IN, OUT)):
        return members
    row = {key: value for key, value in members.items() if _is_kept(key, value)}
    for side in (IN, OUT):
        if isinstance(items := row.get(side), list):
            row[side] = list(map(sys.intern, map(str, items)))
    return row


def _is_kept(key: str, value: object) -> bool:
    """A list under a key that irlive does not write may be a live set, so it must be noticed."""
    is_unknown_list = isinstance(value, list) and column_name(key) not in {*OUR_COLUMNS, "pred"}
    return key in (*PLACING, IN, OUT) or is_unknown_list


def _own_cells(row: dict[str, Any]) -> dict[str, int]:
    """Of a block's two positions, take the first."""
    cells = {key: row[key] for key in PLACING if key in row}
    if isinstance(cells.get("pos"), list):
        cells["pos"] = next(iter(cells["pos"]), None)
    return {key: number for key, number in cells.items() if type(number) is int}


def _member(holder: Any, key: str, kind: type, where: str, source: Source, offset: int) -> Any:
    value = holder.get(key) if isinstance(holder, dict) else None
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        expected = {list: "an array", str: "a string", int: "a whole number"}[kind]
        hint = "the table must have the shape that `irlive table --format json` writes"
        raise source.error(offset, f'{where} needs "{key}", {expected}', hint)
    return value
