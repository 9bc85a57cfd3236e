"""Writes a span's variables and sets as text, in a format's notation.

Python spells each distinct variable once, and everything else looks those names up by rank.
"""

from collections.abc import Callable

import numpy as np

from irlive.bulk.arrays import (
    Flags,
    Ints,
    Ranking,
    ascending,
    counting_from,
    ints,
    looked_up,
)
from irlive.ir.quads import NONE
from irlive.render.columns import RUN_DASH, Notation

_END_OF_SET = "\n"


class Spelling:
    def __init__(self, notation: Notation, variables: Ints, mark_offset: int) -> None:
        """A marked temp is given as its number plus `mark_offset`, which is above all others."""
        self._notation, self._mark_offset = notation, mark_offset
        self.ranking = Ranking(variables)
        self._variables = self.ranking.variables  # by rank
        self._names = self.names(notation.name)  # by rank
        # In a set, a name follows a separator, or a dash if it ends a run. The piece of rank 0
        # opens each set. A name is short, so these may be bytes of a fixed width.
        names = np.array(self._names, "S")
        after_separator = np.strings.add(notation.separator.encode(), names)
        after_separator[0] = _END_OF_SET.encode()
        self._pieces = np.append(after_separator, np.strings.add(RUN_DASH.encode(), names))
        self._may_join_run = np.diff(self._variables, prepend=NONE) == 1
        self._may_join_run &= ~np.isin(self._variables, ints([0, *notation.run_starts]))

    def names(self, name: Callable[[int], str]) -> list[str]:
        """Return the name of each rank."""
        variables, mark = self._variables[1:], self._notation.mark
        is_marked = variables >= self._mark_offset
        unmarked, marked = variables[~is_marked], variables[is_marked] - self._mark_offset
        return ["", *map(name, unmarked.tolist()), *(name(each) + mark for each in marked.tolist())]

    def sets(self, count: int, variables: Ints, firsts: Ints, lengths: Ints) -> list[str]:
        """Write `count` sets. Each variable is in `length` consecutive ones, from its `first`."""
        members = self._members(count, self.ranking.of(variables), firsts, lengths)
        if self._notation.shortest_run:
            members = self._with_runs(members, self._notation.shortest_run)
        text = self._pieces.take(members).tobytes().translate(None, b"\0").decode()
        text = text.replace(_END_OF_SET + self._notation.separator, _END_OF_SET)
        return text.split(_END_OF_SET)[1:]

    def row_sets(self, count: int, variables: Ints, rows: Ints) -> list[str]:
        """Write a set for each of `count` rows. Most have one variable at most, which is a name."""
        has_several = np.bincount(rows, minlength=count) > 1  # by row
        several = np.flatnonzero(has_several)
        is_shared = has_several[rows]  # by variable
        firsts = (np.cumsum(has_several) - 1)[rows[is_shared]]
        texts = self.sets(len(several), variables[is_shared], firsts, np.ones_like(firsts))
        indexes = np.zeros(count, np.int64)  # by row: into the names, and then the texts
        indexes[rows] = self.ranking.of(variables)
        indexes[several] = len(self._names) + np.arange(len(several))
        return looked_up(self._names + texts, indexes)

    def _members(self, count: int, ranks: Ints, firsts: Ints, lengths: Ints) -> Ints:
        """List each set in turn: rank 0, and then the ranks of its members in ascending order."""
        rank_bits = len(self._variables).bit_length()
        members = counting_from(firsts, lengths) << rank_bits | np.repeat(ranks, lengths)
        openings = np.arange(count) << rank_bits
        return ascending(np.append(members, openings)) & ((1 << rank_bits) - 1)

    def _with_runs(self, members: Ints, shortest: int) -> Ints:
        """Keep only the two ends of each long run, and give its last member the dash."""
        joins_run: Flags = (np.diff(members, prepend=0) == 1) & self._may_join_run.take(members)
        starts = np.flatnonzero(~joins_run)  # by run, as are the lengths
        lengths = np.diff(starts, append=len(members))
        is_long = lengths >= shortest
        lasts = (starts + lengths - 1)[is_long]
        is_shown = np.repeat(~is_long, lengths)  # by member
        is_shown[starts] = is_shown[lasts] = True
        members[lasts] += len(self._variables)
        return members[is_shown]
