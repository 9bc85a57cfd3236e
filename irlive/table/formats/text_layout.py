"""Lays out the text table's cells in columns of given widths."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Final

from irlive.base.terminal import Style, pad, wrap
from irlive.table.formats.text_widths import GAP, Widths
from irlive.table.lowered import Quote
from irlive.table.parts import Columns, few_at_a_time

RIGHT_ALIGNED: Final = ("pos", "line")
_LOOKS = {"label": "cyan", "def": "green", "use": "yellow"}
_LOOKS |= dict.fromkeys(("pos", "line", "succ"), "dim")

_wrapped = lru_cache(maxsize=32)(wrap)  # neighbouring rows have the same sets


def laid_out(
    columns: Columns, widths: Widths, style: Style, quotes: Iterable[Quote | None] = ()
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
        lines = list(map(str.rstrip, _lines(zip(*cells, strict=True), widths, style)))
        for index, text in quoted.items():
            lines[index] = text + lines[index]
        yield "\n".join(lines) + "\n"


def heading_line(widths: Widths, style: Style) -> str:
    (line,) = _lines([[heading] for heading in widths], widths, Style())
    return style.paint(line, "bold") + "\n"


def _quote_lines(quote: Quote, widths: Widths, style: Style) -> str:
    """Quote a statement of Piglet, after the columns of numbers."""
    indent, lead = widths["pos"] + len(GAP), ""
    if "line" in widths:
        indent, lead = indent + widths["line"] + len(GAP), f"{quote.line}{GAP}"
    parts = wrap(quote.text, max(widths["statement"], style.width - indent - len("> ")))
    lines = (f"{each:>{indent}}> {part}" for each, part in zip_longest([lead], parts, fillvalue=""))
    return "".join(style.paint(line, "dim") + "\n" for line in lines)


def _lines(columns: Iterable[Sequence[str]], widths: Widths, style: Style) -> list[str]:
    """Put the cells side by side. The last column needs no spaces after it."""
    fields, padded, last = [], [], next(reversed(widths))
    for cells, (heading, width) in zip(columns, widths.items(), strict=True):
        if heading in RIGHT_ALIGNED:
            field = f"%{width}s"
        elif heading == last:
            field = "%s"
        elif "".join(cells).isascii():
            field = f"%-{width}s"
        else:  # a character may take two columns, or none
            field, cells = "%s", [pad(cell, width) for cell in cells]
        fields.append(style.paint(field, _LOOKS.get(heading, "")))
        padded.append(cells)
    return list(map(GAP.join(fields).__mod__, zip(*padded, strict=True)))
