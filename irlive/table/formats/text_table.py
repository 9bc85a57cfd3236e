"""Writes the liveness table as text.

Each batch of rows has its own widths and its own line of headings. If more than its calls would
wrap, the whole file leaves out the columns that can be read off the statement. No column is ever so
narrow that a number is cut in two.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import takewhile, zip_longest

from irlive.base.columns import (
    GAP,
    Columns,
    Layout,
    Widths,
    fitted_widths,
    total_width,
    unwrapped_widths,
    widest,
)
from irlive.base.terminal import wrap
from irlive.ir.packed import Unit
from irlive.table.cells import Batch
from irlive.table.formats.format import (
    Format,
    few_at_a_time,
    file_heading,
    painted_lines,
    procedure_heading,
)
from irlive.table.lowered import Quote
from irlive.table.notation import Notation, legend, short_notation
from irlive.table.options import NUMBER_COLUMNS, ROUNDS, SET_COLUMNS, variables_of
from irlive.table.rounds import about_rounds

_LOOKS = {"label": "cyan", "def": "green", "use": "yellow"}
_LOOKS |= dict.fromkeys((*NUMBER_COLUMNS, "succ"), "dim")
_LEFT_OUT = ((), ("def", "use"), ("succ", "def", "use"), ("line", "succ", "def", "use"))
_LEFT_OUT_OF_BLOCKS = (
    *_LEFT_OUT[:2],
    ("loop_depth", "def", "use"),
    ("line", "loop_depth", "def", "use"),
)
_WHOLE_WORD = re.compile(r"(?<!\S)(?:-?[0-9]+\*?|[A-Z]{1,10}\b)")  # a number or a keyword
_SAMPLE_ROWS = 20_000  # the first rows of a file decide which columns are left out


class TextTable(Format):
    between_files = "\n"
    _left_out: Collection[str] = ()

    def fitted_to(self, sample: Iterable[tuple[Batch, Columns]]) -> "TextTable":
        if self.options.columns or not self.style.has_width:
            return self
        fitted = TextTable(self.options, self.style)
        fitted._left_out = self._columns_to_leave_out(sample)
        fitted.columns = [name for name in self.columns if name not in fitted._left_out]
        return fitted

    def _columns_to_leave_out(self, sample: Iterable[tuple[Batch, Columns]]) -> Collection[str]:
        """Return the fewest columns without which only calls will wrap, or else all that may go."""
        usual, rows = _LEFT_OUT_OF_BLOCKS if self.options.blocks else _LEFT_OUT, 0
        steps = [[name for name in step if name not in self.options.more_columns] for step in usual]
        for batch, columns in sample:
            widths = _widths_without_calls(without_empty_labels(batch, columns))
            while steps[1:]:
                kept = {name: widths[name] for name in widths if name not in steps[0]}
                if total_width(kept) <= self.style.width:
                    break
                del steps[0]
            if not steps[1:] or (rows := rows + len(batch.rows)) >= _SAMPLE_ROWS:
                break
        return steps[0]

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        yield file_heading(unit, self.options.rules, self.style, legend(unit))
        if self.options.view == ROUNDS:
            yield painted_lines(about_rounds(self.options, "A +"), "dim", self.style)
        if self._left_out:
            names = ",".join([self.columns[0], *self._left_out])
            note = f"Left out to fit: {', '.join(self._left_out)}. Use --columns {names}"
            yield painted_lines(note, "dim", self.style)
        yield from texts

    def notation(self, unit: Unit) -> Notation:
        return short_notation(unit).spelling_out(variables_of(unit, self.options))

    def table(self, batch: Batch, columns: Columns) -> Iterator[str]:
        style = self.style
        if not self.options.columns:
            columns = without_empty_labels(batch, columns)
        lead = procedure_heading(batch.view.procedure, style) if batch.is_first else ""
        if batch.title:
            lead += f"\n{style.paint(batch.title, 'bold')}\n"
        if style.has_width:
            return self._fitted(batch, columns, lead)
        source = batch.view.unit.source
        is_ascii = source.text.isascii() and source.path.isascii()
        layout = Layout(unwrapped_widths(columns, is_ascii=is_ascii), style, NUMBER_COLUMNS, _LOOKS)
        lines = layout.lines([*columns.values()], is_ascii=is_ascii)
        lines[0] = lead + layout.heading() + lines[0]
        return iter(["\n".join([*lines, ""])])

    def _fitted(self, batch: Batch, columns: Columns, lead: str) -> Iterator[str]:
        """Write rows that may wrap, with the quotes of Piglet and the marks of `--var`."""
        floors = {name: _widest_word(name, cells) for name, cells in columns.items()}
        widths = fitted_widths(columns, floors, self.style.width)
        layout = Layout(widths, self.style, NUMBER_COLUMNS, _LOOKS, self._marks(batch.view.unit))
        yield lead + layout.heading()
        quotes = batch.view.quotes(batch.rows if "statement" in columns else ())
        positions = iter(batch.rows)
        for few in few_at_a_time(columns):
            rows = zip(layout.wrapped_rows(few, few), map(quotes.get, positions), strict=False)
            yield "".join(
                (_quote_lines(quote, layout) if quote else "") + row for row, quote in rows
            )

    def _marks(self, unit: Unit) -> dict[str, re.Pattern[str]]:
        """Return, by column, a pattern for the variables that are to stand out."""
        if not (variables := variables_of(unit, self.options) if self.style.colour else []):
            return {}
        in_statements, in_sets = (
            re.compile(rf"(?<!\S)(?:{'|'.join(map(re.escape, map(name, variables)))})\*?(?!\S)")
            for name in (unit.spell, short_notation(unit).name)
        )
        return {"statement": in_statements} | dict.fromkeys(SET_COLUMNS, in_sets)


def without_empty_labels(batch: Batch, columns: Columns) -> Columns:
    """A procedure with no label has no column for one."""
    if batch.view.procedure.labels:
        return columns
    return {name: cells for name, cells in columns.items() if name != "label"}


def _widths_without_calls(columns: Columns) -> Widths:
    """Measure every cell, except for a call's statement, its arguments and what crosses it."""
    widths = {name: widest(name, cells) for name, cells in columns.items()}
    if statements := columns.get("statement"):
        ordinary = [row for row, text in enumerate(statements) if not text.endswith(")")]
        for name in columns.keys() & ("statement", "use", "args", "dies", "across"):
            cells = columns[name]
            widths[name] = max(
                _widest_word(name, cells), widest(name, [cells[at] for at in ordinary])
            )
    return widths


def _widest_word(name: str, cells: list[str]) -> int:
    """Return the width of the longest word that may not be cut."""
    if name in NUMBER_COLUMNS:
        return widest(name, cells)
    if name in SET_COLUMNS:
        return max(max(map(len, cell.split()), default=0) for cell in {name, *cells})
    return max(map(len, [name, *_WHOLE_WORD.findall(" ".join(cells))]))


def _quote_lines(quote: Quote, layout: Layout) -> str:
    """Quote a statement of Piglet, after the columns of numbers."""
    widths, style = layout.widths, layout.style
    numbers = list(takewhile(NUMBER_COLUMNS.__contains__, widths))
    indent = sum(widths[heading] + len(GAP) for heading in numbers)
    lead = f"{quote.line}{GAP}" if numbers[-1:] == ["line"] else ""
    parts = wrap(quote.text, max(widths["statement"], style.width - indent - len("> ")))
    lines = (f"{each:>{indent}}> {part}" for each, part in zip_longest([lead], parts, fillvalue=""))
    return "".join(style.paint(line, "dim") + "\n" for line in lines)
