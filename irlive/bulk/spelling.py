"""Writes a span's variables and sets as text, in a format's notation.

Python spells each distinct variable once, and everything else looks those names up by rank.
"""

from collections.abc import Callable

import numpy as np

from irlive.bulk.arrays import (
    Ints,
    Ranking,
    ascending,
    counting_from,
    ints,
    looked_up,
)
from irlive.ir.quads import NONE
from irlive.render.columns import RUN_DASH, Notation


class Spelling:
    def __init__(self, notation: Notation, variables: Ints, mark_offset: int) -> None:
        """A marked temp is given as its number plus `mark_offset`, which is above all others."""
        self._notation, self._mark_offset = notation, mark_offset
        self.ranking = Ranking(variables)
        self._variables = self.ranking.variables  # by rank
        self._names = self.names(notation.name)  # by rank
        # In a set, a name follows a separator, or a dash if it ends a run. These *pieces* are by
        # rank, and then by rank again. A name is short, so they may be bytes of a fixed width.
        names = np.array(self._names, "S")
        leads = notation.separator.encode(), RUN_DASH.encode()
        self._pieces = np.concatenate([np.strings.add(lead, names) for lead in leads])
        self._piece_lengths = np.strings.str_len(self._pieces)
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
        # A member's key has its set in the high bits, and its rank in the low ones.
        rank_bits = len(self._variables).bit_length()
        ranks = np.repeat(self.ranking.of(variables), lengths)
        keys = ascending(counting_from(firsts, lengths) << rank_bits | ranks)
        pieces = keys & ((1 << rank_bits) - 1)  # by member
        if self._notation.shortest_run:
            keys, pieces = self._ends_of_runs(keys, pieces, self._notation.shortest_run)
        first_members = np.searchsorted(keys, np.arange(count + 1) << rank_bits)  # by set
        return self._cut_into_sets(pieces, first_members)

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

    def _ends_of_runs(self, keys: Ints, ranks: Ints, shortest: int) -> tuple[Ints, Ints]:
        """Keep only the ends of each long run. Return the keys that are left, and their pieces."""
        joins_run = (np.diff(keys, prepend=NONE) == 1) & self._may_join_run.take(ranks)  # by member
        starts = np.flatnonzero(~joins_run)  # by run, as are the lengths
        lengths = np.diff(starts, append=len(keys))
        is_long = lengths >= shortest
        lasts = (starts + lengths - 1)[is_long]
        is_shown = np.repeat(~is_long, lengths)  # by member
        is_shown[starts] = is_shown[lasts] = True
        ranks[lasts] += len(self._variables)  # which is the piece with the dash
        return keys[is_shown], ranks[is_shown]

    def _cut_into_sets(self, pieces: Ints, first_members: Ints) -> list[str]:
        """Join all the pieces, and cut out each set without its first separator."""
        text = self._pieces.take(pieces).tobytes().translate(None, b"\0").decode()
        offsets = np.append(0, np.cumsum(self._piece_lengths.take(pieces)))  # by member
        bounds = offsets[first_members]  # by set
        starts = bounds[:-1] + len(self._notation.separator)
        spans = zip(starts.tolist(), bounds[1:].tolist(), strict=True)
        return [text[start:end] for start, end in spans]
