"""Writes each round of `table --rounds` as a text table."""

from collections.abc import Iterator

from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.render.columns import TableCells
from irlive.render.headings import sets_heading
from irlive.render.short_sets import short_notation
from irlive.render.table_rounds import about_rounds, round_tables
from irlive.render.terminal import Style
from irlive.render.text_table import TextPart, note


def round_parts(order: str, analysis: Analysis) -> Iterator[TextPart]:
    def mark(added: str) -> str:
        return "+" + added.replace(" ", " +")

    cells = TableCells(analysis, short_notation(analysis.unit))
    rounds = round_tables(analysis, order, cells.whole(), cells.notation, mark)
    for index, (title, table) in enumerate(rounds):
        yield TextPart(cells.view, range(len(analysis.procedure)), table, title, is_first=not index)


def rounds_heading(order: str, unit: Unit, rules: str, style: Style) -> str:
    return sets_heading(unit, rules, style) + note(about_rounds(order, "A +"), style)
