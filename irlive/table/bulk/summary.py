"""Counts each procedure's blocks and variables, and finds its peak register pressure."""

from functools import partial
from itertools import chain, pairwise

import numpy as np

from irlive.base.cores import Cores
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.summary import Summary, SummaryRow, pressures
from irlive.table.bulk.arrays import DenseNumbers, Ints, distinct, ints
from irlive.table.bulk.events import BlockEvents, BlockMentions, Segments
from irlive.table.bulk.joined import ROWS, Joined, groups_of
from irlive.table.bulk.live import live_segments


def summary_rows(
    unit: Unit, rules: str, cores: Cores, procedures: list[PackedProcedure]
) -> list[SummaryRow]:
    work = partial(_group_rows, unit, rules, cores)
    return list(chain.from_iterable(cores.map(work, *groups_of(procedures), ROWS)))


def _group_rows(unit: Unit, rules: str, cores: Cores, names: list[str]) -> list[SummaryRow]:
    joined = Joined(unit, names, rules, cores)
    mentioned, found, is_crowded = [], [], False
    for events in map(joined.events, joined.batches_of_blocks()):
        mentioned.append(_mentioned(joined, events))
        if not is_crowded and (segments := live_segments(joined, events)):
            found.append(_pressures(events, segments))
        else:
            is_crowded = True
    pressure = ints(pressures(joined.sets)) if is_crowded else np.concatenate(found)  # by row
    _, owners = _distinct_pairs(*BlockMentions.joined(mentioned))
    counts = np.bincount(owners, minlength=len(names)).tolist()
    blocks = np.diff(np.searchsorted(ints(joined.uncut.starts), joined.first_rows)).tolist()
    rows = []
    for index, (first, end) in enumerate(pairwise(joined.first_rows)):
        procedure, pos = joined.procedures[index], int(pressure[first:end].argmax())
        peak = int(pressure[first + pos])
        summary = Summary(len(procedure) - 1, blocks[index], counts[index], peak, pos)
        line = unit.line(procedure, pos)
        rows.append(SummaryRow(procedure.name, procedure.params, summary, line))
    return rows


def _mentioned(joined: Joined, events: BlockEvents) -> BlockMentions:
    """Return the variables that each procedure writes or reads in these blocks."""
    variables, places = BlockMentions.joined([events.writes, events.reads])
    owners = np.searchsorted(joined.first_rows, events.rows, "right") - 1
    return _distinct_pairs(variables, owners[places])


def _pressures(events: BlockEvents, segments: Segments) -> Ints:
    starting = np.bincount(segments.firsts, minlength=events.point_count + 1)  # by point
    ending = np.bincount(segments.firsts + segments.lengths, minlength=events.point_count + 1)
    live = np.cumsum(starting - ending)
    return np.maximum(live[events.in_points], live[events.in_points + 1])


def _distinct_pairs(variables: Ints, owners: Ints) -> BlockMentions:
    """Leave out each repeated pair of a variable and the index of its procedure."""
    numbers = DenseNumbers(variables)
    keys = distinct(owners * len(numbers.variables) + numbers.of(variables))
    owners, numbered = np.divmod(keys, len(numbers.variables))
    return BlockMentions(numbers.variables[numbered], owners)
