"""Live ranges, with their holes.

Ranges count *points*: point 2*pos is just before a statement, and 2*pos + 1 is just after it. A
variable covers 2*pos if it is in in(pos), and 2*pos + 1 if it is in out(pos) or def(pos).
"""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from irlive.base.gc_pause import gc_paused
from irlive.liveness.bit_vectors import EMPTY, BitVector
from irlive.liveness.live_sets import LiveSets

_BRIDGED_FROM = 32  # live variables, which is more than there are registers


class Ranges(NamedTuple):
    """Each variable's `bounds` ascend: start, end, start, end. A segment excludes its end."""

    bounds: dict[int, list[int]]
    crossing_calls: set[int]  # the variables that are live across some call


def live_ranges(sets: LiveSets, calls: Collection[int], *, bridged: bool = False) -> Ranges:
    """Find the ranges in one backward pass. `calls` has the positions of the calls.

    A dead end, such as a failed bounds check, makes a hole in every range around it. Where many
    variables are live, `bridged` ranges run on through it. They cover a little more, and stay few.
    """
    with gc_paused():
        builder = _RangeBuilder(sets, set(calls))
        for block in reversed(range(len(sets.blocks))):
            live_out = sets.solution.input_of(block)
            if bridged and not live_out and len(builder.live) >= _BRIDGED_FROM:
                builder.bridge(block)
            else:
                builder.add(block, live_out)
        return builder.finish()


class _RangeBuilder:
    """Takes the blocks from last to first, and touches a variable only where its range changes."""

    def __init__(self, sets: LiveSets, calls: set[int]) -> None:
        self.live: set[int] = set()
        self._sets = sets
        self._calls = calls
        self._bounds: dict[int, list[int]] = defaultdict(list)  # descending, until `finish`
        self._crossing: set[int] = set()
        self._newly_live: list[int] = []  # since the last call; the rest are known to cross one
        self._last_in = EMPTY  # the in set of the last block that was added
        self._drift: set[int] = set()  # how bridged blocks have made `live` differ from that

    def add(self, block: int, live_out: BitVector) -> None:
        solution, positions = self._sets.solution, self._sets.blocks.positions(block)
        changed = solution.tiling.differing(self._last_in, live_out)
        if self._drift:
            changed = list(self._drift.symmetric_difference(changed))
            self._drift.clear()
        point = 2 * positions.stop
        for variable in changed:
            self._bounds[variable].append(point)
        self.live.symmetric_difference_update(changed)
        self._newly_live += changed
        self._walk(positions)
        self._last_in = solution.outputs[block]

    def bridge(self, block: int) -> None:
        """Add a dead end as if all that is live below it were live out of it."""
        positions, mentioned = self._sets.blocks.positions(block), set[int]()
        for pos in positions:
            mentioned.update(*self._sets.def_use.at(pos))
        before = self.live & mentioned
        self._walk(positions)
        self._drift ^= before ^ (self.live & mentioned)

    def _walk(self, positions: range) -> None:
        live, bounds, def_use_at = self.live, self._bounds, self._sets.def_use.at
        for pos in self._sets.walk_back(positions, live):
            defs, uses = def_use_at(pos)
            after = 2 * pos + 1
            if pos in self._calls:
                self._crossing |= live.intersection(self._newly_live).difference(defs)
                self._newly_live.clear()
            for variable in defs:
                if variable not in live:  # an unread write covers just this one point
                    _flip(bounds[variable], after + 1)
                bounds[variable].append(after)
            for variable in uses:
                if variable not in live or variable in defs:
                    _flip(bounds[variable], after)
                    self._newly_live.append(variable)

    def finish(self) -> Ranges:
        for variable in self.live:
            self._bounds[variable].append(0)
        for points in self._bounds.values():
            points.reverse()
        bounds = {variable: self._bounds[variable] for variable in sorted(self._bounds)}
        return Ranges(bounds, self._crossing)


def _flip(bounds: list[int], point: int) -> None:
    """Add a bound. Two at the same point cancel, which joins segments that touch."""
    if bounds and bounds[-1] == point:
        bounds.pop()
    else:
        bounds.append(point)
