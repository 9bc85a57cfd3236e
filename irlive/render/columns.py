"""The liveness table as columns of text, which every table format starts from.

It is made in parts of a thousand rows, so memory does not grow with the table. This is the plain
way to make the cells, and bulk/ makes the same ones for a large input.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, repeat, starmap
from sys import maxsize
from typing import Final, NamedTuple

from irlive.ir.packed import PackedProcedure, Unit, in_pieces
from irlive.ir.printing import quad_text
from irlive.liveness.analysis import Analysis
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.cell_sets import CellSet, SortedNames, SortedRuns, runs_of
from irlive.liveness.table import LiveCells, table_parts
from irlive.render.lowered import LoweredView

RUN_DASH: Final = "-"


class Notation(NamedTuple):
    """How a format writes its lists of variables and labels."""

    name: Callable[[int], str]
    separator: str
    label: Callable[[str], str] = str
    shortest_run: int | None = None  # so many neighbouring variables are written as `first-last`
    run_starts: tuple[int, ...] = ()  # a run never reaches one of these from below
    mark: str = ""  # follows each temp that lowering made

    def first_marked_in(self, view: LoweredView) -> int:
        return view.first_new if self.mark else maxsize

    def of(self, view: LoweredView) -> "Notation":
        """Return the notation for one procedure, whose names have their marks."""
        if (first := self.first_marked_in(view)) == maxsize:
            return self

        def name(variable: int) -> str:
            return self.name(variable) + (self.mark if variable >= first else "")

        return self._replace(name=name, run_starts=(first,))

    def new_set(self) -> CellSet[str]:
        if self.shortest_run:
            return SortedRuns(_run_writer(self), self.separator.join)
        return SortedNames(self.name, self.separator.join)

    def cell_of(self, variables: Sequence[int]) -> str:
        """Write some variables, which must be in ascending order."""
        if len(variables) < (self.shortest_run or maxsize):
            return self.separator.join(map(self.name, variables))
        return self.separator.join(starmap(_run_writer(self), runs_of(variables)))


@lru_cache(maxsize=1)
def _run_writer(notation: Notation) -> Callable[[int, int], str]:
    """Return a function that writes the variables from a start up to an end."""
    name, separator = notation.name, notation.separator
    last_cut = max(notation.run_starts, default=0)

    def unbroken(start: int, end: int) -> str:
        if end - start < (notation.shortest_run or maxsize):
            return separator.join(map(name, range(start, end)))
        return name(start) + RUN_DASH + name(end - 1)

    def run(start: int, end: int) -> str:
        if end - start == 1:
            return name(start)
        if start >= last_cut:
            return unbroken(start, end)
        cuts = [cut for cut in notation.run_starts if start < cut < end]
        return separator.join(map(unbroken, [start, *cuts], [*cuts, end]))

    return lru_cache(maxsize=1 << 12)(run)


class TableColumns(NamedTuple):
    """Some consecutive rows of the table. Each column has one cell for each row."""

    positions: list[str]
    lines: list[str]
    labels: list[str]
    statements: list[str]
    succ: list[str]
    defs: list[str]
    uses: list[str]
    live_in: list[str]
    live_out: list[str]

    def cut(self, start: int, size: int) -> "TableColumns":
        return TableColumns._make([column[start : start + size] for column in self])


class TableFormat(NamedTuple):
    """A format says how to spell the cells, and writes the rows of some positions.

    The text of the first position opens a procedure's table, and that of the last closes it.
    """

    notation: Callable[[Unit], Notation]
    write: Callable[[LoweredView, range, TableColumns], str]
    rows_at_once: int = 100  # a row may be very long, and short texts stay in the cache

    def texts(
        self, view: LoweredView, part: range, cells: TableColumns, start: int = 0
    ) -> Iterator[str]:
        """Write one of the `table_parts`, whose cells are those from `start` on."""
        for positions in in_pieces(part, self.rows_at_once):
            own = cells.cut(start + positions.start - part.start, len(positions))
            yield self.write(view, positions, own)


def table_texts(table_format: TableFormat, analysis: Analysis) -> Iterator[str]:
    cells = TableCells(analysis, table_format.notation(analysis.unit))
    for part in table_parts(len(analysis.procedure)):
        yield from table_format.texts(cells.view, part, cells.of(part))


class TableCells:
    """Spells the cells of a procedure's table."""

    def __init__(self, analysis: Analysis, notation: Notation) -> None:
        self.view = LoweredView(analysis.unit, analysis.procedure)
        self.notation = notation.of(self.view)
        self._analysis = analysis
        self._live = LiveCells(analysis.sets, self.notation.new_set)
        self._labels = label_cells(analysis.procedure, notation)

    def of(self, part: range) -> TableColumns:
        (unit, procedure, _, sets), notation = self._analysis, self.notation
        spell = self.view.spell if notation.mark else unit.spell
        numerals = list(map(repr, range(part.start, part.stop + 1)))
        quads = list(procedure.fields(part))
        defs, uses = zip(*map(sets.def_use.at, part), strict=True)
        # Statements and sets recur, and each is spelt only once.
        texts = {quad: quad_text(quad, spell) for quad in set(quads)}
        cells = {variables: notation.cell_of(variables) for variables in {*defs, *uses}}
        return TableColumns(
            numerals[:-1],
            list(map(repr, unit.source.lines(procedure.offsets[part.start : part.stop]))),
            list(map(self._labels.get, part, repeat(""))),
            list(map(texts.__getitem__, quads)),
            _with_exits(numerals[1:], sets.blocks, part, notation.separator),
            list(map(cells.__getitem__, defs)),
            list(map(cells.__getitem__, uses)),
            *self._live.of(part),
        )

    def whole(self) -> TableColumns:
        parts = map(self.of, table_parts(len(self._analysis.procedure)))
        return TableColumns(*(list(chain(*pieces)) for pieces in zip(*parts, strict=True)))


def _with_exits(succ: list[str], blocks: BasicBlocks, part: range, separator: str) -> list[str]:
    """Given the next position of each row, put in the real successors of each block's last."""
    for block in range(blocks.block_of(part.start), blocks.block_of(part.stop)):
        last = blocks.starts[block + 1] - 1
        if blocks.graph.succ[block] != (block + 1,):
            succ[last - part.start] = separator.join(map(repr, blocks.exits(block)))
    return succ


def label_cells(procedure: PackedProcedure, notation: Notation) -> dict[int, str]:
    """Return the cell of each position that has labels."""
    cells = {pos: notation.label(name) for name, pos in procedure.labels.items()}
    if len(cells) < len(procedure.labels):  # some position has several
        for pos, names in procedure.labels_by_position().items():
            cells[pos] = notation.separator.join(map(notation.label, names))
    return cells
