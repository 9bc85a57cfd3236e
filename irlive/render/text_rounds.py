"""Writes each round of `table --rounds` as a text table."""

from collections.abc import Iterator

from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import textbook_rounds
from irlive.render.columns import TableCells
from irlive.render.headings import sets_heading
from irlive.render.short_sets import short_notation
from irlive.render.table_rounds import about_rounds, round_cells, round_changes, with_plus_signs
from irlive.render.terminal import Style
from irlive.render.text_table import TextPart, note


def round_parts(order: str, analysis: Analysis) -> Iterator[TextPart]:
    cells = TableCells(analysis, short_notation(analysis.unit))
    final, changes = cells.whole(), round_changes(textbook_rounds(analysis.sets, order))
    for index, (title, earlier, latest) in enumerate(changes):
        table = round_cells(final, earlier, latest, cells.notation, with_plus_signs)
        yield TextPart(cells.view, range(len(analysis.procedure)), table, title, is_first=not index)


def rounds_heading(order: str, unit: Unit, rules: str, style: Style) -> str:
    return sets_heading(unit, rules, style) + note(about_rounds(order, "A +"), style)
