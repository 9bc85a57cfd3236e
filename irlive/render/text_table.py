"""Writes the liveness table for a terminal.

The columns' widths are set from the first rows, and a cell that is too long wraps. If the window
leaves the sets too little room, each row has them on a line of their own.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, count, zip_longest

from irlive.base.wording import display_width
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.render.columns import TableColumns, table_columns
from irlive.render.headings import file_heading, procedure_heading
from irlive.render.lowered import LoweredView
from irlive.render.short_sets import legend, short_notation
from irlive.render.table_rounds import about_rounds, round_tables
from irlive.render.terminal import Style, wrap

_HEADINGS = ("pos", "line", "label", "statement", "succ", "def", "use", "in", "out")
_LOOKS = ("dim", "dim", "cyan", "", "dim", "green", "yellow", "", "")
_POS, _LINE, _LABEL, _STATEMENT, _SUCC, _DEF, _USE, _IN, _OUT = range(len(_HEADINGS))
_GAP = "  "
_NARROWEST_SET = 14
_NARROWEST_STATEMENT = 12
_WIDEST_LABEL = 12
_BEFORE_A_SET = len("  out {")

_wrapped = lru_cache(maxsize=256)(wrap)  # a row's out set is mostly the next one's in set


def table_heading(unit: Unit, rules: str, style: Style) -> str:
    return file_heading(unit, rules, style, f"in sets, {legend(unit)}")


def text_table(style: Style, analysis: Analysis) -> Iterator[str]:
    yield procedure_heading(analysis, style)
    view = LoweredView(analysis.unit, analysis.procedure)
    yield from _rows(style, analysis, table_columns(analysis, short_notation(view), view.spell))


def rounds_heading(order: str, unit: Unit, rules: str, style: Style) -> str:
    about = wrap(about_rounds(order, "A +"), style.width)
    return table_heading(unit, rules, style) + "".join(f"{line}\n" for line in about)


def text_rounds(order: str, style: Style, analysis: Analysis) -> Iterator[str]:
    def mark(added: str) -> str:
        return "+" + added.replace(" ", " +")

    yield procedure_heading(analysis, style)
    view = LoweredView(analysis.unit, analysis.procedure)
    notation = short_notation(view)
    final = table_columns(analysis, notation, view.spell)
    for title, table in round_tables(analysis, order, final, notation, mark):
        yield f"\n{style.paint(title, 'bold')}\n"
        yield from _rows(style, analysis, [table])


def _rows(style: Style, analysis: Analysis, parts: Iterable[TableColumns]) -> Iterator[str]:
    view, layout, line = LoweredView(analysis.unit, analysis.procedure), None, ""
    for part in parts:
        for column in (part.succ, part.live_in, part.live_out):
            column[:] = [cell or "-" for cell in column]
        needed = _needed(part)
        if not layout:
            layout = _Layout(_widths(analysis, needed, len(part.lines), style.width), style)
            yield layout.heading()
        rows = layout.rows(part, needed)
        if view.is_lowered:
            written = view.source_texts_of(line, part.lines, part.labels, part.statements)
            for at, text in written.items():
                rows[at] = layout.source_line(part.lines[at], text) + rows[at]
            line = part.lines[-1]
        yield "\n".join(rows) + "\n"


def _is_ascii(part: TableColumns) -> bool:
    return "".join(part.labels).isascii() and "".join(part.statements).isascii()


def _needed(part: TableColumns) -> list[int]:
    """Return the width of the widest cell in each column."""
    measure = len if _is_ascii(part) else display_width
    numbers = [len(part.positions[-1]), 0]  # the lines' width is known from the last of all
    return numbers + [max(map(measure, column)) for column in part[_LABEL:]]


def _widths(analysis: Analysis, widest: list[int], measured: int, total: int) -> list[int]:
    """Share the window's `total` width among the columns. A width of 0 leaves a column out.

    `widest` is from the first `measured` rows. If more follow, they get room for the usual cell.
    """
    procedure, is_kanga = analysis.procedure, analysis.unit.is_kanga
    needed = list(map(max, widest, map(len, _HEADINGS)))
    digits = len(str(len(procedure) - 1))
    pos = max(needed[_POS], digits)
    line = max(needed[_LINE], len(str(analysis.unit.source.line(max(procedure.offsets)))))
    longest_label = max(map(display_width, procedure.labels), default=0)
    label = longest_label and min(max(needed[_LABEL], longest_label), _WIDEST_LABEL)
    spare = total - pos - line - label - len(_GAP) * (8 if label else 7)
    if len(procedure) == measured and sum(needed[_STATEMENT:]) <= spare:
        return [pos, line, label, *needed[_STATEMENT:]]
    mark = "*" if analysis.unit.dialect == "piglet" else ""
    name = 0 if is_kanga else len(f"{procedure.first_unused_temp()}{mark}")
    # Room for the usual statement; an occasional long call wraps rather than widening every row.
    usual = [28, max(4, 2 * digits + 1), 11, 11]
    if not is_kanga:
        usual = [28 + 3 * name, usual[1], max(3, name), 2 * name + 1]
    if len(procedure) > measured:
        needed[_STATEMENT:] = map(max, needed[_STATEMENT:], [*usual, total, total])
    middle = list(map(min, needed[_STATEMENT:_IN], usual))
    sets = min((spare - sum(middle)) // 2, max(needed[_IN:]))
    if sets >= min(_NARROWEST_SET, max(needed[_IN:])):
        middle[0] = min(needed[_STATEMENT], spare - sum(middle[1:]) - 2 * sets)
        return [pos, line, label, *middle, sets, sets]
    statement = total - pos - line - sum(middle[1:]) - 5 * len(_GAP)
    return [pos, line, 0, max(_NARROWEST_STATEMENT, statement), *middle[1:], 0, 0]


class _Layout:
    """Lays rows out in columns of given widths."""

    def __init__(self, widths: list[int], style: Style) -> None:
        self._widths, self._style = widths, style
        self._shown = [width for width in widths if width]
        self._template = _template(widths, _LOOKS, style)
        self._indent = widths[_POS] + widths[_LINE] + 2 * len(_GAP)  # after the numbers
        self._margin = " " * self._indent
        self._room = style.width - self._indent
        self._source_room = max(_NARROWEST_STATEMENT, self._room - len("> "))

    def heading(self) -> str:
        template = _template(self._widths, ["bold"] * len(_HEADINGS), self._style)
        return (template % tuple(compress(_HEADINGS, self._widths))).rstrip() + "\n"

    def source_line(self, number: str, text: str) -> str:
        lead, lines = (number + _GAP).rjust(self._indent), ""
        for part in wrap(text, self._source_room):
            lines += self._style.paint(f"{lead}> {part}", "dim") + "\n"
            lead = self._margin
        return lines

    def rows(self, part: TableColumns, needed: list[int]) -> list[str]:
        """Return the text of each row, which may be several lines, without its last line feed."""
        rows = self._in_columns(part, needed)
        if self._widths[_IN]:
            return rows
        for at in compress(count(), part.labels):
            labels = wrap(part.labels[at], max(_NARROWEST_STATEMENT, self._room))
            lines = [self._margin + self._style.paint(line, "cyan") for line in labels]
            rows[at] = "\n".join([*lines, rows[at]])
        return self._above_sets(rows, part)

    def _in_columns(self, part: TableColumns, needed: list[int]) -> list[str]:
        """Lay out the first line of every row, and then add the overflow of the cells that wrap."""
        measure, laid_out = (len, self._lines) if _is_ascii(part) else (display_width, self._wide)
        shown = [list(column) for column in compress(part, self._widths)]
        nothing: list[Sequence[str]] = [()] * len(shown)
        rest = defaultdict[int, list[Sequence[str]]](nothing.copy)
        for index, widest in enumerate(compress(needed, self._widths)):
            column, width = shown[index], self._shown[index]
            if widest > width:
                for at in compress(count(), map(width.__lt__, map(measure, column))):
                    column[at], *rest[at][index] = _wrapped(column[at], width)
        rows = list(laid_out(zip(*shown, strict=True)))
        more, before = "", nothing
        for at, cells in rest.items():
            if cells != before:  # a long set often ends as the last did
                more, before = "\n".join(laid_out(zip_longest(*cells, fillvalue=""))), cells
            rows[at] = f"{rows[at]}\n{more}"
        return rows

    def _lines(self, rows: Iterable[tuple[str, ...]]) -> Iterator[str]:
        return map(str.rstrip, map(self._template.__mod__, rows))

    def _wide(self, rows: Iterable[tuple[str, ...]]) -> Iterator[str]:
        """Do as `_lines` for text in which some characters take two columns, or none."""
        for cells in rows:
            more = (len(cell) - display_width(cell) for cell in cells)
            widths = [width and max(1, width + next(more)) for width in self._widths]
            yield (_template(widths, _LOOKS, self._style) % cells).rstrip()

    def _above_sets(self, rows: list[str], part: TableColumns) -> list[str]:
        """Add each row's sets below it, side by side if both fit."""
        margin, half = "\n" + self._margin, max(0, self._room // 2 - _BEFORE_A_SET)
        room = max(_NARROWEST_STATEMENT, self._room - _BEFORE_A_SET)
        join = (margin + " " * _BEFORE_A_SET).join
        text = {
            cell: join(wrap(cell.strip("-") + "}", room))
            for cell in {*part.live_in, *part.live_out}
        }
        return [
            f"{row}{margin}   in {{{text[live_in]:{half}}  out {{{text[live_out]}"
            if len(live_in) < half and len(live_out) < half
            else f"{row}{margin}   in {{{text[live_in]}{margin}  out {{{text[live_out]}"
            for row, live_in, live_out in zip(rows, part.live_in, part.live_out, strict=True)
        ]


def _template(widths: list[int], looks: Sequence[str], style: Style) -> str:
    return _GAP.join(
        style.paint(f"%{width if index <= _LINE else -width}s", looks[index])
        for index, width in enumerate(widths)
        if width
    )
