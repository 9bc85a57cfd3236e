"""The in and out set of every position, from first to last, without ever holding all of them.

Neighbouring sets differ by a variable or two. So one live set is kept in order and edited in place,
and each cell of the table is a snapshot of it.
"""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator
from functools import partial
from itertools import chain, pairwise
from sys import maxsize
from typing import Generic, Protocol, TypeVar

from irlive.ir.packed import in_pieces
from irlive.liveness.live_sets import LiveSets, VariableSet

Name = TypeVar("Name")
Cell = TypeVar("Cell", covariant=True)
_CELLS_AT_ONCE = 256


class CellSet(VariableSet, Protocol[Cell]):
    """A live set that can give its contents as a cell of the table."""

    @property
    def cell(self) -> Callable[[], Cell]: ...

    def copy(self) -> "CellSet[Cell]": ...


class SortedNames(Generic[Name, Cell]):
    """A CellSet that keeps the names of its variables in order, for `collect` to make a cell of."""

    def __init__(self, spell: Callable[[int], Name], collect: Callable[[list[Name]], Cell]) -> None:
        self._spell = spell
        self._collect = collect
        self._variables = [maxsize]  # the sentinel gives every search something to find
        self._names: list[Name] = []
        self.cell: Callable[[], Cell] = partial(collect, self._names)

    def add(self, variable: int) -> None:
        index = bisect_left(self._variables, variable)
        if self._variables[index] != variable:
            self._variables.insert(index, variable)
            self._names.insert(index, self._spell(variable))

    def discard(self, variable: int) -> None:
        index = bisect_left(self._variables, variable)
        if self._variables[index] == variable:
            del self._variables[index], self._names[index]

    def symmetric_difference_update(self, variables: Collection[int]) -> None:
        for variable in variables:
            index = bisect_left(self._variables, variable)
            if self._variables[index] == variable:
                del self._variables[index], self._names[index]
            else:
                self._variables.insert(index, variable)
                self._names.insert(index, self._spell(variable))

    def copy(self) -> "SortedNames[Name, Cell]":
        twin = SortedNames(self._spell, self._collect)
        twin._variables[:], twin._names[:] = self._variables, self._names
        return twin


def in_and_out(sets: LiveSets, new_set: Callable[[], CellSet[Cell]]) -> Iterator[tuple[Cell, Cell]]:
    """Give the in cell and the out cell of each position, in order."""
    return chain.from_iterable(map(pairwise, _cell_runs(sets, new_set)))


def _cell_runs(sets: LiveSets, new_set: Callable[[], CellSet[Cell]]) -> Iterator[list[Cell]]:
    """Within a block, the out set of one position is the in set of the next."""
    for positions, live in sets.block_outs(range(len(sets.blocks)), new_set):
        if len(positions) <= _CELLS_AT_ONCE:
            yield sets.snapshots(positions, live, live.cell)
            continue
        # A long block is cut into pieces. A first walk saves the set at the end of each.
        pieces, saved = in_pieces(positions, _CELLS_AT_ONCE), []
        for piece in reversed(pieces):
            saved.append(live.copy())
            sets.step_back(piece, live)
        for piece in pieces:
            piece_out = saved.pop()
            yield sets.snapshots(piece, piece_out, piece_out.cell)
