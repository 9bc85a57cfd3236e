"""The liveness table as the Python API shows it, for a procedure or for a graph of any other IR."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import lru_cache

from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.cell_sets import CellSet, SortedNames
from irlive.liveness.graph_analysis import GraphAnalysis
from irlive.liveness.rounds import Round
from irlive.liveness.table import LiveCells, table_parts
from irlive.render.columns import Notation, TableCells, TableColumns, table_texts
from irlive.render.headings import procedure_heading, sets_heading, sets_note
from irlive.render.short_sets import short_notation
from irlive.render.table_rounds import round_cells, round_changes, with_plus_signs
from irlive.render.terminal import printable
from irlive.render.text_layout import heading_line, row_texts
from irlive.render.text_table import PIPE, PIPED_TABLE, TextPart, headed_columns, part_text
from irlive.render.text_widths import Columns, full_widths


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

    @abstractmethod
    def text(self) -> str:
        """Return the whole table, without its last line feed."""

    @abstractmethod
    def columns(self, part: range) -> Columns:
        """Return the headed cells of one of the `table_parts`, or of the start of the first."""

    def _in_its_round(self, part: range, final: TableColumns) -> TableColumns:
        if not self._round:
            return final
        span = slice(part.start, part.stop)
        earlier, latest = (Round(sets.ins[span], sets.outs[span]) for sets in self._round)
        return round_cells(final, earlier, latest, self._notation, with_plus_signs)


def table_of(analysis: Analysis | GraphAnalysis) -> Table:
    if isinstance(analysis, GraphAnalysis):
        return _GraphTable(analysis)
    return _ProcedureTable(analysis)


def program_text(unit: Unit, rules: str, analyses: Iterable[Analysis]) -> str:
    texts = (text for analysis in analyses for text in table_texts(PIPED_TABLE, analysis))
    return (sets_heading(unit, rules, PIPE) + "".join(texts)).removesuffix("\n")


class _ProcedureTable(Table):
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._cells = TableCells(analysis, short_notation(analysis.unit))
        self._notation = self._cells.notation
        self.size, self.note = len(analysis.sets), sets_note(analysis.unit)
        self.title = procedure_heading(analysis.procedure, PIPE).strip()

    def text(self) -> str:
        analysis, whole = self._analysis, range(self.size)
        if not self._round:
            return program_text(analysis.unit, analysis.rules, [analysis])
        cells = self._in_its_round(whole, self._cells.whole())
        part = TextPart(self._cells.view, whole, cells, self.title, is_first=False)
        return part_text(part, PIPE).strip("\n")

    def columns(self, part: range) -> Columns:
        cells = self._in_its_round(part, self._cells.of(part))
        return TextPart(self._cells.view, part, cells).columns()


class _GraphTable(Table):
    def __init__(self, graph: GraphAnalysis) -> None:
        self._graph = graph
        spell = lru_cache(maxsize=1 << 14)(lambda number: _spelling(graph.variables[number]))
        self._notation = _InOrderOfNames(spell, " ")
        self._live = LiveCells(graph.sets, self._notation.new_set)
        self.size, self.title = len(graph.sets), ""

    def text(self) -> str:
        lines = [self.title + "\n"] if self.title else []
        for columns in map(self.columns, table_parts(self.size)):
            widths = full_widths(columns)
            lines += heading_line(widths, PIPE), "\n".join(row_texts(columns, widths, PIPE)) + "\n"
        return "".join(lines).removesuffix("\n")

    def columns(self, part: range) -> Columns:
        graph, sets, cell_of = self._graph, self._graph.sets, self._notation.cell_of
        defs, uses = zip(*map(sets.def_use.at, part), strict=True)
        final = TableColumns(
            [self._nodes([pos]) for pos in part],
            [],
            [],
            [printable(" ".join((graph.text(pos) or "").splitlines())) for pos in part],
            [self._nodes(sets.blocks.succ(pos)) for pos in part],
            list(map(cell_of, defs)),
            list(map(cell_of, uses)),
            *self._live.of(part),
        )
        columns = headed_columns(self._in_its_round(part, final))
        del columns["line"], columns["label"]
        if graph.texts is None:
            del columns["statement"]
        return {"node": columns.pop("pos")} | columns if graph.noun == "node" else columns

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
