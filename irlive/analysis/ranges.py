"""Live ranges with holes.

Point 2*pos is just before a statement and 2*pos + 1 just after. A variable covers 2*pos where it is
in in(pos), and 2*pos + 1 where it is in out(pos) or def(pos).
"""

from collections import defaultdict
from collections.abc import Collection
from itertools import chain
from math import inf
from typing import NamedTuple

from irlive.analysis.liveness import LiveSets
from irlive.dataflow.tiles import EMPTY
from irlive.gc_pause import gc_paused

_BRIDGED_FROM = 32  # live variables: more than there are registers


class Ranges(NamedTuple):
    bounds: dict[int, list[int]]  # variable -> start, end, start, end, ...: half-open, ascending
    crossing_calls: set[int]


def live_ranges(sets: LiveSets, calls: Collection[int], *, bridged: bool = False) -> Ranges:
    """One backward pass, which touches a variable only where it becomes or stops being live.

    Each dead end, such as a failed bounds check, makes a hole in every range around it. `bridged`
    ranges run on through it where there are many: they cover a little more, and stay few.
    """
    with gc_paused():
        return _live_ranges(sets, set(calls), _BRIDGED_FROM if bridged else inf)


def _live_ranges(sets: LiveSets, calls: set[int], bridged_from: float) -> Ranges:
    solution, starts, at = sets.solution, sets.blocks.starts, sets.def_use.at
    bounds: dict[int, list[int]] = defaultdict(list)
    crossing: set[int] = set()
    live: set[int] = set()
    newly_live: list[int] = []  # since the last call: the others are known to cross already
    below = EMPTY
    strayed: set[int] = set()  # where `live` may differ from `below`, after a bridge
    for block in reversed(range(len(sets.blocks))):
        start, end = starts[block], starts[block + 1]
        arriving = solution.arriving(block)
        if not arriving and len(live) >= bridged_from:
            changed = []
            strayed.update(*chain.from_iterable(map(at, range(start, end))))
        else:
            changed = solution.tiling.differing(below, arriving)
            if strayed:
                changed = [variable for variable in changed if variable not in strayed] + [
                    variable
                    for variable in strayed
                    if (variable in live) != solution.tiling.contains(arriving, variable)
                ]
                strayed.clear()
            below = solution.leaving[block]
        point = 2 * end
        for variable in changed:
            bounds[variable].append(point)
        live.symmetric_difference_update(changed)
        newly_live += changed
        for pos in range(end - 1, start - 1, -1):
            defs, uses = at(pos)
            point = 2 * pos + 1
            for variable in defs:
                points = bounds[variable]
                if variable in live:
                    live.remove(variable)
                elif points and points[-1] == point + 1:
                    points.pop()  # it touches the segment after it
                else:
                    points.append(point + 1)
                points.append(point)
            if pos in calls:
                crossing.update(live.intersection(newly_live))
                newly_live.clear()
            for variable in uses:
                if variable not in live:
                    live.add(variable)
                    newly_live.append(variable)
                    if variable in defs:
                        bounds[variable].pop()
                    else:
                        bounds[variable].append(point)
    for variable in live:
        bounds[variable].append(0)
    for points in bounds.values():
        points.reverse()
    return Ranges({variable: bounds[variable] for variable in sorted(bounds)}, crossing)
