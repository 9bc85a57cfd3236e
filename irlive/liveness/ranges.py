"""Live ranges, with their holes.

Ranges count *points*: point 2*pos is just before a statement, and 2*pos + 1 is just after it. A
variable covers 2*pos if it is in in(pos), and 2*pos + 1 if it is in out(pos) or def(pos).
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from irlive.base.gc_pause import gc_paused
from irlive.liveness.bit_vectors import EMPTY, BitVector
from irlive.liveness.live_sets import LiveSets

_BRIDGED_FROM = 32  # live variables, which is more than there are registers


class Ranges(NamedTuple):
    """Each variable's `bounds` ascend: start, end, start, end. A segment excludes its end."""

    bounds: dict[int, list[int]]
    crossing_calls: set[int]  # the variables that are live across some call


def interval_of(bounds: Sequence[int]) -> tuple[int, int]:
    """Return the first and the last position that a range touches, as linear scan wants them."""
    return bounds[0] // 2, (bounds[-1] - 1) // 2


def segment_list(bounds: list[int], template: str, separator: str) -> str:
    """Put each start and end of `bounds` into the template, and join the results."""
    return separator.join([template] * (len(bounds) // 2)) % tuple(bounds)


def most_overlapping(intervals: Mapping[int, Iterable[tuple[int, int]]]) -> list[int]:
    """Return the most variables whose intervals share a position. Both ends are included."""
    change = Counter[int]()
    for first, last in chain.from_iterable(intervals.values()):
        change.update({first: 1, last + 1: -1})
    places = sorted(change)
    counts = accumulate(change[place] for place in places)
    _, peak = max(zip(counts, places, strict=True), default=(0, 0))
    return [each for each, own in intervals.items() if any(a <= peak <= b for a, b in own)]


def live_ranges(sets: LiveSets, calls: Collection[int], *, bridged: bool = False) -> Ranges:
    """Find the ranges in one backward pass. `calls` has the positions of the calls.

    A dead end, such as a failed bounds check, makes a hole in every range around it. Where many
    variables are live, `bridged` ranges run on through it. They cover a little more, and stay few.
    """
    with gc_paused:
        builder = _RangeBuilder(sets, set(calls))
        for block in reversed(range(len(sets.blocks))):
            live_out = sets.solution.input_of(block)
            if bridged and not live_out and len(builder.live) >= _BRIDGED_FROM:
                builder.bridge(block)
            else:
                builder.add_block(block, live_out)
        return builder.finish()


class _RangeBuilder:
    """A live set that notes each point at which a variable enters it or leaves it.

    It is walked through the blocks from last to first, so a variable costs nothing while it stays.
    """

    def __init__(self, sets: LiveSets, calls: set[int]) -> None:
        self.live: set[int] = set()
        self._sets = sets
        self._calls = calls
        self._point = 0  # just after the statement that the walk is at
        self._bounds: dict[int, list[int]] = defaultdict(list)  # descending, until `finish`
        self._crossing: set[int] = set()
        self._newly_live: list[int] = []  # since the last call; the rest are known to cross one
        self._last_in = EMPTY  # the in set of the last block that was added
        self._drift: set[int] = set()  # how bridged blocks have made `live` differ from that

    def add(self, variable: int) -> None:
        if variable not in self.live:
            self.live.add(variable)
            self._newly_live.append(variable)
            points = self._bounds[variable]
            if points and points[-1] == self._point:  # the statement also writes it
                points.pop()
            else:
                points.append(self._point)

    def discard(self, variable: int) -> None:
        points = self._bounds[variable]
        if variable in self.live:
            self.live.remove(variable)
        elif points and points[-1] == self._point + 1:  # an unread write, next to another segment
            points.pop()
        else:  # an unread write covers just one point
            points.append(self._point + 1)
        points.append(self._point)

    def symmetric_difference_update(self, variables: Collection[int]) -> None:
        for variable in variables:
            self._bounds[variable].append(self._point)
        self.live.symmetric_difference_update(variables)
        self._newly_live += variables

    def add_block(self, block: int, live_out: BitVector) -> None:
        solution, positions = self._sets.solution, self._sets.blocks.positions(block)
        changed = solution.tiling.differing(self._last_in, live_out)
        if self._drift:
            changed = list(self._drift.symmetric_difference(changed))
            self._drift.clear()
        if changed:
            self._point = 2 * positions.stop
            self.symmetric_difference_update(changed)
        self._walk(positions)
        self._last_in = solution.outputs[block]

    def bridge(self, block: int) -> None:
        """Add a dead end as if all that is live below it were live out of it."""
        positions, mentioned = self._sets.blocks.positions(block), set[int]()
        for pos in positions:
            mentioned.update(*self._sets.def_use.at(pos))
        if mentioned:
            before = self.live & mentioned
            self._walk(positions)
            self._drift ^= before ^ (self.live & mentioned)

    def _walk(self, positions: range) -> None:
        for pos in self._sets.walk_back(positions, self):
            self._point = 2 * pos + 1
            if pos in self._calls:
                live_across = self.live.intersection(self._newly_live)
                self._crossing |= live_across.difference(self._sets.def_use.defs_at(pos))
                self._newly_live.clear()

    def finish(self) -> Ranges:
        for variable in self.live:
            self._bounds[variable].append(0)
        for points in self._bounds.values():
            points.reverse()
        bounds = {variable: self._bounds[variable] for variable in sorted(self._bounds)}
        return Ranges(bounds, self._crossing)
