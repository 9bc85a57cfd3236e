"""The one walk, off which the table, the ranges, the pressure and the graph are all read.

Point 2*pos is just before a statement, and point 2*pos + 1 is just after it. The walk goes from
later points to earlier ones, with one live set:

    at the end of a block    the set becomes the block's out set, which the solver has found
    across a statement       in = use | (out - def)

It yields each variable that enters or leaves the set, and POINT at each point that was asked for.
So a variable costs nothing while it stays live, and thousands cost no more than a few.

A *dead end*, such as a failed bounds check, has an empty out set. Emptying the set there would mean
refilling it at once. So SET_ASIDE starts a new empty set, and TAKE_BACK returns to the old one.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Final

from irlive.ir.quads import NONE
from irlive.liveness.bit_vectors import EMPTY
from irlive.liveness.def_use import DefUse
from irlive.liveness.flow import BasicBlocks
from irlive.liveness.solver import Solution

POINT: Final = -1
SET_ASIDE: Final = -2
TAKE_BACK: Final = -3

_BLOCKS_AT_ONCE = 256


class Walk:
    """The set starts empty, and is carried from one stretch to the next, wherever that lies.

    Args:
        with_writes: Count a value that nobody reads as live just after it is written.
        aside_from: Set the live set aside only if it has so many variables.
    """

    def __init__(
        self,
        blocks: BasicBlocks,
        def_use: DefUse,
        solution: Solution,
        with_writes: bool,
        aside_from: int,
    ) -> None:
        self._blocks, self._def_use, self._solution = blocks, def_use, solution
        self._with_writes, self._aside_from = with_writes, aside_from
        # The set that is carried, in both its forms. NONE spares the loop a test for each operand.
        self._live, self._bits = {NONE}, EMPTY

    def changes(self, befores: Sequence[int], afters: Sequence[int]) -> Iterator[int]:
        """Mark the points before some positions and after others. Each sequence must ascend."""
        return chain.from_iterable(self._stretches(befores, afters))

    def _stretches(self, befores: Sequence[int], afters: Sequence[int]) -> Iterator[list[int]]:
        if not (ends := [*befores[:1], *befores[-1:], *afters[:1], *afters[-1:]]):
            return
        starts = self._blocks.starts
        blocks = range(self._blocks.block_of(min(ends)), self._blocks.block_of(max(ends)) + 1)
        span = range(starts[blocks.start], starts[blocks.stop])
        marks = _flags(befores, span), _flags(afters, span)
        for first in reversed(range(0, len(blocks), _BLOCKS_AT_ONCE)):
            some = blocks[first : first + _BLOCKS_AT_ONCE]
            own = slice(starts[some.start] - span.start, starts[some.stop] - span.start)
            marks_before, marks_after = marks[0][own], marks[1][own]
            if 1 in marks_after or 1 in marks_before:
                yield self._through(some, marks_before, marks_after)

    def _through(self, blocks: range, marks_before: bytes, marks_after: bytes) -> list[int]:
        solution, starts, carried = self._solution, self._blocks.starts, self._live
        positions = range(starts[blocks.start], starts[blocks.stop])
        columns = [each[positions.start : positions.stop] for each in self._def_use[:3]]
        rows = zip(*map(reversed, (positions, *columns, marks_before, marks_after)), strict=True)
        changes: list[int] = []
        note = changes.append
        for block in reversed(blocks):
            out = solution.input_of(block)
            if not out and len(carried) > self._aside_from:
                live = {NONE}
                note(SET_ASIDE)
            else:
                live = carried
                if out is not self._bits:
                    changed = solution.tiling.differing(self._bits, out)
                    live.symmetric_difference_update(changed)
                    changes += changed
                self._bits = solution.outputs[block]
            size = starts[block + 1] - starts[block]
            for pos, dest, first, second, is_before, is_after in islice(rows, size):
                if dest not in live:
                    self._step(pos, live, is_after, changes)
                else:  # the usual case of `_step`: at most one def, which is live, and two uses
                    if is_after:
                        note(POINT)
                    if dest != NONE and dest != first and dest != second:
                        live.remove(dest)
                        note(dest)
                    if first not in live:
                        live.add(first)
                        note(first)
                    if second not in live:
                        live.add(second)
                        note(second)
                if is_before:
                    note(POINT)
            if live is not carried:
                note(TAKE_BACK)
        return changes

    def _step(self, pos: int, live: set[int], is_marked: int, changes: list[int]) -> None:
        """Turn a statement's out set into its in set."""
        defs, uses = self._def_use.at(pos)
        if self._with_writes:
            changes += [variable for variable in defs if variable not in live]
            live.update(defs)
        if is_marked:
            changes.append(POINT)
        for variable in defs:
            if variable in live and variable not in uses:
                live.remove(variable)
                changes.append(variable)
        for variable in uses:
            if variable not in live:
                live.add(variable)
                changes.append(variable)


def _flags(positions: Sequence[int], span: range) -> bytes:
    """Return a flag for each position of the span, which is 1 if it is among `positions`."""
    flags = bytearray(len(span))
    if isinstance(positions, range):
        flags[positions.start - span.start : positions.stop - span.start] = b"\1" * len(positions)
    else:
        for pos in positions:
            flags[pos - span.start] = 1
    return bytes(flags)


def live_at_points(changes: Iterator[int]) -> Iterator[set[int]]:
    """Yield the live set at each marked point. The next step changes that set."""
    live = aside = set[int]()
    for change in changes:
        if change == POINT:
            yield live
        elif change in live:
            live.remove(change)
        elif change > POINT:
            live.add(change)
        elif change == SET_ASIDE:
            aside, live = live, set()
        else:
            live = aside
