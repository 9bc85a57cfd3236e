"""The liveness table as the Python API shows it, for a procedure or for a graph of any other IR."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from irlive.base.gc_pause import gc_paused
from irlive.base.terminal import Style, printable
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.cell_sets import CellSet, SortedNames
from irlive.liveness.graph_analysis import GraphAnalysis
from irlive.liveness.live_cells import LiveCells
from irlive.liveness.rounds import History, Round
from irlive.table.cells import TableCells
from irlive.table.entry import show
from irlive.table.formats.headings import procedure_heading, sets_note
from irlive.table.formats.text_layout import laid_out
from irlive.table.formats.text_table import TextTable, without_empty_labels
from irlive.table.formats.text_widths import full_widths
from irlive.table.notation import Notation, short_notation
from irlive.table.parts import ROWS_IN_A_PART, Columns, Part
from irlive.table.rounds import round_cells, round_title
from irlive.table.shown import COLUMNS, Shown

_WITHOUT_LINE = tuple(name for name in COLUMNS if name != "line")  # for code that is in no file


class Table(NamedTuple):
    """The final table, or that of one round. Its cells are made only when it is shown."""

    title: str
    note: str  # says how to read the sets
    size: int
    notation: Notation
    final: Callable[[range], Columns]  # gives the cells of some positions
    history: History | None = None
    round: int = 0

    def of_round(self, history: History, number: int) -> "Table":
        title = round_title(number, history.changed_in(number))
        return self._replace(title=title, history=history, round=number)

    def columns(self, part: range) -> Columns:
        if not self.history:
            return self.final(part)
        rows = slice(part.start, part.stop)
        both = map(self.history.after, (self.round - 1, self.round))
        earlier, latest = (Round(each.ins[rows], each.outs[rows]) for each in both)
        return round_cells(self.final(part), earlier, latest, self.notation)

    def text(self, rows: int | None = None) -> str:
        """Return the whole table or its first rows, without the last line feed."""
        texts, positions = [self.title + "\n"] if self.title else [], range(self.size)[:rows]
        for start in positions[::ROWS_IN_A_PART]:
            columns = self.columns(positions[start : start + ROWS_IN_A_PART])
            texts += laid_out(columns, full_widths(columns), Style())
        return "".join(texts).removesuffix("\n")


def table_text(unit: Unit, rules: str, names: Sequence[str] = ()) -> str:
    """Return what the command writes to a file, without its last line feed."""
    with gc_paused:
        shown = Shown(rules=rules, procedures=names)
        return "".join(show(unit, shown, TextTable(shown, Style()))).removesuffix("\n")


def table_of(analysis: Analysis | GraphAnalysis) -> Table:
    size = len(analysis.sets)
    if isinstance(analysis, GraphAnalysis):
        spell = lru_cache(maxsize=1 << 14)(lambda number: _spelling(analysis.variables[number]))
        notation = _InOrderOfNames(spell, " ", empty="-")
        live = LiveCells(analysis.sets, notation.new_set)
        return Table("", "", size, notation, partial(_graph_columns, analysis, notation, live))
    cells = TableCells(analysis, short_notation(analysis.unit))
    title, note = procedure_heading(analysis.procedure, Style()).strip(), sets_note(analysis.unit)
    return Table(title, note, size, cells.notation, partial(_procedure_columns, cells))


def _procedure_columns(cells: TableCells, positions: range) -> Columns:
    part = Part(cells.view, positions)
    columns = COLUMNS if part.view.unit.source.text else _WITHOUT_LINE
    return without_empty_labels(part, cells.of(part, columns))


def _graph_columns(
    graph: GraphAnalysis, notation: Notation, live: LiveCells[str], part: range
) -> Columns:
    def nodes(positions: Iterable[int]) -> str:
        return " ".join([_spelling(graph.nodes[pos]) for pos in positions]) or notation.empty

    columns = {"node" if graph.noun == "node" else "pos": [nodes([pos]) for pos in part]}
    if graph.texts is not None:
        texts = ((graph.text(pos) or "").splitlines() for pos in part)
        columns["statement"] = [printable(" ".join(lines)) for lines in texts]
    columns["succ"] = [nodes(graph.sets.blocks.succ(pos)) for pos in part]
    defs, uses = zip(*map(graph.sets.def_use.at, part), strict=True)
    columns["def"], columns["use"] = ([*map(notation.cell_of, each)] for each in (defs, uses))
    columns["in"], columns["out"] = map(notation.or_empty, live.of(part))
    return columns


class _InOrderOfNames(Notation):
    """A caller's variables are numbered by chance, so each set is sorted by name: t2 before t10."""

    def new_set(self) -> CellSet[str]:
        return SortedNames(self.name, self._joined)

    def cell_of(self, variables: Sequence[int]) -> str:
        return self._joined(map(self.name, variables))

    def _joined(self, names: Iterable[str]) -> str:
        return self.separator.join(sorted(names, key=_natural_order))


@lru_cache(maxsize=1 << 14)
def _natural_order(name: str) -> str:
    return re.sub("[0-9]+", lambda number: number[0].zfill(20), name)


def _spelling(name: object) -> str:
    """Quote a string that could be taken for several names, for none, or for a mark."""
    text = str(name)
    if text.isalnum():
        return text
    is_unclear = not text.isprintable() or " " in text or text in ("", "-") or text[0] == "+"
    return printable(repr(name) if is_unclear and isinstance(name, str) else text)
