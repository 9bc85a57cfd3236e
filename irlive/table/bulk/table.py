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
from irlive.table.cells import label_cells
from irlive.table.formats.format import Format
from irlive.table.formats.text_table import TextTable
from irlive.table.lowered import LoweredView
from irlive.table.parts import Part, each_with_its_rows, parts_of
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
    table = _JoinedTable(Joined(unit, names, shown.rules, cores), form)
    sizes = [sum(len(part.positions) for part in parts) for parts in table.batches]
    granularity = ROWS._replace(needs_fork=True)
    return chain.from_iterable(cores.map(table.texts, range(len(sizes)), sizes, granularity))


class _JoinedTable:
    def __init__(self, joined: Joined, form: Format) -> None:
        self._joined, self._form, self._notation = joined, form, form.notation(joined.unit)
        self._labels = [""] * joined.first_rows[-1]  # by row
        parts = []
        for procedure, first in zip(joined.procedures, joined.first_rows, strict=False):
            parts += parts_of(LoweredView(joined.unit, procedure), range(len(procedure)))
            for pos, text in label_cells(procedure, self._notation).items():
                self._labels[first + pos] = text
        sizes = [len(part.positions) for part in parts]
        enough = ceil(sum(sizes) / max(1, sum(sizes) // ROWS.batch))  # so that none is very short
        self.batches = list(batches(parts, sizes, enough))

    def texts(self, batch: int) -> Iterator[str]:
        form, parts = self._form, self.batches[batch]
        cells = BatchCells(self._joined, parts, self._notation, self._labels)
        if cells.is_crowded:
            return self._crowded_texts(parts, cells)
        if isinstance(form, TextTable) and not form.style.has_width:
            return iter([piped_text(parts, cells.of(form.columns))])
        return form.table(parts, cells.of(form.columns))

    def _crowded_texts(self, parts: list[Part], cells: BatchCells) -> Iterator[str]:
        """Make the in and out cells the plain way, for one part at a time."""
        names = self._form.columns
        others = cells.of([name for name in names if name not in ("in", "out")])
        for (part, own), start in zip(
            each_with_its_rows(parts, others), cells.starts, strict=False
        ):
            live = LiveCells(self._joined.sets, self._notation.of(part.view).new_set)
            sets = live.of(cells.rows[start : start + len(part.positions)])
            own["in"], own["out"] = map(self._notation.or_empty, sets)
            yield from self._form.table([part], {name: own[name] for name in names})
