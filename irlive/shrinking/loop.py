"""Trying each way on ever smaller groups of its sites, until none of them helps.

Most candidates are no sound programs. They are thrown out here, before they cost a run of the pass.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import ceil, inf
from typing import Any, Protocol

from irlive import limits
from irlive.shrinking.specimen import Specimen, specimen_of, statement_count
from irlive.shrinking.ways import (
    absorption,
    arguments,
    branches,
    bypass,
    constants,
    entry,
    gathering,
    idle,
    labels,
    names,
    nested,
    numbers,
    parameters,
    procedures,
    promotion,
    statements,
    unreached,
    variables,
)


class Way(Protocol):
    def sites(self, specimen: Specimen) -> list[Any]: ...

    def shrunk(self, specimen: Specimen, chosen: list[Any]) -> str: ...


_FLAT: tuple[Way, ...] = (
    *(procedures, entry, unreached, statements, idle, variables, constants, idle),
    *(arguments, bypass, branches, promotion, labels),
)
# These pack the same temps into fewer statements, for a failure that needs many temps.
_PACKING: tuple[Way, ...] = (parameters, gathering, absorption)
_PACKED_FROM = 21  # statements
_COSMETIC: tuple[Way, ...] = (numbers, names)
_PIECES = (1, 2, 4, 8, 16)  # into which each round cuts the sites, before they are tried singly


class Shrinker:
    """`first_failing` is given up to `width` specimens, and says which is the first to fail."""

    def __init__(
        self,
        text: str,
        fits: Callable[[Specimen], bool],
        first_failing: Callable[[Sequence[Specimen]], int | None],
        width: int,
    ) -> None:
        self.best = Specimen(text, limits.STRICT_STEPS)
        self._fits, self._first_failing, self._width = fits, first_failing, width
        self._loose_ends = self.best.loose_ends()
        self._size: Callable[[Specimen], tuple[object, ...]] = Specimen.size
        self._tried: set[str] = set()
        self._ways: Sequence[Way] = nested.WAYS if self.best.unit.dialect == "piglet" else _FLAT

    def shrink(self) -> None:
        for pieces in _PIECES:
            self._round(self._ways, pieces)
        while self._round(self._ways, inf):
            pass
        if self._ways is _FLAT and statement_count(self.best.unit) >= _PACKED_FROM:
            self._size = lambda specimen: (statement_count(specimen.unit), *specimen.size())
            while self._pack():
                self._round(_FLAT, inf)

    def _pack(self) -> bool:
        progress = [self._round(_PACKING, pieces) for pieces in (1, 3, inf)]
        return any(progress)

    def tidy(self) -> None:
        if self.best.unit.dialect != "piglet":
            self._round(_COSMETIC, 1)
            self._round(_COSMETIC, 3)

    def _round(self, ways: Sequence[Way], pieces: float) -> bool:
        before = self.best
        for way in ways:
            if sites := len(way.sites(self.best)):
                self._sweep(way, max(1, ceil(sites / pieces)))
        return self.best is not before

    def _sweep(self, way: Way, group: int) -> None:
        """From the end, as what comes later needs what comes earlier."""
        candidates = self._candidates(way, group, inf)
        while batch := list(islice(candidates, self._width)):
            if (index := self._first_failing([specimen for specimen, _ in batch])) is not None:
                self.best, end = batch[index]
                self._tried -= {specimen.text for specimen, _ in batch[index + 1 :]}
                candidates = self._candidates(way, group, end)

    def _candidates(self, way: Way, group: int, end: float) -> Iterator[tuple[Specimen, int]]:
        best = self.best
        sites = way.sites(best)
        for stop in range(int(min(end, len(sites))), 0, -group):
            text = way.shrunk(best, sites[(start := max(0, stop - group)) : stop])
            if text not in self._tried:
                self._tried.add(text)
                if specimen := self._if_sound(text):
                    yield specimen, start

    def _if_sound(self, text: str) -> Specimen | None:
        specimen = specimen_of(text, 2 * self.best.steps + 1000)
        if not (specimen and specimen.runs_clean and self._size(specimen) < self._size(self.best)):
            return None
        is_sound = specimen.loose_ends() <= self._loose_ends and specimen.suits_the_interpreters()
        return specimen if is_sound and self._fits(specimen) else None
