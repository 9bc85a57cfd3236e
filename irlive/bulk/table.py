"""Writes a batch's table, a span at a time, in any of the table's formats."""

from collections.abc import Iterator
from itertools import chain

from irlive.bulk.arrays import ints
from irlive.bulk.batch import Part
from irlive.bulk.cells import SpanCells
from irlive.bulk.live import Segments, SolvedBatch
from irlive.bulk.text import piped_text
from irlive.liveness.table import LiveCells
from irlive.render.columns import TableColumns, TableFormat, label_cells
from irlive.render.lowered import LoweredView
from irlive.render.text_table import PIPED_TABLE

_NO_SEGMENTS = Segments(ints([]), ints([]), ints([]))


class BulkTable:
    def __init__(self, solved: SolvedBatch, table_format: TableFormat) -> None:
        batch = solved.batch
        self.spans = batch.spans
        self._solved, self._format = solved, table_format
        self._notation = table_format.notation(batch.unit)
        self._labels = [""] * len(batch)  # by row
        for procedure, first in zip(batch.procedures, batch.first_rows, strict=False):
            for pos, text in label_cells(procedure, self._notation).items():
                self._labels[first + pos] = text

    def all_texts(self) -> Iterator[str]:
        return chain.from_iterable(map(self.texts, range(len(self.spans))))

    def texts(self, index: int) -> Iterator[str]:
        """Yield the text of one of the spans."""
        solved, notation = self._solved, self._notation
        span = solved.span(self.spans[index])
        segments = solved.segments(span)
        if segments and span.is_crowded_by(segments.lengths):
            segments = None
        views = [LoweredView(solved.batch.unit, part.procedure) for part in span.parts]
        first_marked = list(map(notation.first_marked_in, views))
        cells = SpanCells(solved, span, segments or _NO_SEGMENTS, notation, first_marked)
        columns = cells.columns(self._labels[span.rows])
        if segments and self._format == PIPED_TABLE:
            first, stop = span.parts[0].rows.start, span.parts[-1].rows.stop
            own = columns.cut(first - span.rows.start, stop - first)
            yield piped_text(views, span.parts, own)
            return
        for part, view in zip(span.parts, views, strict=True):
            start = part.rows.start - span.rows.start
            if segments:
                yield from self._format.texts(view, part.positions, columns, start)
            else:
                yield from self._crowded_texts(view, part, columns.cut(start, len(part.rows)))

    def _crowded_texts(self, view: LoweredView, part: Part, cells: TableColumns) -> Iterator[str]:
        """Make a part's in and out cells the plain way."""
        live = LiveCells(self._solved.sets, self._notation.of(view).new_set)
        live_in, live_out = live.of(part.rows)
        cells = cells._replace(live_in=live_in, live_out=live_out)
        return self._format.texts(view, part.positions, cells)
