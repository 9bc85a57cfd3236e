"""Lays out the text table's cells in columns of given widths."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import takewhile, zip_longest
from typing import NamedTuple

from irlive.base.terminal import Style, pad, wrap
from irlive.table.formats.text_widths import GAP, SETS, Widths
from irlive.table.lowered import Quote
from irlive.table.parts import Columns, few_at_a_time
from irlive.table.shown import NUMBER_COLUMNS

_LOOKS = {"label": "cyan", "def": "green", "use": "yellow"}
_LOOKS |= dict.fromkeys((*NUMBER_COLUMNS, "succ"), "dim")
_IN_REVERSE = "\x1b[7m\\g<0>\x1b[27m"  # it leaves the column's colour on

_wrapped = lru_cache(maxsize=32)(wrap)  # neighbouring rows have the same sets


class Marked(NamedTuple):
    """The variables that are to stand out, as a statement and as a set spell them."""

    in_statements: Sequence[str] = ()
    in_sets: Sequence[str] = ()

    def pattern(self, heading: str) -> re.Pattern[str] | None:
        names = self.in_sets if heading in SETS else self.in_statements
        if not names or heading not in (*SETS, "statement"):
            return None
        return re.compile(rf"(?<!\S)(?:{'|'.join(map(re.escape, names))})\*?(?!\S)")


_NONE_MARKED = Marked()


def laid_out(
    columns: Columns,
    widths: Widths,
    style: Style,
    quotes: Iterable[Quote | None] = (),
    marked: Marked = _NONE_MARKED,
) -> Iterator[str]:
    """Write the headings and the rows. Within a width, a row may wrap and may have a quote."""
    yield heading_line(widths, style)
    if not style.has_width:
        yield "\n".join(_lines(columns.values(), widths, style)) + "\n"
        return
    quotes = iter(quotes)
    for few in few_at_a_time(columns):
        cells, quoted = list[tuple[str, ...]](), {}
        for row in zip(*few.values(), strict=True):
            if quote := next(quotes, None):
                quoted[len(cells)] = _quote_lines(quote, widths, style)
            cells += zip_longest(*map(_wrapped, row, widths.values()), fillvalue="")
        lines = _lines(zip(*cells, strict=True), widths, style, marked)
        for index, text in quoted.items():
            lines[index] = text + lines[index]
        yield "\n".join(lines) + "\n"


def heading_line(widths: Widths, style: Style) -> str:
    (line,) = _lines([[heading] for heading in widths], widths, Style())
    return style.paint(line, "bold") + "\n"


def _quote_lines(quote: Quote, widths: Widths, style: Style) -> str:
    """Quote a statement of Piglet, after the columns of numbers."""
    numbers = list(takewhile(NUMBER_COLUMNS.__contains__, widths))
    indent = sum(widths[heading] + len(GAP) for heading in numbers)
    lead = f"{quote.line}{GAP}" if numbers[-1:] == ["line"] else ""
    parts = wrap(quote.text, max(widths["statement"], style.width - indent - len("> ")))
    lines = (f"{each:>{indent}}> {part}" for each, part in zip_longest([lead], parts, fillvalue=""))
    return "".join(style.paint(line, "dim") + "\n" for line in lines)


def _lines(
    columns: Iterable[Sequence[str]], widths: Widths, style: Style, marked: Marked = _NONE_MARKED
) -> list[str]:
    """Put the cells side by side. The last column needs no spaces after it."""
    fields, padded, last = [], [], next(reversed(widths))
    for cells, (heading, width) in zip(columns, widths.items(), strict=True):
        field, pattern = "%s", marked.pattern(heading)
        if heading in NUMBER_COLUMNS:
            field = f"%{width}s"
        elif heading != last and not pattern and "".join(cells).isascii():
            field = f"%-{width}s"
        elif heading != last:  # a character may take two columns, or none
            cells = [pad(cell, width) for cell in cells]
        if pattern:
            cells = [pattern.sub(_IN_REVERSE, cell) for cell in cells]
        fields.append(style.paint(field, _LOOKS.get(heading, "")))
        padded.append(cells)
    return list(map(str.rstrip, map(GAP.join(fields).__mod__, zip(*padded, strict=True))))
