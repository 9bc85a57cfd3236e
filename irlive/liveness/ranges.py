"""Live ranges, with their holes.

Ranges count *points*: point 2*pos is just before a statement, and 2*pos + 1 is just after it. A
variable covers 2*pos if it is in in(pos), and 2*pos + 1 if it is in out(pos) or def(pos). The
entry writes the parameters, so each of them covers point 0.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate
from sys import maxsize
from typing import NamedTuple

from bitarray import bitarray

from irlive.base.gc_pause import gc_paused
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.walk import POINT, SET_ASIDE, TAKE_BACK

_BRIDGED_FROM = 32  # live variables, which is more than there are registers

Bounds = dict[int, list[int]]  # by variable: start, end, start, end; a segment excludes its end


class Ranges(NamedTuple):
    bounds: Bounds
    crossing_calls: set[int]  # the variables that are live across some call

    def touching(self, positions: bitarray) -> Iterator[int]:
        """Yield each variable whose range touches a position that is flagged."""
        for variable, points in self.bounds.items():
            if any(
                positions.find(1, each.start, each.stop) >= 0 for each in touched_positions(points)
            ):
                yield variable


def interval_of(bounds: Sequence[int]) -> tuple[int, int]:
    """Return the first and the last position that a range touches, as linear scan wants them."""
    return bounds[0] // 2, (bounds[-1] - 1) // 2


def segment_list(bounds: list[int], template: str, separator: str) -> str:
    """Put each start and end of `bounds` into the template, and join the results."""
    return separator.join([template] * (len(bounds) // 2)) % tuple(bounds)


def live_ranges(sets: LiveSets, only: Collection[int] | None = None) -> Ranges:
    """Return the range of every variable, or of some."""
    with gc_paused():
        bounds = covered_points(sets, only)
        for variable in sets.code.parameters:
            if only is None or variable in only:
                _cover_the_entry(bounds.setdefault(variable, []))
        return Ranges(dict(sorted(bounds.items())), _crossing_calls(sets, bounds))


def bridged_ranges(sets: LiveSets) -> Ranges:
    """Return the ranges for irlive's own allocator, which moves no parameter that is dead.

    A dead end, such as a failed bounds check, makes a hole in every range around it. Where many
    variables are live, these ranges run on through it. They cover a little more, and stay few.
    """
    bounds = covered_points(sets, bridged_from=_BRIDGED_FROM)
    return Ranges(dict(sorted(bounds.items())), _crossing_calls(sets, bounds))


def covered_points(
    sets: LiveSets, only: Collection[int] | None = None, bridged_from: int = maxsize
) -> Bounds:
    """Return the points at which each variable is live, or has just been written."""
    positions = range(len(sets))
    changes = sets.walk(with_writes=True, aside_from=bridged_from).changes(positions, positions)
    if only is not None:
        changes = filter({*only, POINT}.__contains__, changes)
    bounds: Bounds = defaultdict(list)
    if bridged_from < maxsize:
        changes = _bridged(changes, bounds)
    point = 2 * len(sets)
    for change in changes:
        if change == POINT:
            point -= 1
        elif (points := bounds[change]) and points[-1] == point:
            points.pop()  # it has left and entered again between two points
        else:
            points.append(point)
    for points in bounds.values():
        if len(points) % 2:
            points.append(0)
        points.reverse()
    return dict(bounds)


def _bridged(changes: Iterator[int], bounds: Bounds) -> Iterator[int]:
    """Keep the variables that a walk sets aside. Such a one has an odd number of bounds so far."""
    for change in changes:
        if change != SET_ASIDE:
            yield change
            continue
        inside = set[int]()
        for inner in iter(changes.__next__, TAKE_BACK):
            if inner == POINT:
                yield inner
            elif inner in inside or len(bounds[inner]) % 2 == 0:
                inside ^= {inner}
                yield inner
        yield from inside


def _cover_the_entry(points: list[int]) -> None:
    if not points or points[0] > 1:
        points[:0] = 0, 1
    else:
        points[0] = 0


def _crossing_calls(sets: LiveSets, bounds: Bounds) -> set[int]:
    """Return the variables that cover the point after some call which does not write them."""
    if not (calls := sets.code.calls()):
        return set()
    calls_before = list(accumulate(sets.code.is_call, initial=0))
    own_calls = Counter(variable for pos in calls for variable in sets.def_use.defs_at(pos))
    crossing = set()
    for variable, points in bounds.items():
        covered, ends = 0, iter(points)
        for start in ends:
            covered += calls_before[next(ends) // 2] - calls_before[start // 2]
        if covered and covered > own_calls[variable]:
            crossing.add(variable)
    return crossing


def touched_positions(bounds: Iterable[int]) -> Iterator[range]:
    """Yield the positions that each segment of a range touches."""
    ends = iter(bounds)
    return (range(start // 2, (next(ends) + 1) // 2) for start in ends)
