"""Writes the liveness table as text.

Each part has its own widths and its own line of headings. So no part depends on another, except
that within a width they all leave out the same columns.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence

from irlive.ir.packed import Unit
from irlive.table.formats.format import Format
from irlive.table.formats.headings import file_heading, painted_lines, procedure_heading
from irlive.table.formats.text_layout import laid_out
from irlive.table.formats.text_widths import columns_to_leave_out, fitted_widths, full_widths
from irlive.table.notation import Notation, legend, short_notation
from irlive.table.parts import Columns, Part, each_with_its_rows
from irlive.table.rounds import about_rounds
from irlive.table.shown import ROUNDS, Shown


class TextTable(Format):
    between_files = "\n"
    _left_out: Collection[str] = ()

    def fitted_to(self, sample: Iterable[tuple[Part, Columns]]) -> "TextTable":
        if not self.style.has_width:
            return self
        tables = (text_columns(part, columns) for part, columns in sample)
        fitted = TextTable(self.style)
        fitted._left_out = columns_to_leave_out(tables, self.style.width)
        return fitted

    def document(self, unit: Unit, shown: Shown, texts: Iterator[str]) -> Iterator[str]:
        yield file_heading(unit, shown.rules, self.style, legend(unit))
        if shown.view == ROUNDS:
            yield painted_lines(about_rounds(shown.order, "A +"), "dim", self.style)
        if self._left_out:
            note = f"Left out to fit: {', '.join(self._left_out)}. A larger --width shows them."
            yield painted_lines(note, "dim", self.style)
        yield from texts

    def notation(self, unit: Unit) -> Notation:
        return short_notation(unit)

    def table(self, parts: Sequence[Part], columns: Columns) -> Iterator[str]:
        style = self.style
        for part, own in each_with_its_rows(parts, columns):
            columns = text_columns(part, own, self._left_out)
            if part.is_first:
                yield procedure_heading(part.view.procedure, style)
            if part.title:
                yield f"\n{style.paint(part.title, 'bold')}\n"
            if style.has_width:
                quotes = map(part.view.quotes(part.positions).get, part.positions)
                yield from laid_out(columns, fitted_widths(columns, style.width), style, quotes)
            else:
                yield from laid_out(columns, full_widths(columns), style)


def text_columns(part: Part, columns: Columns, left_out: Collection[str] = ()) -> Columns:
    """Return the columns that a part shows. A procedure with no label has no column for one."""
    if not part.view.procedure.labels:
        left_out = [*left_out, "label"]
    return {name: cells for name, cells in columns.items() if name not in left_out}
