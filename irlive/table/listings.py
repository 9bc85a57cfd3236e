"""What the Python API shows of some code: its statements, its variables' names and its table.

A procedure and a graph of any other IR each have a listing, and both answer the same questions.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

from irlive.base.columns import Columns, Layout, unwrapped_widths
from irlive.base.gc_pause import gc_paused
from irlive.base.memo import Memo
from irlive.base.terminal import Style, printable
from irlive.base.wording import count_of, quote
from irlive.ir.packed import Unit
from irlive.ir.quads import NONE
from irlive.liveness.analysis import Analysis
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.rounds import History, Round
from irlive.liveness.walk import live_at_points
from irlive.table.cells import ROWS_IN_A_BATCH, Batch, StatementCells
from irlive.table.entry import show
from irlive.table.formats.format import procedure_heading, sets_note
from irlive.table.formats.text_table import TextTable, without_empty_labels
from irlive.table.notation import Notation, short_notation
from irlive.table.options import COLUMNS, NUMBER_COLUMNS, TableOptions
from irlive.table.rounds import round_cells, round_title

_WITHOUT_LINE = tuple(name for name in COLUMNS if name != "line")  # for code that is in no file
_PLAIN = Notation(str, " ", empty="-")

Naming = Callable[[int], Any]


class Table(NamedTuple):
    """The final table, or that of one round. Its cells are made only when it is shown."""

    title: str
    note: str  # says how to read the sets
    size: int
    cell_of: Callable[[Sequence[int]], str]  # spells some variables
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
        return round_cells(self.final(part), earlier, latest, _PLAIN, self.cell_of)

    def text(self, rows: int | None = None) -> str:
        """Return the whole table or its first rows, without the last line feed."""
        texts, positions = [self.title + "\n"] if self.title else [], range(self.size)[:rows]
        for start in positions[::ROWS_IN_A_BATCH]:
            columns = self.columns(positions[start : start + ROWS_IN_A_BATCH])
            layout = Layout(unwrapped_widths(columns), Style(), NUMBER_COLUMNS)
            texts += layout.heading(), "\n".join(layout.lines([*columns.values()])), "\n"
        return "".join(texts).removesuffix("\n")


def table_text(unit: Unit, rules: str, names: Sequence[str] = ()) -> str:
    """Return what the command writes to a file, without its last line feed."""
    with gc_paused():
        form = TextTable(TableOptions(rules=rules, procedures=names), Style())
        return "".join(show(unit, form)).removesuffix("\n")


class ProcedureListing:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._unit = analysis, analysis.unit
        self.name, self.alone = _shared_memos(analysis.unit.spell)
        self.line: Callable[[int], int | None] = analysis.line
        self.text: Callable[[int], str | None] = analysis.text

    def number(self, variable: object) -> int:
        return self._unit.read_variable(str(variable))

    def description(self) -> str:
        procedure = self._analysis.procedure
        return f"{quote(procedure.name)}, {count_of(len(procedure), 'position')}"

    def table(self) -> Table:
        cells = StatementCells(self._analysis, short_notation(self._unit))
        title = procedure_heading(self._analysis.procedure, Style()).strip()
        size, columns = len(self._analysis.sets), partial(self._columns, cells)
        return Table(title, sets_note(self._unit), size, cells.speller.cell_of, columns)

    def __str__(self) -> str:
        """A procedure of a file prints as the command writes it, under that file's heading."""
        unit, procedure, rules, _ = self._analysis
        return (
            table_text(unit, rules, [procedure.name]) if unit.source.text else self.table().text()
        )

    def _columns(self, cells: StatementCells, positions: range) -> Columns:
        names = COLUMNS if self._unit.source.text else _WITHOUT_LINE
        return without_empty_labels(Batch(cells.view, positions), cells.columns(positions, names))


class GraphListing:
    def __init__(
        self,
        sets: LiveSets,
        nodes: Sequence[object],  # by position; a range if the nodes have no names
        numbers: dict[Hashable, int],  # of the variables
        texts: Sequence[object] | None,  # by position
    ) -> None:
        self._sets, self._nodes, self._numbers, self._texts = sets, nodes, numbers, texts
        self.name, self.alone = _memos(list(numbers).__getitem__)

    def number(self, variable: Hashable) -> int:
        return self._numbers.get(variable, NONE)

    def line(self, pos: int) -> None:
        return None

    def text(self, pos: int) -> str | None:
        text = self._texts[pos] if self._texts else None
        return None if text is None else str(text)

    def description(self) -> str:
        return count_of(len(self._nodes), "position" if isinstance(self._nodes, range) else "node")

    def table(self) -> Table:
        return Table("", "", len(self._nodes), self._cell_of, self._columns)

    def __str__(self) -> str:
        return self.table().text()

    def _cell_of(self, variables: Iterable[int]) -> str:
        """The variables are numbered by chance, so a set is sorted by name: t2 before t10."""
        return " ".join(sorted(map(_spelling, map(self.name, variables)), key=_natural_order))

    def _nodes_cell(self, positions: Iterable[int]) -> str:
        return " ".join([_spelling(self._nodes[pos]) for pos in positions]) or _PLAIN.empty

    def _columns(self, part: range) -> Columns:
        sets, key = self._sets, "pos" if isinstance(self._nodes, range) else "node"
        columns = {key: [self._nodes_cell([pos]) for pos in part]}
        if self._texts is not None:
            texts = ((self.text(pos) or "").splitlines() for pos in part)
            columns["statement"] = [printable(" ".join(lines)) for lines in texts]
        columns["succ"] = [self._nodes_cell(sets.blocks.succ(pos)) for pos in part]
        defs, uses = zip(*map(sets.def_use.at, part), strict=True)
        columns["def"], columns["use"] = ([*map(self._cell_of, each)] for each in (defs, uses))
        points = live_at_points(sets.walk().changes(part, part))
        cells = [self._cell_of(live) or _PLAIN.empty for live in points]
        return columns | {"in": cells[::-2], "out": cells[-2::-2]}


Listing = ProcedureListing | GraphListing


def _memos(name: Naming) -> tuple[Naming, Callable[[int], frozenset[Any]]]:
    """Remember each variable's name, and the set of that name alone."""
    return Memo(name).__getitem__, Memo(partial(_alone, name)).__getitem__


def _alone(name: Naming, variable: int) -> frozenset[Any]:
    return frozenset([name(variable)] if variable > NONE else ())


_shared_memos = cache(_memos)  # all procedures of a dialect spell their variables alike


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
