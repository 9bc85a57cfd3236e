"""Cuts a procedure's table into parts of a thousand rows, so that memory does not grow with it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from bitarray import bitarray

from irlive.liveness.blocks import BasicBlocks
from irlive.table.block_cells import BlockCells
from irlive.table.lowered import LoweredView
from irlive.table.selection import flagged_rows

Value = TypeVar("Value")
Columns = dict[str, list[str]]  # each column's name, with a cell for each row
ROWS_IN_A_PART = 1000
_FEW_ROWS = 100


class Part(NamedTuple):
    """Some rows of one procedure's table. Each part can be made and written by itself."""

    view: LoweredView
    positions: Sequence[int]  # ascending; in a table of blocks, the first of each
    is_first: bool = True
    is_last: bool = True
    title: str = ""  # of a round
    blocks: BlockCells | None = None  # in a table of blocks

    def lasts(self) -> Sequence[int]:
        """Return the position at which each row ends."""
        return self.blocks.lasts(self.positions) if self.blocks else self.positions


def parts_of(view: LoweredView, flags: bitarray, blocks: BasicBlocks | None) -> list[Part]:
    """Cut up the rows of the flagged positions, which are those of their `blocks` if given."""
    positions, cells = flagged_rows(flags, blocks), BlockCells(blocks) if blocks else None
    starts, size = range(0, len(positions), ROWS_IN_A_PART), ROWS_IN_A_PART
    return [
        Part(view, positions[start : start + size], start == 0, start == starts[-1], "", cells)
        for start in starts
    ]


def picked(column: Sequence[Value], positions: Sequence[int]) -> Sequence[Value]:
    if isinstance(positions, range):
        return column[positions.start : positions.stop]
    return [column[pos] for pos in positions]


def rows_of(columns: Columns, start: int, count: int) -> Columns:
    return {name: cells[start : start + count] for name, cells in columns.items()}


def each_with_its_rows(parts: Sequence[Part], columns: Columns) -> Iterator[tuple[Part, Columns]]:
    start = 0
    for part in parts:
        yield part, rows_of(columns, start, len(part.positions))
        start += len(part.positions)


def few_at_a_time(columns: Columns) -> Iterator[Columns]:
    """A row may be very long, so a format writes only a few at once."""
    rows = len(next(iter(columns.values())))
    return (rows_of(columns, start, _FEW_ROWS) for start in range(0, rows, _FEW_ROWS))


def side_by_side(columns: Sequence[list[str]]) -> str:
    """Join the first text of every column, then the second of every column, and so on."""
    texts = [""] * sum(map(len, columns))
    for index, column in enumerate(columns):
        texts[index :: len(columns)] = column
    return "".join(texts)
