"""The table as columns of text, some hundreds of rows at a time. Every format starts from these."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, count, islice, repeat
from sys import maxsize
from typing import NamedTuple

from irlive.analysis.liveness import LiveSets
from irlive.analysis.procedure import Analysis
from irlive.analysis.table import Cells, live_cells
from irlive.flow.basic_blocks import Blocks
from irlive.flow.defuse import SEVERAL, DefUse
from irlive.ir import NONE
from irlive.syntax.printer import statement_texts

ROWS_AT_ONCE = 500


class Notation(NamedTuple):
    """How lists are written."""

    name: Callable[[int], str]
    separator: str
    label: Callable[[str], str] = str
    runs: Cells[str] | None = None  # for sets that are not written out name by name

    def of(self, variables: Sequence[int]) -> str:
        if self.runs:
            return self.runs.of(variables)
        return self.separator.join(map(self.name, variables))


class _Names(dict[int, str]):
    """Each variable is spelt once."""

    def __init__(self, name: Callable[[int], str]) -> None:
        self._name = name
        self[NONE] = self[SEVERAL] = ""

    def __missing__(self, variable: int) -> str:
        self[variable] = name = self._name(variable)
        return name


class Columns(NamedTuple):
    positions: list[str]
    lines: list[str]
    labels: list[str]
    statements: list[str]
    succ: list[str]
    defs: list[str]
    uses: list[str]
    live_in: list[str]
    live_out: list[str]


def columns(
    analysis: Analysis, notation: Notation, spell: Callable[[int], str] | None = None
) -> Iterator[Columns]:
    """`spell` is for the variables in statements."""
    procedure, sets, join = analysis.procedure, analysis.sets, notation.separator.join
    lines = map(repr, analysis.unit.source.lines(procedure.offsets))
    named = procedure.labels_by_position().items()
    labels = {pos: join(map(notation.label, each)) for pos, each in named}
    live = live_cells(sets, notation.runs) if notation.runs else None
    for start in range(0, len(procedure), ROWS_AT_ONCE):
        span = range(start, min(start + ROWS_AT_ONCE, len(procedure)))
        numbers = _numbers(start)[: len(span) + 1]
        names = _Names(notation.name)
        if live:
            live_in, live_out = map(list, zip(*islice(live, len(span)), strict=True))
        else:
            live_in, live_out = _live_lists(sets, span, names.__getitem__, join)
        yield Columns(
            numbers[:-1],
            list(islice(lines, len(span))),
            list(map(labels.get, span, repeat(""))),
            statement_texts(procedure, span, spell or analysis.unit.spell),
            _with_exits(numbers[1:], sets.blocks, span, notation.separator),
            *_defs_and_uses(sets.def_use, span, names, notation),
            live_in,
            live_out,
        )


@lru_cache(maxsize=4)
def _numbers(start: int) -> list[str]:
    """Most procedures need only the first of these lists."""
    return list(map(repr, range(start, start + ROWS_AT_ONCE + 1)))


def _live_lists(
    sets: LiveSets, span: range, name: Callable[[int], str], join: Callable[[list[str]], str]
) -> tuple[list[str], list[str]]:
    """In and out, by stepping back through each block."""
    (defs, first_uses, second_uses, several), starts = sets.def_use, sets.blocks.starts
    ins, outs, succ = list[str](), list[str](), sets.blocks.graph.succ
    end, block = span.stop, sets.blocks.block_of(span.stop - 1)
    while end > span.start:
        if end == span.stop or succ[block] != (block + 1,):
            is_whole = end == starts[block + 1]
            live = sorted(sets.block_out(block) if is_whole else sets.live_out(end - 1))
            text = join(names := list(map(name, live)))
            live.append(maxsize)  # so that every search finds something
        start = max(starts[block], span.start)
        for pos in range(end - 1, start - 1, -1):
            outs.append(text)
            if (dest := defs[pos]) == SEVERAL:
                written, uses = several[pos]
            else:
                written, uses = () if dest == NONE else (dest,), (first_uses[pos], second_uses[pos])
            for variable in written:
                if live[at := bisect_left(live, variable)] == variable:
                    del live[at], names[at]
            for variable in uses:
                if variable != NONE and live[at := bisect_left(live, variable)] != variable:
                    live.insert(at, variable)
                    names.insert(at, name(variable))
            ins.append(text := join(names))
        end, block = start, block - 1
    return ins[::-1], outs[::-1]


def _with_exits(succ: list[str], blocks: Blocks, span: range, separator: str) -> list[str]:
    """Puts the successors of each block's last position in place of the next position."""
    for block in range(blocks.block_of(span.start), bisect_right(blocks.starts, span.stop) - 1):
        last = blocks.starts[block + 1] - 1
        succ[last - span.start] = separator.join(map(repr, blocks.exits(block)))
    return succ


def _defs_and_uses(
    def_use: DefUse, span: range, names: _Names, notation: Notation
) -> tuple[list[str], list[str]]:
    written, firsts, seconds = (
        column[span.start : span.stop]
        for column in (def_use.defs, def_use.first_uses, def_use.second_uses)
    )
    defs, uses, separator = list(map(names.__getitem__, written)), [], notation.separator
    for low, high in zip(firsts, seconds, strict=True):
        if low > high:
            low, high = high, low
        is_one = low in (NONE, high)
        uses.append(names[high] if is_one else f"{names[low]}{separator}{names[high]}")
    for at in compress(count(), map(SEVERAL.__eq__, written)):
        defs[at], uses[at] = map(notation.of, def_use.several[span.start + at])
    return defs, uses
