"""The points and the events of a span, which is a run of whole blocks.

A span counts its own rows, blocks and points from 0.
"""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from irlive.bulk.arrays import Flags, Ints, Ranking, ascending, ints, viewed
from irlive.bulk.batch import Batch, Part
from irlive.bulk.flow import Flow
from irlive.ir.quads import NONE
from irlive.liveness.def_use import SEVERAL

# The arrays of a span grow with the size of its sets. Where there are more variables than this for
# each point, it is cheaper to edit one set from row to row, as the plain way does.
CROWDED_FROM = 100


class Mentions(NamedTuple):
    """Pairs of a variable and a place. The place is a row or a point, as each use of this says."""

    variables: Ints
    places: Ints

    @classmethod
    def of_lists(cls, lists: Sequence[Sequence[int]], places: Ints) -> "Mentions":
        """Pair each list's variables with its place."""
        return cls(ints(chain.from_iterable(lists)), np.repeat(places, ints(map(len, lists))))

    @classmethod
    def of_column(cls, column: Ints) -> "Mentions":
        rows = np.flatnonzero(column > NONE)
        return cls(column[rows], rows)

    @classmethod
    def joined(cls, groups: Iterable["Mentions"]) -> "Mentions":
        variables, places = zip(*groups, strict=True)
        return cls(np.concatenate(variables), np.concatenate(places))


class Events(NamedTuple):
    """Reads and writes, in order of variable and then of point. At one point, a read is first."""

    variables: Ints  # by event, as are the others
    points: Ints
    is_write: Flags


class Span:
    def __init__(self, batch: Batch, flow: Flow, parts: list[Part]) -> None:
        """Cover some consecutive parts. The first and last block may reach beyond them."""
        self.parts = parts
        first, last = flow.blocks_of(ints([parts[0].rows[0], parts[-1].rows[-1]])).tolist()
        self.blocks = range(first, last + 1)  # in the batch, as are the rows
        self.rows = slice(int(flow.starts[first]), int(flow.starts[last + 1]))
        self.size = self.rows.stop - self.rows.start

        starts = flow.starts[self.blocks.start : self.blocks.stop + 1] - self.rows.start
        sizes, blocks = np.diff(starts), np.arange(len(self.blocks))  # by block
        self.point_count = self.size + len(blocks)
        self.block_starts = starts[:-1]  # by block: its first row
        self.first_points = starts[:-1] + blocks  # by block
        self.last_points = starts[1:] + blocks  # by block
        self.in_points = np.arange(self.size) + np.repeat(blocks, sizes)  # by row
        self.point_blocks = np.repeat(blocks, sizes + 1)  # by point
        self.writes, self.reads = self._defs_and_uses(batch)  # their places are rows

    def _defs_and_uses(self, batch: Batch) -> tuple[Mentions, Mentions]:
        """No row has the same variable twice among its defs, or among its uses."""
        defs, firsts, seconds = (viewed(column)[self.rows] for column in batch.def_use[:3])
        seconds = np.where((seconds == firsts) | (defs == SEVERAL), NONE, seconds)
        rows = np.flatnonzero(defs == SEVERAL)
        listed = [batch.def_use.several[row] for row in (rows + self.rows.start).tolist()]
        written = Mentions.of_lists([variables for variables, _ in listed], rows)
        read = Mentions.of_lists([variables for _, variables in listed], rows)
        return (
            Mentions.joined([Mentions.of_column(defs), written]),
            Mentions.joined([Mentions.of_column(firsts), Mentions.of_column(seconds), read]),
        )

    def is_crowded_by(self, counts: Ints) -> bool:
        return bool(counts.sum() > CROWDED_FROM * self.point_count)

    def events(self, *more_reads: Mentions) -> Events:
        """Sort the rows' reads and writes, and any further reads whose places are points."""
        reads = Mentions(self.reads.variables, self.in_points[self.reads.places])
        writes = Mentions(self.writes.variables, self.in_points[self.writes.places])
        variables, points = Mentions.joined([writes, reads, *more_reads])
        # Sorting is quickest when one integer holds all three fields.
        ranking, point_bits = Ranking(variables), self.point_count.bit_length()
        keys = (ranking.of(variables) << point_bits | points) << 1
        keys[: len(writes.places)] |= 1
        keys = ascending(keys)
        ranks, points = keys >> (point_bits + 1), (keys >> 1) & ((1 << point_bits) - 1)
        return Events(ranking.variables[ranks], points, (keys & 1) == 1)
