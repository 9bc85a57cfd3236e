"""Counts each procedure's blocks and variables, and finds its peak register pressure."""

from itertools import pairwise

import numpy as np

from irlive.bulk.arrays import Ints, ints
from irlive.bulk.batch import Part
from irlive.bulk.live import SolvedBatch
from irlive.liveness.summary import Summary, SummaryRow, pressures


def summary_rows(solved: SolvedBatch) -> list[SummaryRow]:
    batch, rows = solved.batch, []
    pressure = _pressures(solved)
    blocks = np.diff(np.searchsorted(solved.flow.uncut_starts, batch.first_rows)).tolist()
    for index, (first, end) in enumerate(pairwise(batch.first_rows)):
        procedure, pos = batch.procedures[index], int(pressure[first:end].argmax())
        variables, peak = len(batch.def_uses[index].variables()), int(pressure[first + pos])
        summary = Summary(len(procedure) - 1, blocks[index], variables, peak, pos)
        line = batch.unit.line(procedure, pos)
        rows.append(SummaryRow(procedure.name, procedure.params, summary, line))
    return rows


def _pressures(solved: SolvedBatch) -> Ints:
    """Return, by row, the size of the larger of its in and out sets."""
    found = []
    for parts in solved.batch.spans():
        if (more := _span_pressures(solved, parts)) is None:
            return ints(pressures(solved.sets))
        found.append(more)
    return np.concatenate(found)


def _span_pressures(solved: SolvedBatch, parts: list[Part]) -> Ints | None:
    span = solved.span(parts)
    if (segments := solved.segments(span)) is None:
        return None
    starting = np.bincount(segments.firsts, minlength=span.point_count + 1)  # by point
    ending = np.bincount(segments.firsts + segments.lengths, minlength=span.point_count + 1)
    live = np.cumsum(starting - ending)
    return np.maximum(live[span.in_points], live[span.in_points + 1])
