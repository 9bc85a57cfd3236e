"""Tries each reduction pass on ever smaller groups of its sites, until none of them helps.

Most candidates fault, or leave the course's grammar. Those are thrown out here, before they cost a
run of the user's pass.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import ceil, inf

from irlive.backend.courses.limits import KANGA_STEPS
from irlive.base.errors import IRError
from irlive.fuzz.reduce.candidate import Candidate, statement_count
from irlive.fuzz.reduce.edits import ReductionPass
from irlive.fuzz.reduce.packing_passes import PACKING_PASSES
from irlive.fuzz.reduce.piglet_passes import PIGLET_PASSES
from irlive.fuzz.reduce.spiglet_passes import COSMETIC_PASSES, SPIGLET_PASSES

_PACKED_FROM = 21  # statements
_PIECES = (1, 2, 4, 8, 16)  # into which each round cuts the sites, before they are tried singly


class Reducer:
    """Reduces one program, and keeps the smallest so far as `best`.

    `fits` tells whether a candidate may be tried. `first_failing` gets up to `width` candidates,
    and returns the index of the first that still fails.
    """

    def __init__(
        self,
        text: str,
        fits: Callable[[Candidate], bool],
        first_failing: Callable[[Sequence[Candidate]], int | None],
        width: int,
    ) -> None:
        self.best = Candidate(text, KANGA_STEPS)
        self._fits, self._first_failing, self._width = fits, first_failing, width
        self._loose_ends = self.best.loose_ends()
        self._size: Callable[[Candidate], tuple[object, ...]] = Candidate.size
        self._tried: set[str] = set()
        self._passes = PIGLET_PASSES if self.best.unit.dialect == "piglet" else SPIGLET_PASSES

    def shrink(self) -> None:
        for pieces in _PIECES:
            self._round(self._passes, pieces)
        while self._round(self._passes, inf):
            pass
        if self._passes is SPIGLET_PASSES and statement_count(self.best.unit) >= _PACKED_FROM:
            self._size = lambda case: (statement_count(case.unit), *case.size())
            while self._pack():
                self._round(SPIGLET_PASSES, inf)

    def _pack(self) -> bool:
        progress = [self._round(PACKING_PASSES, pieces) for pieces in (1, 3, inf)]
        return any(progress)

    def tidy(self) -> None:
        if self.best.unit.dialect != "piglet":
            self._round(COSMETIC_PASSES, 1)
            self._round(COSMETIC_PASSES, 3)

    def _round(self, passes: Sequence[ReductionPass], pieces: float) -> bool:
        before = self.best
        for reduction in passes:
            if sites := len(reduction.sites(self.best)):
                self._sweep(reduction, max(1, ceil(sites / pieces)))
        return self.best is not before

    def _sweep(self, reduction: ReductionPass, group: int) -> None:
        """Try each group of sites, from the last, as later statements depend on earlier ones."""
        candidates = self._candidates(reduction, group, inf)
        while batch := list(islice(candidates, self._width)):
            if (index := self._first_failing([case for case, _ in batch])) is not None:
                self.best, end = batch[index]
                self._tried -= {case.text for case, _ in batch[index + 1 :]}
                candidates = self._candidates(reduction, group, end)

    def _candidates(
        self, reduction: ReductionPass, group: int, end: float
    ) -> Iterator[tuple[Candidate, int]]:
        best = self.best
        sites = reduction.sites(best)
        for stop in range(int(min(end, len(sites))), 0, -group):
            text = reduction.apply(best, sites[(start := max(0, stop - group)) : stop])
            if text not in self._tried:
                self._tried.add(text)
                if case := self._if_sound(text):
                    yield case, start

    def _if_sound(self, text: str) -> Candidate | None:
        try:
            case = Candidate(text, 2 * self.best.steps + 1000)
        except IRError:
            return None
        if not (case.runs_clean and self._size(case) < self._size(self.best)):
            return None
        is_sound = case.loose_ends() <= self._loose_ends and case.suits_the_interpreters()
        return case if is_sound and self._fits(case) else None
