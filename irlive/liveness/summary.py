"""A procedure's size, and its peak register pressure: the most variables that are live at once."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from bitarray import bitarray

from irlive.ir.quads import NONE
from irlive.liveness.analysis import Analysis
from irlive.liveness.def_use import SEVERAL
from irlive.liveness.live_sets import LiveSets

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
    return Summary(len(sets) - 1, len(sets.blocks), variables, *_peak_pressure(sets, variables))


def _count_variables(sets: LiveSets) -> int:
    """Count the distinct variables.

    A set of a million temps takes 80 MB, so a bit for each number is used where they are dense.
    """
    defs = sets.def_use.defs
    # A variable that is never written is read before any write, and so has a place in a tile.
    others = [*sets.solution.tiling.place]
    for variables, _ in sets.def_use.several.values():
        others += variables
    if len(defs) < _BITS_PAY_FROM or (highest := max(chain(defs, others))) > 64 * len(defs):
        return len({NONE, SEVERAL, *defs, *others}) - 2
    seen = bitarray(highest + 3)  # NONE and SEVERAL, being -1 and -2, land in the last two bits
    seen[defs] = seen[others] = 1
    return seen.count(1, 0, highest + 1)


def _peak_pressure(sets: LiveSets, variables: int) -> tuple[int, int]:
    """Return the size of the largest in or out set, and the first position that has one."""
    most_defs = max([1, *(len(defs) for defs, _ in sets.def_use.several.values())])
    peak = peak_pos = 0

    def promising_blocks() -> Iterator[int]:
        """Skip each block that cannot beat the peak so far, or tie it at an earlier position."""
        starts, live_ins = sets.blocks.starts, sets.solution.outputs
        for block in reversed(sets.solution.order):
            # No set in a block is larger than its in set together with all that it defines.
            bound = most_defs * (starts[block + 1] - starts[block])
            for bits in live_ins[block].values():
                bound += bits.count()
            if bound >= peak and (starts[block] < peak_pos or (bound > peak and variables > peak)):
                yield block

    for positions, live in sets.block_outs(promising_blocks(), set[int]):
        for pos in sets.walk_back(positions, live):
            if (size := len(live)) >= peak and (size > peak or pos < peak_pos):
                peak, peak_pos = size, pos
        if len(live) >= peak and (len(live) > peak or positions.start < peak_pos):
            peak, peak_pos = len(live), positions.start
    return peak, peak_pos
