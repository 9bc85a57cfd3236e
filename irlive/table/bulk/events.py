"""The points and the events of some basic blocks, and the two questions that they answer."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from irlive.ir.quads import NONE
from irlive.liveness.def_use import SEVERAL, DefUse
from irlive.table.bulk.arrays import (
    DenseNumbers,
    Flags,
    Ints,
    ascending,
    counting_from,
    differs_from_previous,
    ints,
    viewed,
)


class BlockMentions(NamedTuple):
    """Pairs of a variable and a place. Each use of this says what its places are."""

    variables: Ints
    places: Ints

    @classmethod
    def of_lists(cls, lists: Sequence[Sequence[int]], places: Ints) -> "BlockMentions":
        """Pair each list's variables with its place."""
        return cls(ints(chain.from_iterable(lists)), np.repeat(places, ints(map(len, lists))))

    @classmethod
    def of_column(cls, column: Ints) -> "BlockMentions":
        places = np.flatnonzero(column > NONE)
        return cls(column[places], places)

    @classmethod
    def joined(cls, groups: Iterable["BlockMentions"]) -> "BlockMentions":
        variables, places = zip(*groups, strict=True)
        return cls(np.concatenate(variables), np.concatenate(places))

    def is_first(self) -> Flags:
        """Flag each pair that is unlike the one before it."""
        return differs_from_previous(self.variables) | differs_from_previous(self.places)

    def where(self, is_kept: Flags) -> "BlockMentions":
        return BlockMentions(self.variables[is_kept], self.places[is_kept])


class Segments(NamedTuple):
    """Each variable is live at `length` consecutive points, starting from `first`."""

    variables: Ints  # by segment, as are the others
    firsts: Ints
    lengths: Ints


class BlockEvents:
    """The blocks need not be neighbours. Their rows and their points are counted from 0."""

    def __init__(self, def_use: DefUse, starts: Ints, blocks: Ints) -> None:
        sizes = starts[blocks + 1] - starts[blocks]  # by block
        self.blocks, self.rows = blocks, counting_from(starts[blocks], sizes)
        self.point_count = len(self.rows) + len(blocks)
        self.last_points = np.cumsum(sizes + 1) - 1  # by block
        self.first_points = self.last_points - sizes  # by block
        self.in_points = counting_from(self.first_points, sizes)  # by row
        self.point_blocks = np.repeat(np.arange(len(blocks)), sizes + 1)  # by point
        self.writes, self.reads = self._defs_and_uses(def_use)  # their places are indexes of rows

    def _defs_and_uses(self, def_use: DefUse) -> tuple[BlockMentions, BlockMentions]:
        """No row has the same variable twice among its defs, or among its uses."""
        defs, firsts, seconds = (viewed(column).take(self.rows) for column in def_use[:3])
        seconds = np.where((seconds == firsts) | (defs == SEVERAL), NONE, seconds)
        places = np.flatnonzero(defs == SEVERAL)
        listed = [def_use.several[row] for row in self.rows[places].tolist()]
        written = BlockMentions.of_lists([variables for variables, _ in listed], places)
        read = BlockMentions.of_lists([variables for _, variables in listed], places)
        return (
            BlockMentions.joined([BlockMentions.of_column(defs), written]),
            BlockMentions.joined(
                [BlockMentions.of_column(firsts), BlockMentions.of_column(seconds), read]
            ),
        )

    def first_in_blocks(self) -> tuple[BlockMentions, BlockMentions]:
        """Return the gens and the kills, whose places are blocks."""
        variables, points, is_write = self._sorted()
        events = BlockMentions(variables, self.blocks[self.point_blocks[points]])
        is_first = events.is_first()
        return events.where(is_first & ~is_write), events.where(is_first & is_write)

    def defs_and_uses_of(self, owners: Ints) -> tuple[BlockMentions, BlockMentions]:
        """Return all that each run of rows writes, and what it reads before writing.

        `owners` gives each row's run, and those are the places of the result.
        """
        variables, points, is_write = self._sorted()
        events = BlockMentions(variables, owners[points - self.point_blocks[points]])
        writes = events.where(is_write)
        return writes.where(writes.is_first()), events.where(events.is_first() & ~is_write)

    def segments(self, live_out: BlockMentions) -> Segments:
        """Return where each variable is live, given what is live at each block's last point."""
        variables, points, is_write = self._sorted(live_out)
        block_starts = self.first_points[self.point_blocks[points]]
        after_previous = np.where(differs_from_previous(variables), 0, np.roll(points, 1) + 1)
        firsts = np.maximum(block_starts, after_previous)
        is_read = ~is_write
        return Segments(variables[is_read], firsts[is_read], (points + 1 - firsts)[is_read])

    def _sorted(self, *more_reads: BlockMentions) -> tuple[Ints, Ints, Flags]:
        """Return each event's variable, its point and whether it writes, sorted in that order."""
        reads = BlockMentions(self.reads.variables, self.in_points[self.reads.places])
        writes = BlockMentions(self.writes.variables, self.in_points[self.writes.places])
        variables, points = BlockMentions.joined([writes, reads, *more_reads])
        # Sorting is quickest when one integer holds all three fields.
        numbers, point_bits = DenseNumbers(variables), self.point_count.bit_length()
        keys = (numbers.of(variables) << point_bits | points) << 1
        keys[: len(writes.places)] |= 1
        keys = ascending(keys)
        points = (keys >> 1) & ((1 << point_bits) - 1)
        return numbers.variables[keys >> (point_bits + 1)], points, (keys & 1) == 1
