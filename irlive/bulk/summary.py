"""Counts each procedure's blocks and variables, and finds its peak register pressure."""

from itertools import pairwise

import numpy as np

from irlive.bulk.arrays import Ints, Ranking, distinct, ints
from irlive.bulk.live import SolvedBatch
from irlive.bulk.span import Mentions
from irlive.liveness.summary import Summary, SummaryRow, pressures


def summary_rows(solved: SolvedBatch) -> list[SummaryRow]:
    batch, rows = solved.batch, []
    pressure = _pressures(solved)
    blocks = np.diff(np.searchsorted(solved.flow.uncut_starts, batch.first_rows)).tolist()
    variables = _count_variables(solved).tolist()
    for index, (first, end) in enumerate(pairwise(batch.first_rows)):
        procedure, pos = batch.procedures[index], int(pressure[first:end].argmax())
        peak = int(pressure[first + pos])
        summary = Summary(len(procedure) - 1, blocks[index], variables[index], peak, pos)
        line = batch.unit.line(procedure, pos)
        rows.append(SummaryRow(procedure.name, procedure.params, summary, line))
    return rows


def _pressures(solved: SolvedBatch) -> Ints:
    """Return, by row, the size of the larger of its in and out sets."""
    found = np.zeros(len(solved.batch), np.int64)
    for span in map(solved.span, solved.batch.spans):
        if (segments := solved.segments(span)) is None:
            return ints(pressures(solved.sets))
        starting = np.bincount(segments.firsts, minlength=span.point_count + 1)  # by point
        ending = np.bincount(segments.firsts + segments.lengths, minlength=span.point_count + 1)
        live = np.cumsum(starting - ending)
        found[span.rows] = np.maximum(live[span.in_points], live[span.in_points + 1])
    return found


def _count_variables(solved: SolvedBatch) -> Ints:
    """Return, by procedure, how many distinct variables it has."""
    batch, found = solved.batch, []
    for span in map(solved.span, batch.spans):
        variables, rows = Mentions.joined([span.writes, span.reads])
        found.append(_distinct_pairs(variables, batch.procedures_of(rows + span.rows.start)))
    _, owners = _distinct_pairs(*Mentions.joined(found))
    return np.bincount(owners, minlength=len(batch.procedures))


def _distinct_pairs(variables: Ints, owners: Ints) -> Mentions:
    ranking = Ranking(variables)
    keys = distinct(owners * len(ranking.variables) + ranking.of(variables))
    owners, ranks = np.divmod(keys, len(ranking.variables))
    return Mentions(ranking.variables[ranks], owners)
