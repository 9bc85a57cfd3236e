"""A procedure's size, and its peak register pressure: the most variables that are live at once."""

from typing import NamedTuple

from irlive.liveness.analysis import Analysis
from irlive.liveness.live_sets import LiveSets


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
    variables, by_position = len(sets.def_use.variables()), pressures(sets)
    peak = max(by_position)
    return Summary(len(sets) - 1, len(sets.blocks), variables, peak, by_position.index(peak))


def pressures(sets: LiveSets) -> list[int]:
    """Return, for each position, the size of the larger of its in and out sets."""
    outs, block_ins = [0] * len(sets), {}
    for positions, live in sets.block_outs(sets.solution.order, set[int]):
        for pos in sets.walk_back(positions, live):
            outs[pos] = len(live)
        block_ins[positions.start] = len(live)
    # Within a block, the in set of a position is the out set of the one before it.
    ins = [0, *outs[:-1]]
    for start, size in block_ins.items():
        ins[start] = size
    return list(map(max, ins, outs))
