"""The liveness table as columns of text, which every table format starts from.

It is made in parts of a thousand rows. So memory does not grow with the table, and several
cores can each make some of it. Working on a whole column at once lets most loops run in C.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain, repeat, starmap
from typing import NamedTuple

from irlive.ir.printing import quad_texts
from irlive.ir.quads import NONE
from irlive.liveness.analysis import Analysis
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.cell_sets import CellSet, SortedNames, SortedRuns, runs_of
from irlive.liveness.def_use import SEVERAL, DefUse
from irlive.liveness.table import ROWS_AT_ONCE, LiveCells, table_parts

# A table format gives a writer for each procedure. The writer returns the text of any of the
# `table_parts`, with the table's opening if that is the first, and its closing if it is the last.
PartWriter = Callable[[range], str]


class Notation(NamedTuple):
    """How a format writes its lists of variables and labels."""

    name: Callable[[int], str]
    separator: str
    label: Callable[[str], str] = str
    run: Callable[[int, int], str] | None = None  # if consecutive variables are written together

    def new_set(self) -> CellSet[str]:
        if self.run:
            return SortedRuns(self.run, self.separator.join)
        return SortedNames(self.name, self.separator.join)

    def cell_of(self, variables: Sequence[int]) -> str:
        """Write some variables, which must be in ascending order."""
        if self.run and len(variables) > 1:
            return self.separator.join(starmap(self.run, runs_of(variables)))
        return self.separator.join(map(self.name, variables))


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


class TableCells:
    """Spells the cells of a procedure's table. `spell` may rename the variables in statements."""

    def __init__(
        self, analysis: Analysis, notation: Notation, spell: Callable[[int], str] | None = None
    ) -> None:
        self._analysis, self._notation = analysis, notation
        self._spell = spell or analysis.unit.spell
        self._live = LiveCells(analysis.sets, notation.new_set)
        self._labels: dict[int, str] = {}
        for name, pos in analysis.procedure.labels.items():
            before = self._labels[pos] + notation.separator if pos in self._labels else ""
            self._labels[pos] = before + notation.label(name)

    def of(self, part: range) -> TableColumns:
        unit, procedure, _, sets = self._analysis
        numbers = _numbers_from(part.start)[: len(part) + 1]
        return TableColumns(
            numbers[:-1],
            list(map(repr, unit.source.lines(procedure.offsets[part.start : part.stop]))),
            list(map(self._labels.get, part, repeat(""))),
            quad_texts(procedure, part, self._spell),
            _with_exits(numbers[1:], sets.blocks, part, self._notation.separator),
            *_defs_and_uses(sets.def_use, part, self._notation),
            *self._live.of(part),
        )

    def whole(self) -> TableColumns:
        parts = map(self.of, table_parts(len(self._analysis.procedure)))
        return TableColumns(*(list(chain(*pieces)) for pieces in zip(*parts, strict=True)))


@lru_cache(maxsize=4)
def _numbers_from(start: int) -> list[str]:
    """Spell one part's positions. The cache serves every procedure's first part."""
    return list(map(repr, range(start, start + ROWS_AT_ONCE + 1)))


def _with_exits(succ: list[str], blocks: BasicBlocks, span: range, separator: str) -> list[str]:
    """Given the next position of each row, put in the real successors of each block's last."""
    for block in range(blocks.block_of(span.start), bisect_right(blocks.starts, span.stop) - 1):
        last = blocks.starts[block + 1] - 1
        if blocks.graph.succ[block] != (block + 1,):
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
    variables, separator = {*written, *firsts, *seconds} - {NONE, SEVERAL}, notation.separator
    names = dict(zip(variables, map(notation.name, variables), strict=True))
    names[NONE] = names[SEVERAL] = ""
    defs, uses = list(map(names.__getitem__, written)), []
    for low, high in zip(firsts, seconds, strict=True):
        if low > high:
            low, high = high, low
        is_one = low in (NONE, high)
        uses.append(names[high] if is_one else f"{names[low]}{separator}{names[high]}")
    for pos in filter(def_use.several.__contains__, span):
        at = pos - span.start
        defs[at], uses[at] = map(notation.cell_of, def_use.several[pos])
    return defs, uses
