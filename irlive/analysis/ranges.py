"""Live ranges with holes.

Point 2*pos is just before a statement and 2*pos + 1 just after. A variable covers 2*pos where it is
in in(pos), and 2*pos + 1 where it is in out(pos) or def(pos).
"""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from irlive.analysis.liveness import LiveSets
from irlive.dataflow.tiles import EMPTY
from irlive.gc_pause import gc_paused


class Ranges(NamedTuple):
    bounds: dict[int, list[int]]  # variable -> start, end, start, end, ...: half-open, ascending
    crossing_calls: set[int]


def live_ranges(sets: LiveSets, calls: Collection[int]) -> Ranges:
    """One backward pass, which touches a variable only where it becomes or stops being live."""
    with gc_paused():
        return _live_ranges(sets, set(calls))


def _live_ranges(sets: LiveSets, calls: set[int]) -> Ranges:
    solution, starts, at = sets.solution, sets.blocks.starts, sets.def_use.at
    bounds: dict[int, list[int]] = defaultdict(list)
    crossing: set[int] = set()
    live: set[int] = set()
    newly_live: list[int] = []  # since the last call: the others are known to cross already
    below = EMPTY
    for block in reversed(range(len(sets.blocks))):
        start, end = starts[block], starts[block + 1]
        changed = solution.tiling.differing(below, solution.arriving(block))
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
        below = solution.leaving[block]
    for variable in live:
        bounds[variable].append(0)
    for points in bounds.values():
        points.reverse()
    return Ranges({variable: bounds[variable] for variable in sorted(bounds)}, crossing)
