"""The liveness table as the Python API shows it, for a procedure or for a graph of any other IR."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import lru_cache

from irlive.base.gc_pause import gc_paused
from irlive.base.terminal import Style, printable
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.cell_sets import CellSet, SortedNames
from irlive.liveness.graph_analysis import GraphAnalysis
from irlive.liveness.live_cells import LiveCells
from irlive.liveness.rounds import Round
from irlive.table.cells import TableCells
from irlive.table.entry import show
from irlive.table.formats.headings import procedure_heading, sets_note
from irlive.table.formats.text_layout import laid_out
from irlive.table.formats.text_table import TextTable, text_columns
from irlive.table.formats.text_widths import full_widths
from irlive.table.notation import Notation, short_notation
from irlive.table.parts import COLUMNS, ROWS_IN_A_PART, Columns, Part
from irlive.table.rounds import round_cells, round_changes, with_plus_signs
from irlive.table.shown import Shown


class Table(ABC):
    """The final table, or that of one round. Its cells are made only when it is shown."""

    size: int
    title: str
    note = ""  # says how to read the sets
    _notation: Notation
    _round: tuple[Round, Round] | None = None  # the sets before the round, and after it

    def of_rounds(self, rounds: Iterable[Round]) -> Iterator["Table"]:
        for title, earlier, latest in round_changes(rounds):
            table = copy(self)
            table.title, table._round = title, (earlier, latest)
            yield table

    def text(self) -> str:
        """Return the whole table, without its last line feed."""
        texts, positions = [self.title + "\n"] if self.title else [], range(self.size)
        for start in positions[::ROWS_IN_A_PART]:
            columns = self.columns(positions[start : start + ROWS_IN_A_PART])
            texts += laid_out(columns, full_widths(columns), Style())
        return "".join(texts).removesuffix("\n")

    @abstractmethod
    def columns(self, part: range) -> Columns:
        """Return the cells of some positions, as the text table has them."""

    def _in_its_round(self, part: range, final: Columns) -> Columns:
        if not self._round:
            return final
        rows = slice(part.start, part.stop)
        earlier, latest = (Round(sets.ins[rows], sets.outs[rows]) for sets in self._round)
        return round_cells(final, earlier, latest, self._notation, with_plus_signs)


def table_of(analysis: Analysis | GraphAnalysis) -> Table:
    if isinstance(analysis, GraphAnalysis):
        return _GraphTable(analysis)
    return _ProcedureTable(analysis)


def table_text(unit: Unit, shown: Shown) -> str:
    """Return what the command writes to a file, without its last line feed."""
    with gc_paused:
        return "".join(show(unit, shown, TextTable(Style()))).removesuffix("\n")


class _ProcedureTable(Table):
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._cells = TableCells(analysis, short_notation(analysis.unit))
        self._notation = self._cells.notation
        self.size, self.note = len(analysis.sets), sets_note(analysis.unit)
        self.title = procedure_heading(analysis.procedure, Style()).strip()

    def text(self) -> str:
        if self._round:
            return super().text()
        unit, procedure, rules, _ = self._analysis
        return table_text(unit, Shown(rules=rules, procedures=[procedure.name]))

    def columns(self, part: range) -> Columns:
        rows = Part(self._cells.view, part)
        return text_columns(rows, self._in_its_round(part, self._cells.of(rows, COLUMNS)))


class _GraphTable(Table):
    def __init__(self, graph: GraphAnalysis) -> None:
        self._graph = graph
        spell = lru_cache(maxsize=1 << 14)(lambda number: _spelling(graph.variables[number]))
        self._notation = _InOrderOfNames(spell, " ", empty="-")
        self._live = LiveCells(graph.sets, self._notation.new_set)
        self.size, self.title = len(graph.sets), ""

    def columns(self, part: range) -> Columns:
        graph, sets, cell_of = self._graph, self._graph.sets, self._notation.cell_of
        defs, uses = zip(*map(sets.def_use.at, part), strict=True)
        final = {"node" if graph.noun == "node" else "pos": [self._nodes([pos]) for pos in part]}
        if graph.texts is not None:
            texts = ((graph.text(pos) or "").splitlines() for pos in part)
            final["statement"] = [printable(" ".join(lines)) for lines in texts]
        final["succ"] = [self._nodes(sets.blocks.succ(pos)) or "-" for pos in part]
        final["def"], final["use"] = list(map(cell_of, defs)), list(map(cell_of, uses))
        final["in"], final["out"] = map(self._notation.or_empty, self._live.of(part))
        return self._in_its_round(part, final)

    def _nodes(self, positions: Iterable[int]) -> str:
        return " ".join([_spelling(self._graph.nodes[pos]) for pos in positions])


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
