"""Writes the liveness table as text.

Each of a procedure's `table_parts` has its own widths and its own line of headings. So no part
depends on another, except that in a window they all leave out the same columns.
"""

from collections.abc import Collection, Iterator
from itertools import chain
from typing import Final, NamedTuple

from irlive.liveness.analysis import Analysis
from irlive.liveness.table import ROWS_AT_ONCE, table_parts
from irlive.render.columns import TableCells, TableColumns, TableFormat
from irlive.render.headings import procedure_heading
from irlive.render.lowered import LoweredView
from irlive.render.short_sets import short_notation
from irlive.render.terminal import Style, wrap
from irlive.render.text_layout import heading_line, row_texts, source_line
from irlive.render.text_widths import Columns, columns_to_leave_out, fitted_widths, full_widths

HEADINGS: Final = ("pos", "line", "label", "statement", "succ", "def", "use", "in", "out")
PIPE: Final = Style()
_SAMPLE_ROWS = 20_000  # the first rows of a file decide which columns a window gets


class TextPart(NamedTuple):
    view: LoweredView
    positions: range
    cells: TableColumns
    title: str = ""
    is_first: bool = True  # of its procedure

    def columns(self, left_out: Collection[str] = ()) -> Columns:
        columns = headed_columns(self.cells)
        if not self.view.procedure.labels:
            del columns["label"]
        return {heading: cells for heading, cells in columns.items() if heading not in left_out}


def headed_columns(cells: TableColumns) -> Columns:
    columns = dict(zip(HEADINGS, cells, strict=True))
    for heading in ("succ", "in", "out"):
        columns[heading] = [cell or "-" for cell in columns[heading]]
    return columns


def _piped_text(view: LoweredView, part: range, cells: TableColumns) -> str:
    return part_text(TextPart(view, part, cells, is_first=not part.start), PIPE)


PIPED_TABLE = TableFormat(short_notation, _piped_text, ROWS_AT_ONCE)


def text_parts(analysis: Analysis) -> Iterator[TextPart]:
    cells = TableCells(analysis, short_notation(analysis.unit))
    for part in table_parts(len(analysis.procedure)):
        yield TextPart(cells.view, part, cells.of(part), is_first=not part.start)


def fitted_text(parts: Iterator[TextPart], style: Style) -> Iterator[str]:
    """Write all the parts of a file, with the columns that the window has room for."""
    sample, rows = [], 0
    while style.has_width and rows < _SAMPLE_ROWS and (part := next(parts, None)):
        sample.append(part)
        rows += len(part.positions)
    if left_out := columns_to_leave_out(map(TextPart.columns, sample), style.width):
        remedy = "A larger COLUMNS" if style.is_width_set else "A wider window or a pipe"
        yield note(f"Left out to fit: {', '.join(left_out)}. {remedy} shows them.", style)
    for part in chain(sample, parts):
        yield part_text(part, style, left_out)


def note(text: str, style: Style) -> str:
    lines = wrap(text, style.width) if style.has_width else [text]
    return "".join(style.paint(line, "dim") + "\n" for line in lines)


def part_text(part: TextPart, style: Style, left_out: Collection[str] = ()) -> str:
    columns = part.columns(left_out)
    widths = fitted_widths(columns, style.width) if style.has_width else full_widths(columns)
    rows, cells = row_texts(columns, widths, style), part.cells
    written = part.view.source_texts_of(part.positions, cells.lines, cells.labels, cells.statements)
    for at, text in written.items():
        rows[at] = source_line(cells.lines[at], text, widths, style) + rows[at]
    opening = procedure_heading(part.view.procedure, style) if part.is_first else ""
    if part.title:
        opening += f"\n{style.paint(part.title, 'bold')}\n"
    return opening + heading_line(widths, style) + "\n".join(rows) + "\n"
