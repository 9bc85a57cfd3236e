"""The liveness table as columns of text, which every table format starts from.

It comes some hundreds of rows at a time, so memory does not grow with the table. Working on a whole
column at once lets most loops run in C.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, count, islice, repeat
from typing import NamedTuple

from irlive.ir.packed import in_pieces
from irlive.ir.printing import quad_texts
from irlive.ir.quads import NONE
from irlive.liveness.analysis import Analysis
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.def_use import SEVERAL, DefUse
from irlive.liveness.table import CellSet, SortedNames, in_and_out

ROWS_AT_ONCE = 500


class Notation(NamedTuple):
    """How a format writes its lists of variables and labels."""

    name: Callable[[int], str]
    separator: str
    label: Callable[[str], str] = str
    special_set: Callable[[], CellSet[str]] | None = None  # for sets that are no list of names

    def new_set(self) -> CellSet[str]:
        if self.special_set:
            return self.special_set()
        return SortedNames(self.name, self.separator.join)

    def cell_of(self, variables: Sequence[int]) -> str:
        """Write some variables, which must be in ascending order."""
        if not self.special_set:
            return self.separator.join(map(self.name, variables))
        members = self.special_set()
        members.symmetric_difference_update(variables)
        return members.cell()


class _Names(dict[int, str]):
    """Spells each variable once, when it is first looked up."""

    def __init__(self, name: Callable[[int], str]) -> None:
        self._name = name
        self[NONE] = self[SEVERAL] = ""

    def __missing__(self, variable: int) -> str:
        self[variable] = name = self._name(variable)
        return name


class TableColumns(NamedTuple):
    """Some consecutive rows of the table. Each column has one cell for each row."""

    positions: list[str]
    lines: list[str]
    labels: list[str]
    statements: list[str]
    succ: list[str]
    defs: list[str]
    uses: list[str]
    live_in: list[str]
    live_out: list[str]


def table_columns(
    analysis: Analysis, notation: Notation, spell: Callable[[int], str] | None = None
) -> Iterator[TableColumns]:
    """Yield a procedure's table in pieces. `spell` may rename the variables in its statements."""
    procedure, sets = analysis.procedure, analysis.sets
    lines = map(repr, analysis.unit.source.lines(procedure.offsets))
    labels = {
        pos: notation.separator.join(map(notation.label, names))
        for pos, names in procedure.labels_by_position().items()
    }
    live = in_and_out(sets, notation.new_set)
    for span in in_pieces(range(len(procedure)), ROWS_AT_ONCE):
        numbers = _numbers_from(span.start)[: len(span) + 1]
        live_in, live_out = map(list, zip(*islice(live, len(span)), strict=True))
        yield TableColumns(
            numbers[:-1],
            list(islice(lines, len(span))),
            list(map(labels.get, span, repeat(""))),
            quad_texts(procedure, span, spell or analysis.unit.spell),
            _with_exits(numbers[1:], sets.blocks, span, notation.separator),
            *_defs_and_uses(sets.def_use, span, notation),
            live_in,
            live_out,
        )


@lru_cache(maxsize=4)
def _numbers_from(start: int) -> list[str]:
    """Spell one piece's positions. The cache serves every procedure's first piece."""
    return list(map(repr, range(start, start + ROWS_AT_ONCE + 1)))


def _with_exits(succ: list[str], blocks: BasicBlocks, span: range, separator: str) -> list[str]:
    """Given the next position of each row, put in the real successors of each block's last."""
    for block in range(blocks.block_of(span.start), bisect_right(blocks.starts, span.stop) - 1):
        last = blocks.starts[block + 1] - 1
        succ[last - span.start] = separator.join(map(repr, blocks.exits(block)))
    return succ


def _defs_and_uses(def_use: DefUse, span: range, notation: Notation) -> tuple[list[str], list[str]]:
    """Return the def column and the use column.

    This does for a run of positions what `DefUse.at` does for one. It is kept for its speed (see
    docs/architecture.md), and tests/render/test_formats.py holds it to that method.
    """
    part = slice(span.start, span.stop)
    written, firsts, seconds = (
        def_use.defs[part],
        def_use.first_uses[part],
        def_use.second_uses[part],
    )
    names, separator = _Names(notation.name), notation.separator
    defs, uses = list(map(names.__getitem__, written)), []
    for low, high in zip(firsts, seconds, strict=True):
        if low > high:
            low, high = high, low
        is_one = low in (NONE, high)
        uses.append(names[high] if is_one else f"{names[low]}{separator}{names[high]}")
    for at in compress(count(), map(SEVERAL.__eq__, written)):
        defs[at], uses[at] = map(notation.cell_of, def_use.several[span.start + at])
    return defs, uses
