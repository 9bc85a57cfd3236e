"""Lays out a batch's rows for a file or a pipe, by the rules of formats/text_table.py."""

from functools import lru_cache

import numpy as np

from irlive.base.limits import WIDEST_COLUMN
from irlive.base.terminal import Style
from irlive.base.wording import display_width
from irlive.table.bulk.arrays import Ints, ints
from irlive.table.formats.headings import procedure_heading
from irlive.table.formats.text_layout import heading_line
from irlive.table.formats.text_widths import GAP
from irlive.table.parts import Columns, Part, side_by_side
from irlive.table.shown import NUMBER_COLUMNS

_SPACES = np.array([" " * count for count in range(WIDEST_COLUMN + len(GAP) + 1)], object)


def piped_text(parts: list[Part], cells: Columns) -> str:
    """Write some consecutive parts. `cells` has the rows of them all."""
    columns, widths = _padded_columns(parts, cells)
    leads, start = columns[0], 0  # by row: what is written before its first cell
    for part, own_widths in zip(parts, zip(*widths, strict=True), strict=True):
        procedure = part.view.procedure
        opening = procedure_heading(procedure, Style()) if part.is_first else ""
        headings = _headings(tuple(cells), own_widths, bool(procedure.labels))
        leads[start] = opening + headings + leads[start]
        start += len(part.positions)
    return side_by_side(columns)


def _padded_columns(parts: list[Part], cells: Columns) -> tuple[list[list[str]], list[list[int]]]:
    """Put a column of spaces before each column of cells, and line feeds after the last.

    Also return, for each column but the last, its width in each part.
    """
    sizes = ints(len(part.positions) for part in parts)  # by part, as are the starts
    starts = np.cumsum(sizes) - sizes
    lacks_labels = np.repeat([not part.view.procedure.labels for part in parts], sizes)  # by row
    columns, widths = list[list[str]](), []
    spaces = np.zeros(sizes.sum(), np.int64)  # by row: how many go before the next cell
    *padded, (_, live_out) = cells.items()
    for heading, column in padded:
        taken = _display_widths(column)  # by row
        widest = np.maximum.reduceat(np.where(taken > WIDEST_COLUMN, 0, taken), starts)
        width = np.maximum(widest, len(heading))  # by part
        padding = np.maximum(np.repeat(width, sizes) - taken, 0)  # by row
        if heading in NUMBER_COLUMNS:
            spaces, padding = spaces + padding, np.zeros_like(padding)
        columns += _SPACES.take(spaces).tolist(), column
        spaces = padding + len(GAP)
        if heading == "label":
            spaces[lacks_labels] = 0
        widths.append(width.tolist())
    columns += _SPACES.take(spaces).tolist(), live_out, ["\n"] * len(spaces)
    return columns, widths


def _display_widths(cells: list[str]) -> Ints:
    """Find the ends of the cells in their joined text, which is quicker than asking each."""
    text = "\n".join(cells)
    if not text.isascii():
        return ints(map(display_width, cells))
    ends = np.flatnonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n"))
    return np.diff(ends, prepend=-1, append=len(text)) - 1


@lru_cache(maxsize=1 << 12)
def _headings(names: tuple[str, ...], widths: tuple[int, ...], has_labels: bool) -> str:
    named = dict(zip(names, (*widths, 0), strict=True))
    if not has_labels:
        del named["label"]
    return heading_line(named, Style())
