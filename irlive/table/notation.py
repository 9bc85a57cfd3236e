"""Spells variables, and sets of them. The text table has `1 5 20-59`, or `a0 t0-t9 [2]`."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import starmap
from sys import maxsize
from typing import Final, NamedTuple

from irlive.base.terminal import printable
from irlive.ir.machine import FIRST_SLOT, FIRST_TEMP, REGISTER_NAMES
from irlive.ir.packed import Unit
from irlive.liveness.cell_sets import CellSet, SortedNames, SortedRuns, runs_of
from irlive.table.lowered import MARK, LoweredView

RUN_DASH: Final = "-"


def _with_plus_signs(added: str) -> str:
    """Put a + before each name of a cell. A name that has a space in it is in quotes."""
    return re.sub(r"""(?:'[^']*'|"[^"]*"|\([^)]*\)|\S)+""", r"+\g<0>", added)


class Notation(NamedTuple):
    """How a format writes its lists of variables and labels."""

    name: Callable[[int], str]
    separator: str
    label: Callable[[str], str] = str
    path: Callable[[str], str] = printable
    between_ends: str = RUN_DASH  # of a block's first and last position
    shortest_run: int | None = None  # so many neighbouring variables are written as `first-last`
    run_starts: tuple[int, ...] = ()  # a run never reaches one of these from below
    mark: str = ""  # follows each temp that lowering made
    empty: str = ""  # stands for no successor, or for no live variable
    added: Callable[[str], str] = _with_plus_signs  # marks what a round has added to a set

    def first_marked_in(self, view: LoweredView) -> int:
        return view.first_new if self.mark else maxsize

    def of(self, view: LoweredView) -> "Notation":
        """Return the notation for one procedure, whose names have their marks."""
        if (first := self.first_marked_in(view)) == maxsize:
            return self

        def name(variable: int) -> str:
            return self.name(variable) + (self.mark if variable >= first else "")

        return self._replace(name=name, run_starts=tuple(sorted({*self.run_starts, first})))

    def new_set(self) -> CellSet[str]:
        if self.shortest_run:
            return SortedRuns(_run_writer(self), self.separator.join)
        return SortedNames(self.name, self.separator.join)

    def spelling_out(self, variables: Iterable[int]) -> "Notation":
        """Return the notation in which no run hides one of these variables."""
        cuts = {cut for variable in variables for cut in (variable, variable + 1)}
        return self._replace(run_starts=tuple(sorted(cuts.union(self.run_starts))))

    def successors(self, targets: Sequence[int]) -> str:
        match targets:
            case [only]:
                return repr(only)
            case [one, other]:
                lower, higher = (one, other) if one < other else (other, one)
                return f"{lower}{self.separator}{higher}"
        return self.empty

    def or_empty(self, cells: list[str]) -> list[str]:
        return [cell or self.empty for cell in cells] if self.empty else cells

    def cell_of(self, variables: Sequence[int]) -> str:
        """Write some variables, which must be in ascending order."""
        if len(variables) == 1:
            return self.name(variables[0])
        if len(variables) < (self.shortest_run or maxsize):
            return self.separator.join(map(self.name, variables))
        return self.separator.join(starmap(_run_writer(self), runs_of(variables)))


@lru_cache(maxsize=1)
def _run_writer(notation: Notation) -> Callable[[int, int], str]:
    """Return a function that writes the variables from a start up to an end."""
    name, separator, run_starts = notation.name, notation.separator, notation.run_starts
    shortest, last_cut = notation.shortest_run or maxsize, max(run_starts, default=0)

    def run(start: int, end: int) -> str:
        if end - start == 1:
            return name(start)
        if start < last_cut and (cuts := [cut for cut in run_starts if start < cut < end]):
            return separator.join(map(run, [start, *cuts], [*cuts, end]))
        if end - start < shortest:
            return separator.join(map(name, range(start, end)))
        return f"{name(start)}{RUN_DASH}{name(end - 1)}"

    return lru_cache(maxsize=1 << 12)(run)


_BANK_STARTS = [register for register, name in enumerate(REGISTER_NAMES) if name.endswith("0")]


def _kanga_name(variable: int) -> str:
    if variable >= FIRST_TEMP:
        return repr(variable - FIRST_TEMP)
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"


_TEMPS = Notation(repr, " ", shortest_run=6, mark=MARK, empty="-")
_KANGA = Notation(
    _kanga_name, " ", shortest_run=3, run_starts=(*_BANK_STARTS, FIRST_SLOT), empty="-"
)


def legend(unit: Unit) -> str:
    return "in sets, [2] is SPILLEDARG 2" if unit.is_kanga else "in sets, 5 is TEMP 5"


def short_notation(unit: Unit) -> Notation:
    return _KANGA if unit.is_kanga else _TEMPS
