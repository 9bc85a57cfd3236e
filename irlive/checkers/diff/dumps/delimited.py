"""Reads the rows of CSV, TSV and Markdown, such as `f,3,"1,2",[2, 5]` or `| 3 | 1, 2 | 2, 5 |`.

The csv module will not do: its limit on a cell is global, and it splits an unquoted [2, 5].
"""

import re
from functools import cache
from itertools import zip_longest

from irlive.checkers.diff.dumps.columns import ColumnTable, RawRow, Record
from irlive.checkers.diff.dumps.dump import Heading
from irlive.checkers.diff.dumps.header import column_name

# A line such as `{3=s0}`, `TEMP 3 (2,7)` or `in: 1, 2` ends the table.
_ANOTHER_FORM = re.compile(r"(?i)\{.*=|te?mp ?\d+ *[(\[]|[a-z]+: ")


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
