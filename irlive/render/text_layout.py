"""Lays out the text table's rows in columns of given widths. A cell that is too long wraps."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, count, repeat, zip_longest
from operator import add, ne

from irlive.base.wording import display_width
from irlive.render.columns import TableColumns
from irlive.render.terminal import Style, wrap
from irlive.render.text_widths import (
    GAP,
    HEADINGS,
    LINE,
    NARROWEST_STATEMENT,
    POS,
    MeasuredRows,
    SetsPlace,
    Widths,
    sets_place,
)

_LOOKS = ("dim", "dim", "cyan", "", "dim", "green", "yellow", "", "")
_BEFORE_A_SET = len("  out {")
# These have no digits, which `diff` could take for part of a table.
_NOTES = {
    SetsPlace.IN_COLUMN: "A row's out is the next row's in, unless it is shown.",
    SetsPlace.BELOW: "A row's in is the out above it, unless it is shown. A dash means 'to'.",
}

_wrapped = lru_cache(maxsize=256)(wrap)  # many calls have the same long def


class TableLayout:
    def __init__(self, widths: Widths, style: Style) -> None:
        self._widths, self._style = widths, style
        self.sets_place = sets_place(widths)
        self.heading = _heading(widths, style)
        self._template = _template(widths, _LOOKS, style)
        self._indent = widths[POS] + widths[LINE] + 2 * len(GAP)  # after the numbers
        self._margin = " " * self._indent
        self._room = style.width - self._indent
        self._set_room = max(NARROWEST_STATEMENT, self._room - _BEFORE_A_SET)

    def source_line(self, number: str, text: str) -> str:
        lead, lines = (number + GAP).rjust(self._indent), ""
        for part in wrap(text, max(NARROWEST_STATEMENT, self._room - len("> "))):
            lines += self._style.paint(f"{lead}> {part}", "dim") + "\n"
            lead = self._margin
        return lines

    def rows(self, measured: MeasuredRows) -> list[str]:
        """Return the text of each row, which may be several lines, without its last line feed."""
        rows, part = self._in_columns(measured), measured.columns
        if self.sets_place is SetsPlace.IN_COLUMN:
            for at in compress(count(), map(ne, part.live_out, [*part.live_in[1:], None])):
                rows[at] += self._set_line("out", part.live_out[at])
        elif self.sets_place is SetsPlace.BELOW:
            self._add_labels_above(rows, part)
            for at in compress(count(), map(ne, part.live_in, [None, *part.live_out])):
                rows[at] += self._set_line(" in", part.live_in[at])
            rows = list(map(add, rows, map(self._set_line, repeat("out"), part.live_out)))
        return rows

    def _set_line(self, side: str, cell: str) -> str:
        text = "}" if cell == "-" else cell + "}"
        if len(text) > self._set_room:
            text = f"\n{self._margin}{' ' * _BEFORE_A_SET}".join(wrap(text, self._set_room))
        return f"\n{self._margin}  {side} {{{text}"

    def _add_labels_above(self, rows: list[str], part: TableColumns) -> None:
        for at in compress(count(), part.labels):
            labels = wrap(part.labels[at], max(NARROWEST_STATEMENT, self._room))
            lines = [self._margin + self._style.paint(line, "cyan") for line in labels]
            rows[at] = "\n".join([*lines, rows[at]])

    def _in_columns(self, measured: MeasuredRows) -> list[str]:
        """Lay out the first line of every row, and then add the overflow of the cells that wrap."""
        measure, laid_out = (len, self._lines) if measured.is_ascii else (display_width, self._wide)
        shown = list(compress(measured.columns, self._widths))
        nothing: list[Sequence[str]] = [()] * len(shown)
        rest = defaultdict[int, list[Sequence[str]]](nothing.copy)
        sizes = compress(zip(measured.widest, self._widths, strict=True), self._widths)
        for index, (widest, width) in enumerate(sizes):
            if widest > width:
                column = shown[index] = shown[index].copy()
                for at in compress(count(), map(width.__lt__, map(measure, column))):
                    column[at], *rest[at][index] = _wrapped(column[at], width)
        rows = list(laid_out(zip(*shown, strict=True)))
        for at, cells in rest.items():
            rows[at] = "\n".join([rows[at], *laid_out(zip_longest(*cells, fillvalue=""))])
        return rows

    def _lines(self, rows: Iterable[tuple[str, ...]]) -> Iterator[str]:
        return map(str.rstrip, map(self._template.__mod__, rows))

    def _wide(self, rows: Iterable[tuple[str, ...]]) -> Iterator[str]:
        """Do as `_lines` for text in which some characters take two columns, or none."""
        for cells in rows:
            more = (len(cell) - display_width(cell) for cell in cells)
            widths = tuple(width and max(1, width + next(more)) for width in self._widths)
            yield (_template(widths, _LOOKS, self._style) % cells).rstrip()


@lru_cache(maxsize=1024)
def _heading(widths: Widths, style: Style) -> str:
    note = _NOTES.get(sets_place(widths))
    lines = [style.paint(line, "dim") for line in wrap(note, style.width)] if note else []
    template = _template(widths, ("bold",) * len(HEADINGS), style)
    lines.append((template % tuple(compress(HEADINGS, widths))).rstrip())
    return "\n".join(lines) + "\n"


@lru_cache(maxsize=1024)
def _template(widths: Widths, looks: tuple[str, ...], style: Style) -> str:
    """Numbers are aligned on the right, and the rest on the left. The last needs no padding."""
    fields = [
        f"%{width if index <= LINE else -width}s" for index, width in enumerate(widths) if width
    ]
    fields[-1] = "%s"
    return GAP.join(map(style.paint, fields, compress(looks, widths)))
