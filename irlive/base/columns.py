"""Lays out text in columns, for the table and for every report.

A column is as wide as its widest cell. To fit a window, one character at a time is taken from the
column that misses it least, but no column goes below its floor. Cells that are then too long wrap.
"""

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import compress, count
from typing import Final, NamedTuple

from irlive.base.limits import WIDEST_COLUMN
from irlive.base.terminal import Style, wrap
from irlive.base.wording import display_width

GAP: Final = "  "
NARROWEST: Final = 20  # a sentence or a list wraps at no less, however narrow the window

Columns = dict[str, list[str]]  # each column's heading, with a cell for each row
Widths = dict[str, int]

_IN_REVERSE = "\x1b[7m\\g<0>\x1b[27m"  # it leaves the column's colour on
_wrapped = lru_cache(maxsize=32)(wrap)  # neighbouring rows often have the same cell


def widest(heading: str, cells: Sequence[str]) -> int:
    measure = len if "".join(cells).isascii() else display_width
    return max(len(heading), max(map(measure, cells), default=0))


def unwrapped_widths(columns: Columns, *, is_ascii: bool = False) -> Widths:
    """Return the widths for rows that never wrap, where a very long cell widens no other."""
    widths, measure = {}, len if is_ascii else display_width
    for heading, cells in columns.items():
        width = max(map(measure, cells))
        if width > WIDEST_COLUMN:
            width = max(filter(WIDEST_COLUMN.__ge__, map(measure, cells)), default=0)
        widths[heading] = max(width, len(heading))
    return widths


def total_width(widths: Widths) -> int:
    return sum(widths.values()) + len(GAP) * (len(widths) - 1)


def fitted_widths(columns: Columns, floors: Mapping[str, int], window: int) -> Widths:
    """Fit the columns to a window, as far as their floors allow. A column with no floor stays."""
    widths = {heading: widest(heading, cells) for heading, cells in columns.items()}
    if total_width(widths) <= window:
        return widths
    lengths = {name: Counter(map(len, columns[name])) for name in floors}
    widths |= {name: min(widths[name], max(window, floors[name])) for name in floors}

    @cache
    def loss(name: str, width: int) -> float:
        """Estimate how many lines one character less would cost."""
        cut = sum(length * cells for length, cells in lengths[name].items() if length >= width)
        return cut / width**2

    for _ in range(total_width(widths) - window):
        if able := [name for name in floors if widths[name] > floors[name]]:
            widths[min(able, key=lambda name: loss(name, widths[name]))] -= 1
    return widths


class Layout(NamedTuple):
    widths: Widths
    style: Style
    numbers: Container[str] = ()  # the columns that are aligned to the right
    looks: Mapping[str, str] = {}  # each column's colour
    marks: Mapping[str, re.Pattern[str]] = {}  # what is to stand out in a column

    def heading(self) -> str:
        line = self._template(Style(), self.widths) % tuple(self.widths)
        return self.style.paint(line, "bold") + "\n"

    def lines(self, columns: Sequence[Sequence[str]], *, is_ascii: bool = False) -> list[str]:
        """Put the cells side by side. A cell that is too long pushes the rest to the right."""
        widths = self.widths
        if self.marks or not (is_ascii or all("".join(cells).isascii() for cells in columns)):
            padded = [*map(self._padded, widths, columns[:-1]), columns[-1]]
            columns = list(map(self._marked, widths, padded))
            widths = {name: widths[name] if name in self.numbers else 0 for name in widths}
        lines = list(map(self._template(self.style, widths).__mod__, zip(*columns, strict=True)))
        return lines if all(columns[-1]) else list(map(str.rstrip, lines))

    def wrapped_rows(self, columns: Columns, wrapping: Iterable[str]) -> list[str]:
        """Return the text of each row, in which a cell that is too long takes several lines."""
        widths, rows = list(self.widths.values()), self.lines([*columns.values()])
        too_long = (_too_long(columns[name], self.widths[name]) for name in wrapping)
        for row in sorted(set().union(*too_long)):
            parts = list(map(_wrapped, [cells[row] for cells in columns.values()], widths))
            height = max(map(len, parts))
            rows[row] = "\n".join(
                self.lines([each + [""] * (height - len(each)) for each in parts])
            )
        return [f"{row}\n" for row in rows]

    def _template(self, style: Style, widths: Widths) -> str:
        """The last column needs no spaces after it."""
        fields = [f"%{n}s" if name in self.numbers else f"%-{n}s" for name, n in widths.items()]
        if "-" in fields[-1]:
            fields[-1] = "%s"
        if style.colour:
            fields = list(map(style.paint, fields, (self.looks.get(name, "") for name in widths)))
        return GAP.join(fields)

    def _padded(self, heading: str, cells: Sequence[str]) -> Sequence[str]:
        """Pad by the columns that a cell takes on a terminal, which `%` does not know."""
        if heading in self.numbers:
            return cells
        return [cell + " " * (self.widths[heading] - display_width(cell)) for cell in cells]

    def _marked(self, heading: str, cells: Sequence[str]) -> Sequence[str]:
        pattern = self.marks.get(heading)
        return [pattern.sub(_IN_REVERSE, cell) for cell in cells] if pattern else cells


def report_table(
    columns: Columns, style: Style, numbers: Container[str] = (), wrapping: Container[str] = ()
) -> str:
    """Write a report's table with its headings. The `wrapping` columns keep it to the width."""
    floors = {name: max(len(name), NARROWEST) for name in columns if name in wrapping}
    layout = Layout(fitted_widths(columns, floors, style.width), style, numbers)
    return layout.heading() + "".join(layout.wrapped_rows(columns, floors))


def _too_long(cells: list[str], width: int) -> Iterator[int]:
    """Yield the index of each cell that does not fit."""
    measure = len if "".join(cells).isascii() else display_width
    return compress(count(), map(width.__lt__, map(measure, cells)))
