"""Writes a batch's variables and sets as text, in a format's notation.

Python spells each distinct variable once, and everything else looks those names up by number.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from irlive.ir.quads import NONE
from irlive.table.bulk.arrays import (
    DenseNumbers,
    Flags,
    Ints,
    counting_from,
    differs_from_previous,
    ints,
    looked_up,
    narrowed,
)
from irlive.table.notation import RUN_DASH, Notation

# What is written before a member of a set. The last opens a set, and is not part of its cell.
_SEPARATOR, _DASH, _LINE_FEED = range(3)


class SetTexts(NamedTuple):
    texts: list[str]  # first the empty text, and then that of each set that has members
    indexes: Ints  # by set: which text it has


class Spelling:
    """The same temp may be the user's in one procedure, and marked as lowering's in the next.

    So there are two lists of names: first those without a mark, and then those with one.
    """

    def __init__(self, notation: Notation, variables: Ints, is_marked: Flags) -> None:
        self._notation = notation
        self._unmarked = DenseNumbers(variables[~is_marked])
        self._marked = DenseNumbers(variables[is_marked])
        self._names = self.names(notation.name)  # by number
        # By lead and then by number. A name is short, so these may be bytes of a fixed width.
        leads = np.array([[notation.separator], [RUN_DASH], ["\n"]], "S")
        self._words = np.strings.add(leads, np.array(self._names, "S")).ravel()
        # By number: whether the variable can follow that of the number before it in a run.
        listed = np.append(self._unmarked.variables, self._marked.variables)
        self._may_join_run = np.diff(listed, prepend=NONE) == 1
        self._may_join_run &= ~np.isin(listed, ints(notation.run_starts))

    def names(self, name: Callable[[int], str]) -> list[str]:
        """Return the name of each number. Each list starts with that of NONE, which is empty."""
        unmarked, marked = self._unmarked.variables[1:], self._marked.variables[1:]
        with_marks = (name(each) + self._notation.mark for each in marked.tolist())
        return ["", *map(name, unmarked.tolist()), "", *with_marks]

    def numbers(self, variables: Ints, is_marked: Flags) -> Ints:
        numbers = self._unmarked.of(np.where(is_marked, NONE, variables))
        numbers[is_marked] = len(self._unmarked.variables) + self._marked.of(variables[is_marked])
        return numbers

    def sets(self, count: int, numbers: Ints, firsts: Ints, lengths: Ints) -> SetTexts:
        """Write `count` sets. Each variable is in `length` consecutive ones, from its `first`."""
        # A member's key has its set in the high bits, and its number in the low ones.
        number_bits = len(self._names).bit_length()
        first_keys = narrowed(firsts << number_bits | numbers, count << number_bits)
        keys = counting_from(first_keys, lengths, step=1 << number_bits)
        keys.sort()
        members = keys & ((1 << number_bits) - 1)  # their numbers
        leads = np.full_like(keys, _SEPARATOR)
        if shortest := self._notation.shortest_run:
            shown = self._ends_of_runs(keys, members, leads, shortest)
            keys, members, leads = keys.take(shown), members.take(shown), leads.take(shown)
        openings = np.flatnonzero(differs_from_previous(keys >> number_bits))
        leads[openings] = _LINE_FEED
        padded = self._words.take(leads * len(self._names) + members).tobytes()
        indexes = np.zeros(count, np.int64)
        indexes[keys[openings] >> number_bits] = np.arange(1, len(openings) + 1)
        return SetTexts(padded.translate(None, b"\0").decode().split("\n"), indexes)

    def row_sets(self, count: int, numbers: Ints, rows: Ints) -> list[str]:
        """Write a set for each of `count` rows. Most have one variable at most, which is a name."""
        has_several = np.bincount(rows, minlength=count) > 1  # by row
        is_listed = has_several[rows]  # by variable
        firsts = rows[is_listed]
        texts, indexes = self.sets(count, numbers[is_listed], firsts, np.ones_like(firsts))
        indexes[rows[~is_listed]] = len(texts) + numbers[~is_listed]
        (cells,) = looked_up(texts + self._names, indexes)
        return cells

    def _ends_of_runs(self, keys: Ints, members: Ints, leads: Ints, shortest: int) -> Ints:
        """Give the dash to the last member of each long run. Return the members to be shown."""
        joins_run = self._may_join_run.take(members) & (keys == np.roll(keys, 1) + 1)
        starts = np.flatnonzero(~joins_run)  # by run, as are the lengths
        lengths = np.diff(starts, append=len(keys))
        is_long = lengths >= shortest
        lasts = (starts + lengths - 1)[is_long]
        leads[lasts] = _DASH
        is_shown = np.repeat(~is_long, lengths)  # by member
        is_shown[starts] = is_shown[lasts] = True
        return np.flatnonzero(is_shown)
