"""Writes the liveness table as text.

Each part has its own widths and its own line of headings. So no part depends on another, except
that within a width they all leave out the same columns.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence

from irlive.ir.packed import Unit
from irlive.table.formats.format import Format
from irlive.table.formats.headings import file_heading, painted_lines, procedure_heading
from irlive.table.formats.text_layout import Marked, laid_out
from irlive.table.formats.text_widths import columns_to_leave_out, fitted_widths, full_widths
from irlive.table.notation import Notation, legend, short_notation
from irlive.table.parts import Columns, Part, each_with_its_rows
from irlive.table.rounds import about_rounds
from irlive.table.selection import variables_of
from irlive.table.shown import ROUNDS


class TextTable(Format):
    between_files = "\n"
    _left_out: Collection[str] = ()

    def fitted_to(self, sample: Iterable[tuple[Part, Columns]]) -> "TextTable":
        if self.shown.columns or not self.style.has_width:
            return self
        tables = (without_empty_labels(part, columns) for part, columns in sample)
        fitted = TextTable(self.shown, self.style)
        fitted._left_out = columns_to_leave_out(tables, self.style.width)
        fitted.columns = [name for name in self.columns if name not in fitted._left_out]
        return fitted

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        yield file_heading(unit, self.shown.rules, self.style, legend(unit))
        if self.shown.view == ROUNDS:
            yield painted_lines(about_rounds(self.shown.order, "A +"), "dim", self.style)
        if self._left_out:
            names = ",".join([self.columns[0], *self._left_out])
            remedy = "a larger --width" if self.shown.view == ROUNDS else f"--columns {names}"
            note = f"Left out to fit: {', '.join(self._left_out)}. Use {remedy}"
            yield painted_lines(note, "dim", self.style)
        yield from texts

    def notation(self, unit: Unit) -> Notation:
        return short_notation(unit).spelling_out(variables_of(unit, self.shown))

    def table(self, parts: Sequence[Part], columns: Columns) -> Iterator[str]:
        style = self.style
        for part, own in each_with_its_rows(parts, columns):
            if not self.shown.columns:
                own = without_empty_labels(part, own)
            if part.is_first:
                yield procedure_heading(part.view.procedure, style)
            if part.title:
                yield f"\n{style.paint(part.title, 'bold')}\n"
            if not style.has_width:
                yield from laid_out(own, full_widths(own), style)
                continue
            quotes = part.view.quotes(part.positions if "statement" in own else ())
            widths, marked = fitted_widths(own, style.width), self._marked(part.view.unit)
            yield from laid_out(own, widths, style, map(quotes.get, part.positions), marked)

    def _marked(self, unit: Unit) -> Marked:
        variables = variables_of(unit, self.shown) if self.style.colour else []
        return Marked([*map(unit.spell, variables)], [*map(short_notation(unit).name, variables)])


def without_empty_labels(part: Part, columns: Columns) -> Columns:
    """A procedure with no label has no column for one."""
    if part.view.procedure.labels:
        return columns
    return {name: cells for name, cells in columns.items() if name != "label"}
