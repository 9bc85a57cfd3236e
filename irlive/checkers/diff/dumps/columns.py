"""What the readers of tables share: they collect the rows under a header, and then read them."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from typing import Final, NamedTuple

from irlive.base.source import Source
from irlive.base.wording import quote
from irlive.checkers.diff.dumps.dump import (
    IN,
    OUT,
    PLACING,
    SIDE_WORDS,
    Dump,
    DumpItem,
    Heading,
    LiveSet,
)
from irlive.checkers.diff.dumps.header import ALIGNED, NUMBER_COLUMNS, OUR_COLUMNS, TableHeader
from irlive.ir.packed import MAIN, Unit
from irlive.ir.variable_names import NUMBER

KEY: Final = re.compile(rf"(?:[A-Za-z]{{1,5}} ?)?{NUMBER}[:.]?")  # such as `3`, `B3` or `Node 3:`
_TWO_ENDS = re.compile(r"[0-9]+[-,][0-9]+")  # of a block
_OUR_SET = re.compile(r"(?:(?:TEMP |SPILLEDARG |[astv])[0-9]+(?:, ?|$))*")
_FORMS = {",": "CSV", ";": "CSV", "\t": "TSV", "|": "a table", ALIGNED: "a table"}

Record = dict[str, str]  # a row's cells, by the names of their columns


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
