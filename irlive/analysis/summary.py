"""A procedure's size and its peak register pressure."""

from typing import NamedTuple

from bitarray import bitarray

from irlive.analysis.liveness import LiveSets
from irlive.flow.defuse import SEVERAL, DefUse
from irlive.ir import NONE


class Summary(NamedTuple):
    statements: int
    blocks: int
    variables: int
    max_pressure: int
    max_pressure_pos: int


def summarize(sets: LiveSets) -> Summary:
    variables = _count_variables(sets.def_use)
    return Summary(len(sets) - 1, len(sets.blocks), variables, *_peak(sets))


def _count_variables(def_use: DefUse) -> int:
    """A set of a million temps takes 80 MB, so where their numbers are dense, bits stand in."""
    others = [variable for defs, uses in def_use.several.values() for variable in defs + uses]
    columns = def_use.defs, def_use.first_uses, def_use.second_uses, others
    highest = max(max(column, default=NONE) for column in columns)
    if highest > 64 * len(def_use.defs):
        return len(def_use.variables())
    seen = bitarray(highest + 3)  # NONE and SEVERAL, being -1 and -2, land in the last two bits
    for column in columns:
        seen[column] = 1
    return seen.count(1, 0, highest + 1)


def _peak(sets: LiveSets) -> tuple[int, int]:
    """The size of the largest in or out set, and the first position that has one."""
    def_use, starts = sets.def_use, sets.blocks.starts
    peak = peak_pos = 0
    for block, live in sets.sweep():
        start, end = starts[block], starts[block + 1]
        size = len(live)
        for pos, written, first, second in def_use.backward(start, end):
            if size >= peak and (size > peak or pos < peak_pos):
                peak, peak_pos = size, pos
            if written == SEVERAL:
                sets.step_back(pos, live)
            else:
                live.discard(written)
                if first != NONE:
                    live.add(first)
                if second != NONE:
                    live.add(second)
            size = len(live)
        if size >= peak and (size > peak or start < peak_pos):
            peak, peak_pos = size, start
    return peak, peak_pos
