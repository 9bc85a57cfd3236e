"""Writes the liveness table for a terminal, in the layout that text_widths.py chooses."""

from collections.abc import Iterator

from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.table import table_parts
from irlive.render.columns import PartWriter, TableCells
from irlive.render.headings import procedure_heading, sets_heading
from irlive.render.lowered import LoweredView
from irlive.render.short_sets import short_notation, shortest_notation
from irlive.render.table_rounds import about_rounds, round_tables
from irlive.render.terminal import Style, wrap
from irlive.render.text_layout import TableLayout
from irlive.render.text_widths import MeasuredRows, SetsPlace, column_widths, measured


def text_table(style: Style, analysis: Analysis) -> PartWriter:
    """The first part's rows decide the layout of them all."""
    view = LoweredView(analysis.unit, analysis.procedure)
    first_part, *_ = table_parts(len(analysis.procedure))
    cells = TableCells(analysis, short_notation(view), view.spell)
    first = measured(cells.of(first_part))
    layout = TableLayout(column_widths(analysis, first, style.width), style)
    if layout.sets_place is SetsPlace.BELOW and not analysis.unit.is_kanga:
        cells = TableCells(analysis, shortest_notation(view), view.spell)
        first = measured(cells.of(first_part))

    def write(part: range) -> str:
        if part == first_part:
            return procedure_heading(analysis, style) + layout.heading + _rows(layout, view, first)
        line_before = str(analysis.line(part.start - 1)) if view.is_lowered else ""
        return _rows(layout, view, measured(cells.of(part)), line_before)

    return write


def rounds_heading(order: str, unit: Unit, rules: str, style: Style) -> str:
    about = wrap(about_rounds(order, "A +"), style.width)
    return sets_heading(unit, rules, style) + "".join(f"{line}\n" for line in about)


def text_rounds(order: str, style: Style, analysis: Analysis) -> Iterator[str]:
    def mark(added: str) -> str:
        return "+" + added.replace(" ", " +")

    yield procedure_heading(analysis, style)
    view = LoweredView(analysis.unit, analysis.procedure)
    notation = short_notation(view)
    final = TableCells(analysis, notation, view.spell).whole()
    for title, table in round_tables(analysis, order, final, notation, mark):
        rows = measured(table)
        layout = TableLayout(column_widths(analysis, rows, style.width), style)
        yield f"\n{style.paint(title, 'bold')}\n{layout.heading}{_rows(layout, view, rows)}"


def _rows(layout: TableLayout, view: LoweredView, rows: MeasuredRows, line_before: str = "") -> str:
    """Lay out some rows. Piglet's own text goes above the first row that it lowers to."""
    texts, part = layout.rows(rows), rows.columns
    if view.is_lowered:
        written = view.source_texts_of(line_before, part.lines, part.labels, part.statements)
        for at, text in written.items():
            texts[at] = layout.source_line(part.lines[at], text) + texts[at]
    texts.append("")
    return "\n".join(texts)
