"""Writes a span's variables and sets as text, in a format's notation.

Python spells each distinct variable once, and everything else looks those names up by rank.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from irlive.bulk.arrays import (
    Ints,
    Ranking,
    ascending,
    counting_from,
    differs_from_previous,
    ints,
    looked_up,
)
from irlive.ir.quads import NONE
from irlive.render.columns import RUN_DASH, Notation

# What is written before a member of a set. The last opens a set, and is not part of its cell.
_SEPARATOR, _DASH, _LINE_FEED = range(3)


class SetTexts(NamedTuple):
    texts: list[str]  # first the empty text, and then that of each set that has members
    indexes: Ints  # by set: which text it has


class Spelling:
    def __init__(self, notation: Notation, variables: Ints, mark_offset: int) -> None:
        """A marked temp is given as its number plus `mark_offset`, which is above all others."""
        self._notation, self._mark_offset = notation, mark_offset
        self.ranking = Ranking(variables)
        self._names = self.names(notation.name)  # by rank
        # By lead and then by rank. A name is short, so these may be bytes of a fixed width.
        leads = np.array([[notation.separator], [RUN_DASH], ["\n"]], "S")
        self._pieces = np.strings.add(leads, np.array(self._names, "S")).ravel()
        # By rank: whether the variable can follow that of the rank before it in a run.
        self._may_join_run = np.diff(self.ranking.variables, prepend=NONE) == 1
        self._may_join_run &= ~np.isin(self.ranking.variables, ints(notation.run_starts))

    def names(self, name: Callable[[int], str]) -> list[str]:
        """Return the name of each rank."""
        variables, mark = self.ranking.variables[1:], self._notation.mark
        is_marked = variables >= self._mark_offset
        unmarked, marked = variables[~is_marked], variables[is_marked] - self._mark_offset
        return ["", *map(name, unmarked.tolist()), *(name(each) + mark for each in marked.tolist())]

    def sets(self, count: int, variables: Ints, firsts: Ints, lengths: Ints) -> SetTexts:
        """Write `count` sets. Each variable is in `length` consecutive ones, from its `first`."""
        # A member's key has its set in the high bits, and its rank in the low ones.
        rank_bits = len(self._names).bit_length()
        ranks = np.repeat(self.ranking.of(variables), lengths)
        keys = ascending(counting_from(firsts, lengths) << rank_bits | ranks)
        ranks = keys & ((1 << rank_bits) - 1)  # by member, as are the leads
        leads = np.full(len(keys), _SEPARATOR)
        if shortest := self._notation.shortest_run:
            shown = self._ends_of_runs(keys, ranks, leads, shortest)
            keys, ranks, leads = keys[shown], ranks[shown], leads[shown]
        openings = np.flatnonzero(differs_from_previous(keys >> rank_bits))
        leads[openings] = _LINE_FEED
        padded = self._pieces.take(leads * len(self._names) + ranks).tobytes()
        indexes = np.zeros(count, np.int64)
        indexes[keys[openings] >> rank_bits] = np.arange(1, len(openings) + 1)
        return SetTexts(padded.translate(None, b"\0").decode().split("\n"), indexes)

    def row_sets(self, count: int, variables: Ints, rows: Ints) -> list[str]:
        """Write a set for each of `count` rows. Most have one variable at most, which is a name."""
        has_several = np.bincount(rows, minlength=count) > 1  # by row
        is_listed = has_several[rows]  # by variable
        firsts = rows[is_listed]
        texts, indexes = self.sets(count, variables[is_listed], firsts, np.ones_like(firsts))
        indexes[rows[~is_listed]] = len(texts) + self.ranking.of(variables[~is_listed])
        (cells,) = looked_up(texts + self._names, indexes)
        return cells

    def _ends_of_runs(self, keys: Ints, ranks: Ints, leads: Ints, shortest: int) -> Ints:
        """Give the dash to the last member of each long run. Return the members to be shown."""
        joins_run = (np.diff(keys, prepend=NONE) == 1) & self._may_join_run.take(ranks)  # by member
        starts = np.flatnonzero(~joins_run)  # by run, as are the lengths
        lengths = np.diff(starts, append=len(keys))
        is_long = lengths >= shortest
        lasts = (starts + lengths - 1)[is_long]
        leads[lasts] = _DASH
        is_shown = np.repeat(~is_long, lengths)  # by member
        is_shown[starts] = is_shown[lasts] = True
        return np.flatnonzero(is_shown)
