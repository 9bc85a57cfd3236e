"""Live sets that can give their contents as a cell of the table, at little cost.

Neighbouring sets differ by a variable or two. So one live set is kept in order and edited in place,
and each cell of the table is a snapshot of it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable
from functools import partial
from sys import maxsize
from typing import Generic, Protocol, TypeVar

from irlive.liveness.live_sets import VariableSet

Name = TypeVar("Name")
Cell = TypeVar("Cell", covariant=True)
_RUNS_AN_EDIT = 2  # adding or removing a variable costs as much as making this many runs anew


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


class SortedRuns(Generic[Name, Cell]):
    """A CellSet that keeps one name for each run of consecutive variables.

    So a run of thousands costs no more than a single variable. `spell` is given a run's first
    variable, and the one after its last.
    """

    def __init__(
        self, spell: Callable[[int, int], Name], collect: Callable[[list[Name]], Cell]
    ) -> None:
        self._spell = spell
        self._collect = collect
        # The start and the end of each run, and then a sentinel. A variable is in the set if an odd
        # number of these are at or below it.
        self._bounds = [maxsize]
        self._names: list[Name] = []
        self.cell: Callable[[], Cell] = partial(collect, self._names)

    def add(self, variable: int) -> None:
        bounds = self._bounds
        index = bisect_right(bounds, variable)
        if index % 2:
            return
        run, joins_earlier = index // 2, bounds[index - 1] == variable
        if bounds[index] == variable + 1:
            if joins_earlier:
                del bounds[index - 1 : index + 1], self._names[run]
                run -= 1
            else:
                bounds[index] = variable
        elif joins_earlier:
            bounds[index - 1] = variable + 1
            run -= 1
        else:
            bounds[index:index] = variable, variable + 1
            self._names.insert(run, self._spell(variable, variable + 1))
            return
        self._names[run] = self._spell(bounds[2 * run], bounds[2 * run + 1])

    def discard(self, variable: int) -> None:
        bounds = self._bounds
        index = bisect_right(bounds, variable)
        if not index % 2:
            return
        run, start, end, following = index // 2, bounds[index - 1], bounds[index], variable + 1
        if start == variable and end == following:
            del bounds[index - 1 : index + 1], self._names[run]
        elif start == variable:
            bounds[index - 1] = following
            self._names[run] = self._spell(following, end)
        else:
            bounds[index] = variable
            self._names[run] = self._spell(start, variable)
            if following < end:
                bounds[index + 1 : index + 1] = following, end
                self._names.insert(run + 1, self._spell(following, end))

    def symmetric_difference_update(self, variables: Collection[int]) -> None:
        if len(variables) * _RUNS_AN_EDIT < len(self._names):
            for variable in variables:
                if bisect_right(self._bounds, variable) % 2:
                    self.discard(variable)
                else:
                    self.add(variable)
        elif variables:
            # Adding or removing a variable toggles the bound on each side of it.
            bounds = set(variables)
            bounds.symmetric_difference_update(self._bounds)
            bounds.symmetric_difference_update([variable + 1 for variable in variables])
            self._bounds[:] = sorted(bounds)
            self._names[:] = map(self._spell, self._bounds[::2], self._bounds[1::2])

    def copy(self) -> "SortedRuns[Name, Cell]":
        twin = SortedRuns(self._spell, self._collect)
        twin._bounds[:], twin._names[:] = self._bounds, self._names
        return twin


def runs_of(variables: Iterable[int]) -> list[list[int]]:
    """Return the start and the end of each run, among variables in ascending order."""
    runs: list[list[int]] = []
    for variable in variables:
        if runs and runs[-1][1] == variable:
            runs[-1][1] += 1
        else:
            runs.append([variable, variable + 1])
    return runs
