"""A procedure's size and its peak register pressure."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from bitarray import bitarray

from irlive.analysis.liveness import LiveSets
from irlive.analysis.procedure import Analysis
from irlive.flow.defuse import SEVERAL
from irlive.ir import NONE

_BITS_PAY_FROM = 1000  # statements


class Summary(NamedTuple):
    statements: int
    blocks: int
    variables: int
    max_pressure: int
    max_pressure_pos: int


class SummaryRow(NamedTuple):
    name: str
    params: int
    summary: Summary
    max_pressure_line: int


def summary_row(analysis: Analysis) -> SummaryRow:
    procedure, summary = analysis.procedure, summarize(analysis.sets)
    line = analysis.line(summary.max_pressure_pos)
    return SummaryRow(procedure.name, procedure.params, summary, line)


def summarize(sets: LiveSets) -> Summary:
    variables = _count_variables(sets)
    return Summary(len(sets) - 1, len(sets.blocks), variables, *_peak(sets, variables))


def _count_variables(sets: LiveSets) -> int:
    """A set of a million temps takes 80 MB, so where their numbers are dense, bits stand in."""
    defs, _, _, several = sets.def_use
    # A variable that is never written is read before any write, and so has a place in a tile.
    others = [*sets.solution.tiling.place]
    for variables, _ in several.values():
        others += variables
    if len(defs) < _BITS_PAY_FROM or (highest := max(chain(defs, others))) > 64 * len(defs):
        return len({NONE, SEVERAL, *defs, *others}) - 2
    seen = bitarray(highest + 3)  # NONE and SEVERAL, being -1 and -2, land in the last two bits
    seen[defs] = seen[others] = 1
    return seen.count(1, 0, highest + 1)


def _peak(sets: LiveSets, variables: int) -> tuple[int, int]:
    """The size of the largest in or out set, and the first position that has one."""
    (defs, first_uses, second_uses, several), starts = sets.def_use, sets.blocks.starts
    most_defs = max([1, *(len(written) for written, _ in several.values())])
    peak = peak_pos = 0

    def candidates() -> Iterator[int]:
        """No set within a block is larger than its in set together with all that it defines."""
        leaving = sets.solution.leaving
        for block in reversed(sets.solution.order):
            start = starts[block]
            bound = most_defs * (starts[block + 1] - start)
            for bits in leaving[block].values():
                bound += bits.count()
            if bound >= peak and (start < peak_pos or bound > peak < variables):
                yield block

    for block, live in sets.sweep(candidates()):
        start = starts[block]
        for pos in range(starts[block + 1] - 1, start - 1, -1):
            if len(live) >= peak and (len(live) > peak or pos < peak_pos):
                peak, peak_pos = len(live), pos
            if (written := defs[pos]) == SEVERAL:
                sets.step_back(pos, live)
            else:  # step_back, unrolled, as this loop runs for most statements
                live.discard(written)
                if (first := first_uses[pos]) != NONE:
                    live.add(first)
                if (second := second_uses[pos]) != NONE:
                    live.add(second)
        if len(live) >= peak and (len(live) > peak or start < peak_pos):
            peak, peak_pos = len(live), start
    return peak, peak_pos
