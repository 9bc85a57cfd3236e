"""Reads irlive's own text table, as any release wrote it at any width.

pos  line  statement       in       out
        4  > a quoted line of Piglet
  7     4  MOVE TEMP 9     2 20-59  9       A row may wrap, and its sets have runs.
           TEMP 2
  8     5  PRINT TEMP 9
     in {9}  out {}                         Up to version 1.1, sets could be below the row.
"""

import re
from itertools import pairwise

from irlive.base import limits
from irlive.base.wording import display_widths
from irlive.checkers.diff.dumps.aligned import AlignedTable
from irlive.checkers.diff.dumps.columns import RawRow, Record
from irlive.checkers.diff.dumps.dump import IN, LIVE, OUT, Heading
from irlive.checkers.diff.dumps.header import header_of
from irlive.ir.variable_names import LONGEST_RUN

_QUOTED_PIGLET = re.compile(r" +[0-9]+ +> | +>( |$)")
_SET_LINE = re.compile(r" +(?:in|out) \{")
_SET = re.compile(r"\b(in|out) \{([^}]*)\}")
_DIGITS = f"[0-9]{{1,{limits.NUMBER_DIGITS}}}"
_POSITION = re.compile(f" *{_DIGITS}(?=  )")
_RUN_OF_TEMPS = re.compile(rf"(?<!\S)({_DIGITS})\*?-({_DIGITS})\*?(?!\S)")


class OwnTable(AlignedTable):
    def take_line(self, line: str, offset: int, heading: Heading) -> bool:
        _, end_of_pos = self.header.spans[0]  # each position ends where its heading does
        if _QUOTED_PIGLET.match(line):
            return True
        if (pos := _POSITION.match(line)) and pos.end() == end_of_pos:
            self.rows.append(RawRow(offset, heading, [line]))
        elif self.rows and offset == self.end + 1 and line[0] == " " and not header_of(line):
            self.rows[-1].parts.append(line)
        else:
            return False
        return True

    def records(self) -> list[Record]:
        records = [self._record(row.parts) for row in self.rows]
        if not all(records):  # someone else's table may have the same headings
            return super().records()
        for row, record in zip(self.rows, records, strict=True):
            if len(row.parts) > 1 and any(map(_has_a_cut_number, record.values())):
                hint = "version 1.2 could cut a number at the end of a line; save the table again"
                raise self.source.error(row.offset, "a set of this row is out of order", hint)
        _fill_shared_sets(records)
        return records

    def _record(self, lines: list[str]) -> Record:
        below = next((at for at, line in enumerate(lines) if _SET_LINE.match(line)), len(lines))
        cells = re.split("  +", lines[0].strip())
        is_out_of_line = len(lines) == 1 and max(display_widths(cells)) > limits.WIDEST_COLUMN
        if {IN, OUT, LIVE}.isdisjoint(self.header.names):
            record = {"pos": cells[0], **dict(_SET.findall(" ".join(lines)))}
        elif is_out_of_line and self.header.names[-2:] == [IN, OUT] and len(cells) > 2:
            record = {"pos": cells[0], IN: cells[-2], OUT: cells[-1]}
        elif record := self.cut(lines[:below], at_left=True):
            record.update(_SET.findall(" ".join(lines[below:])))
        return {name: _RUN_OF_TEMPS.sub(_each_temp, cell) for name, cell in record.items()}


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
    if not any(OUT in each for each in records):  # someone else's table may have only in sets
        return
    for earlier, later in pairwise(records):
        if int(later["pos"]) != int(earlier["pos"]) + 1:
            continue
        if OUT in earlier:
            later.setdefault(IN, earlier[OUT])
        elif IN in later:
            earlier[OUT] = later[IN]
