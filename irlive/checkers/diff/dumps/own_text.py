"""Reads irlive's own text table, as any release wrote it, at any width and with any columns.

pos  line  statement       in       out
        4  > a quoted statement of Piglet
  7     4  MOVE TEMP 9     2 20-59  9       A row may wrap, and its sets have runs.
           TEMP 2
  8     5  PRINT TEMP 9
     in {9}  out {}                         Up to version 1.1, sets could be below the row.
"""

import re
from itertools import pairwise

from irlive.base import limits
from irlive.base.source import Source
from irlive.base.wording import by_columns
from irlive.checkers.diff.dumps.aligned import AlignedTable
from irlive.checkers.diff.dumps.columns import RawRow, Record
from irlive.checkers.diff.dumps.dump import IN, OUT, Heading
from irlive.checkers.diff.dumps.header import OUR_NUMBERS, TableHeader, header_of
from irlive.ir.variable_names import LONGEST_RUN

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
        if _QUOTED_PIGLET.match(line):
            return True
        if header_of(line, is_ours=bool(heading.file)):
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
