"""Writes the table as Markdown."""

import re
from collections.abc import Iterator

from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import textbook_rounds
from irlive.render.columns import Notation, TableCells, TableColumns, TableFormat
from irlive.render.lowered import LoweredView
from irlive.render.table_rounds import about_rounds, round_cells, round_changes
from irlive.render.terminal import printable

# An underscore between two letters or digits is no markup.
_MARKUP = r"[\\`*\[\]<>|&~$#!]|(?<![^\W_])_|_(?![^\W_])"
_HEADER = (
    "| pos | line | labels | statement | succ | def | use | in | out |\n"
    "|--:|--:|---|---|---|---|---|---|---|\n"
)


def markdown_heading(unit: Unit) -> str:
    return f"## {_escape(printable(unit.source.path))}\n"


def _notation(unit: Unit) -> Notation:
    return Notation(unit.spell, ", ", _escape)


def _part(view: LoweredView, part: range, cells: TableColumns) -> str:
    opening = "" if part.start else f"\n### {_escape(view.procedure.name)}\n\n{_HEADER}"
    return opening + _rows(cells)


MARKDOWN_TABLE = TableFormat(_notation, _part)


def markdown_rounds(order: str, analysis: Analysis) -> Iterator[str]:
    yield f"\n### {_escape(analysis.procedure.name)}\n\n{about_rounds(order, 'Bold')}\n"
    notation = _notation(analysis.unit)
    final = TableCells(analysis, notation).whole()
    for title, earlier, latest in round_changes(textbook_rounds(analysis.sets, order)):
        table = round_cells(final, earlier, latest, notation, "**{}**".format)
        yield f"\n#### {title}\n\n{_HEADER}{_rows(table)}"


def _rows(part: TableColumns) -> str:
    escaped = part._replace(statements=list(map(_escape, part.statements)))
    return "".join(f"| {' | '.join(row)} |\n" for row in zip(*escaped, strict=True))


def _escape(text: str) -> str:
    return re.sub(_MARKUP, r"\\\g<0>", text)
