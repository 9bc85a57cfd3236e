"""Spells variables, and sets of them. The text table has `1 5 20-59`, or `a0 t0-t9 [2]`."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from sys import maxsize
from typing import Final, NamedTuple

from irlive.base.memo import Memo
from irlive.base.terminal import printable
from irlive.base.wording import runs_of
from irlive.ir.machine import FIRST_SLOT, FIRST_TEMP, REGISTER_NAMES
from irlive.ir.packed import Unit
from irlive.ir.printing import QuadWriter
from irlive.liveness.walk import POINT, SET_ASIDE
from irlive.table.lowered import MARK, LoweredView

RUN_DASH: Final = "-"
_LONGEST_KEPT_RUN = 50  # variables; the text of a longer one is not remembered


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
    shortest_run: int = maxsize  # so many neighbouring variables are written as `first-last`
    run_starts: tuple[int, ...] = ()  # a run never reaches one of these from below
    mark: str = ""  # follows each temp that lowering made
    empty: str = ""  # stands for no successor, or for no live variable
    null: str = ""  # stands for no destination
    added: Callable[[str], str] = _with_plus_signs  # marks what a round has added to a set

    def of(self, view: LoweredView) -> "Speller":
        """Return the speller for one procedure. Most procedures share one, with its memos."""
        return _speller(self, view.unit.spell, view.first_new if self.mark else maxsize)

    def spelling_out(self, variables: Iterable[int]) -> "Notation":
        """Return the notation in which no run hides one of these variables."""
        cuts = {cut for variable in variables for cut in (variable, variable + 1)}
        return (
            self._replace(run_starts=tuple(sorted(cuts.union(self.run_starts)))) if cuts else self
        )

    def successors(self, targets: Sequence[int]) -> str:
        return self.separator.join(map(repr, sorted(targets))) or self.empty


class Speller:
    """Writes in one notation. The variables from `first_marked` up have its mark."""

    def __init__(self, notation: Notation, spell: Callable[[int], str], first_marked: int) -> None:
        self.notation, self._spell, self._first_marked = notation, spell, first_marked
        self.run_starts = sorted({*notation.run_starts, first_marked})
        self.names = Memo(self._name)  # what is no variable has an empty name
        self.runs = Memo(self._run) if notation.shortest_run < maxsize else _ShortRuns(self._run)
        self.statements = QuadWriter(spell if first_marked == maxsize else self.in_full)

    def cell_of(self, variables: Sequence[int]) -> str:
        """Write some variables, which must be in ascending order."""
        if len(variables) < self.notation.shortest_run:
            return self.notation.separator.join(map(self.names.__getitem__, variables))
        return self.notation.separator.join([self.runs[a, b] for a, b in runs_of(variables)])

    def _name(self, variable: int) -> str:
        if variable >= self._first_marked:
            return self.notation.name(variable) + self.notation.mark
        return self.notation.name(variable) if variable >= 0 else ""

    def in_full(self, variable: int) -> str:
        return self._spell(variable) + (
            self.notation.mark if variable >= self._first_marked else ""
        )

    def _run(self, ends: tuple[int, int]) -> str:
        """Write the variables from a start up to an end."""
        (start, end), separator, names = ends, self.notation.separator, self.names
        if end - start < self.notation.shortest_run:
            return separator.join(map(names.__getitem__, range(start, end)))
        if (cut := self.run_starts[bisect_right(self.run_starts, start) :][:1]) and cut[0] < end:
            return separator.join([self.runs[start, cut[0]], self.runs[cut[0], end]])
        return f"{names[start]}{RUN_DASH}{names[end - 1]}"


_speller = lru_cache(maxsize=64)(Speller)


class _ShortRuns(Memo[tuple[int, int], str]):
    """Where runs are spelt out, the long ones would fill the memory."""

    def __missing__(self, key: tuple[int, int]) -> str:
        return self.make(key) if key[1] - key[0] > _LONGEST_KEPT_RUN else super().__missing__(key)


class LiveCells:
    """Keeps the text of a walk's live set, as one piece for each run of neighbouring variables.

    So a change costs a search and an edit, and a cell costs one join.
    """

    def __init__(self, speller: Speller) -> None:
        self._speller = speller
        # The start and the end of each run, and then a sentinel. A variable is in the set if an odd
        # number of these are at or below it.
        self._bounds = [maxsize]
        self._texts: list[str] = []

    def cells(self, changes: Iterator[int]) -> list[str]:
        """Return the cell at each marked point, in the order of the walk."""
        runs, names, notation = self._speller.runs, self._speller.names, self._speller.notation
        join, empty = notation.separator.join, notation.empty
        bounds, texts = own = self._bounds, self._texts
        cells: list[str] = []
        cell = None  # the text of the set, until that changes
        for change in changes:
            if change == POINT:
                if cell is None:
                    cell = join(texts) or empty
                cells.append(cell)
                continue
            cell = None
            if change < POINT:
                bounds, texts = ([maxsize], []) if change == SET_ASIDE else own
                continue
            at = bisect_right(bounds, change)
            run, below, above, following = at >> 1, bounds[at - 1], bounds[at], change + 1
            if at & 1:  # it leaves its run
                if below < change:
                    bounds[at], texts[run] = change, runs[below, change]
                    if following < above:
                        bounds[at + 1 : at + 1] = following, above
                        texts.insert(run + 1, runs[following, above])
                elif following < above:
                    bounds[at - 1], texts[run] = following, runs[following, above]
                else:
                    del bounds[at - 1 : at + 1], texts[run]
            elif below == change:  # it joins the run below, and perhaps that above
                if above == following:
                    del bounds[at - 1 : at + 1], texts[run]
                else:
                    bounds[at - 1] = following
                texts[run - 1] = runs[bounds[at - 2], bounds[at - 1]]
            elif above == following:
                bounds[at], texts[run] = change, runs[change, bounds[at + 1]]
            else:
                bounds[at:at] = change, following
                texts.insert(run, names[change])
        return cells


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
