"""Lays out the text table's cells in columns of given widths."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Final

from irlive.render.terminal import Style, pad, wrap
from irlive.render.text_widths import GAP, Columns, Widths

RIGHT_ALIGNED: Final = ("pos", "line")
_LOOKS = {"label": "cyan", "def": "green", "use": "yellow"}
_LOOKS |= dict.fromkeys(("pos", "line", "succ"), "dim")

_wrapped = lru_cache(maxsize=1024)(wrap)  # neighbouring rows have the same sets


def heading_line(widths: Widths, style: Style) -> str:
    (line,) = _lines([[heading] for heading in widths], widths, Style())
    return style.paint(line, "bold") + "\n"


def row_texts(columns: Columns, widths: Widths, style: Style) -> list[str]:
    """Return each row without its last line feed. In a window, a row may be several lines."""
    if not style.has_width:
        return _lines(columns.values(), widths, style)
    cells, spans = list[tuple[str, ...]](), []
    for row in zip(*columns.values(), strict=True):
        first = len(cells)
        cells += zip_longest(*map(_wrapped, row, widths.values()), fillvalue="")
        spans.append(slice(first, len(cells)))
    lines = list(map(str.rstrip, _lines(zip(*cells, strict=True), widths, style)))
    return ["\n".join(lines[span]) for span in spans]


def source_line(number: str, text: str, widths: Widths, style: Style) -> str:
    """Quote a line of Piglet, after the columns of numbers."""
    indent, lead = widths["pos"] + len(GAP), ""
    if "line" in widths:
        indent, lead = indent + widths["line"] + len(GAP), number + GAP
    if not style.has_width:
        return f"{lead.rjust(indent)}> {text}\n"
    parts = wrap(text, max(1, style.width - indent - len("> ")))
    lines = (f"{each:>{indent}}> {part}" for each, part in zip_longest([lead], parts, fillvalue=""))
    return "".join(style.paint(line, "dim") + "\n" for line in lines)


def _lines(columns: Iterable[Sequence[str]], widths: Widths, style: Style) -> list[str]:
    """Put the cells side by side. The last column, which is out, needs no padding."""
    fields, padded = [], []
    for cells, (heading, width) in zip(columns, widths.items(), strict=True):
        if heading == "out":
            field = "%s"
        elif not "".join(cells).isascii():  # a character may take two columns, or none
            field, cells = "%s", [pad(cell, width) for cell in cells]
        else:
            field = f"%{width}s" if heading in RIGHT_ALIGNED else f"%-{width}s"
        fields.append(style.paint(field, _LOOKS.get(heading, "")))
        padded.append(cells)
    return list(map(GAP.join(fields).__mod__, zip(*padded, strict=True)))
