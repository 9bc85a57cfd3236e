"""Writes the table of a large input, a batch at a time, in any of the table's formats."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from math import ceil

from irlive.base.cores import Cores, batches
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.live_cells import LiveCells
from irlive.table.bulk.cells import BatchCells
from irlive.table.bulk.joined import ROWS, Joined, groups_of
from irlive.table.bulk.text import piped_text
from irlive.table.cells import label_cells, live_cells
from irlive.table.formats.format import Format
from irlive.table.formats.text_table import TextTable
from irlive.table.lowered import LoweredView
from irlive.table.parts import Columns, Part, parts_of, rows_of
from irlive.table.selection import at_places, with_variables
from irlive.table.shown import Shown


def table_texts(
    unit: Unit, shown: Shown, form: Format, cores: Cores, procedures: list[PackedProcedure]
) -> Iterator[str]:
    work = partial(_group_texts, unit, shown, form, cores)
    return chain.from_iterable(cores.map(work, *groups_of(procedures), ROWS))


def _group_texts(
    unit: Unit, shown: Shown, form: Format, cores: Cores, names: list[str]
) -> Iterator[str]:
    """Short procedures make one batch together. A long one has many, which the cores share."""
    table = _JoinedTable(Joined(unit, names, shown.rules, cores), shown, form)
    sizes = [sum(map(_statements_in, parts)) for parts in table.batches]
    granularity = ROWS._replace(needs_fork=True)
    return chain.from_iterable(cores.map(table.texts, range(len(sizes)), sizes, granularity))


class _JoinedTable:
    def __init__(self, joined: Joined, shown: Shown, form: Format) -> None:
        self._joined, self._form, self._notation = joined, form, form.notation(joined.unit)
        self._labels = [""] * joined.first_rows[-1]  # by row
        self._live_cells: dict[LoweredView, LiveCells[str]] = {}  # of the latest procedure
        parts, unit = [], joined.unit
        has_variable = with_variables(unit, joined.sets, shown)  # by row
        for procedure, first in zip(joined.procedures, joined.first_rows, strict=False):
            flags = at_places(unit, procedure, shown) & has_variable[first : first + len(procedure)]
            blocks = joined.blocks_of(procedure) if shown.blocks else None
            parts += parts_of(LoweredView(unit, procedure), flags, blocks)
            for pos, text in label_cells(procedure, self._notation).items():
                self._labels[first + pos] = text
        sizes = list(map(_statements_in, parts))
        enough = ceil(sum(sizes) / max(1, sum(sizes) // ROWS.batch))  # so that none is very short
        self.batches = list(batches(parts, sizes, enough))

    def texts(self, batch: int) -> Iterator[str]:
        form, parts = self._form, self.batches[batch]
        cells = BatchCells(self._joined, parts, self._notation, self._labels)
        columns = cells.of(form.columns)
        if len(columns) < len(form.columns):
            return self._crowded_texts(parts, cells, columns)
        if isinstance(form, TextTable) and not (form.style.has_width or form.shown.columns):
            return iter([piped_text(parts, columns)])
        return form.table(parts, columns)

    def _crowded_texts(
        self, parts: list[Part], cells: BatchCells, others: Columns
    ) -> Iterator[str]:
        """Make the in and out cells the plain way, for one part at a time."""
        for part, start in zip(parts, cells.starts, strict=False):
            rows = slice(start, start + len(part.positions))
            firsts, lasts = cells.firsts[rows].tolist(), cells.lasts[rows].tolist()
            sets = live_cells(self._live_cells_of(part.view), firsts, lasts, self._notation)
            own = rows_of(others, start, len(firsts)) | sets
            yield from self._form.table([part], {name: own[name] for name in self._form.columns})

    def _live_cells_of(self, view: LoweredView) -> LiveCells[str]:
        """A procedure's parts share one, so that its large live set is built only once."""
        if view not in self._live_cells:
            new_set = self._notation.of(view).new_set
            self._live_cells = {view: LiveCells(self._joined.sets, new_set)}
        return self._live_cells[view]


def _statements_in(part: Part) -> int:
    """The work follows these, and not the rows. For blocks the count is rough."""
    return part.positions[-1] + 1 - part.positions[0] if part.blocks else len(part.positions)
