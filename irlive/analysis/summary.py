"""A procedure's size and its peak register pressure."""

from typing import NamedTuple

from bitarray import bitarray

from irlive.analysis.liveness import LiveSets
from irlive.flow.defuse import SEVERAL
from irlive.ir import NONE


class Summary(NamedTuple):
    statements: int
    blocks: int
    variables: int
    max_pressure: int
    max_pressure_pos: int


def summarize(sets: LiveSets) -> Summary:
    variables = _count_variables(sets)
    return Summary(len(sets) - 1, len(sets.blocks), variables, *_peak(sets))


def _count_variables(sets: LiveSets) -> int:
    """A set of a million temps takes 80 MB, so where their numbers are dense, bits stand in."""
    def_use = sets.def_use
    # A variable that is never written is read before any write, and so has a place in a tile.
    others = [*sets.solution.tiling.place]
    others += [variable for defs, _ in def_use.several.values() for variable in defs]
    columns = def_use.defs, others
    highest = max(max(column, default=NONE) for column in columns)
    if highest > 64 * len(def_use.defs):
        return len(def_use.variables())
    seen = bitarray(highest + 3)  # NONE and SEVERAL, being -1 and -2, land in the last two bits
    for column in columns:
        seen[column] = 1
    return seen.count(1, 0, highest + 1)


def _peak(sets: LiveSets) -> tuple[int, int]:
    """The size of the largest in or out set, and the first position that has one."""
    (defs, first_uses, second_uses, _), starts = sets.def_use, sets.blocks.starts
    peak = peak_pos = 0
    for block, live in sets.sweep():
        start = starts[block]
        for pos in range(starts[block + 1] - 1, start - 1, -1):
            if len(live) >= peak and (len(live) > peak or pos < peak_pos):
                peak, peak_pos = len(live), pos
            if (written := defs[pos]) == SEVERAL:
                sets.step_back(pos, live)
            else:  # step_back, unrolled, as this loop runs for every statement
                live.discard(written)
                if (first := first_uses[pos]) != NONE:
                    live.add(first)
                if (second := second_uses[pos]) != NONE:
                    live.add(second)
        if len(live) >= peak and (len(live) > peak or start < peak_pos):
            peak, peak_pos = len(live), start
    return peak, peak_pos
