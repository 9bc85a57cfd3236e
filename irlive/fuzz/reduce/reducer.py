"""Tries each reduction pass on ever smaller groups of its sites, until none of them helps.

A run of the user's pass is dear, so most candidates never get one. Those that fault, or leave the
course's grammar, are thrown out. So are those that earlier runs have shown to be hopeless.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import islice
from math import ceil, inf
from typing import NamedTuple

from irlive.backend.courses.languages import KANGA_STEPS
from irlive.base.errors import IRError
from irlive.fuzz.reduce import passes
from irlive.fuzz.reduce.candidate import Candidate
from irlive.fuzz.reduce.passes import ReductionPass, sites_of
from irlive.fuzz.restyling import laid_out, layout_of
from irlive.fuzz.unusual import Trait, traits_of

_PIECES = (1, 4, 16, 48)  # into which each round cuts the sites, before they are tried singly


class _Attempt(NamedTuple):
    case: Candidate
    start: int  # of its sites
    single_site: Hashable | None


class Reducer:
    """Reduces one program, and keeps the smallest so far as `best`. It gains no unusual trait.

    `fits` tells whether a candidate may be tried. `first_failing` gets up to `width` candidates,
    and returns the index of the first that still fails.
    """

    def __init__(
        self,
        text: str,
        language: str | None,
        fits: Callable[[Candidate], bool],
        first_failing: Callable[[Sequence[Candidate]], int | None],
        width: int,
    ) -> None:
        self.best = Candidate(text, KANGA_STEPS)
        self._language, self._fits = language, fits
        self._first_failing, self._width = first_failing, width
        self._layout = layout_of(text)  # the failure may need it
        self._loose_ends = self.best.loose_ends()
        self._size: Callable[[Candidate], tuple[object, ...]] = Candidate.size
        is_nested = self.best.unit.dialect == "piglet"
        self._passes = passes.NESTED_PASSES if is_nested else passes.FLAT_PASSES
        self._tried: set[str] = set()
        self._needed_sites: set[Hashable] = set()  # without each of these, the failure went

    def shrink(self) -> None:
        for pieces in _PIECES:
            self._round(self._passes, pieces)
        while self._round(self._passes, inf):
            pass

    def tidy(self) -> None:
        """Make the numbers small, and distinct, since equal values can spoil an explanation."""
        self._size = lambda case: (len(case.equal_by_chance), *case.size())
        for pieces in (1, 3, 6):
            self._round([passes.small_numbers], pieces)

    def _round(self, reductions: Sequence[ReductionPass], pieces: float) -> bool:
        before = self.best
        for reduction in reductions:
            if sites := len(sites_of(reduction, self.best)):
                self._sweep(reduction, max(1, ceil(sites / pieces)))
        return self.best is not before

    def _sweep(self, reduction: ReductionPass, group: int) -> None:
        """Try each group of sites, from the last, as later statements depend on earlier ones.

        A success wastes the runs beside it, so runs overlap only after one that did not succeed.
        """
        attempts, width = self._attempts(reduction, group, inf), 1
        while batch := list(islice(attempts, width)):
            index = self._first_failing([each.case for each in batch])
            self._needed_sites.update(each.single_site for each in batch[:index])
            width = self._width
            if index is not None:
                self._tried -= {each.case.text for each in batch[index + 1 :]}
                self.best = batch[index].case
                attempts, width = self._attempts(reduction, group, batch[index].start), 1

    def _attempts(self, reduction: ReductionPass, group: int, end: float) -> Iterator[_Attempt]:
        best = self.best
        sites = sites_of(reduction, best)
        for stop in range(int(min(end, len(sites))), 0, -group):
            chosen = sites[(start := max(0, stop - group)) : stop]
            identities = [passes.identity(best, site) for site in chosen]
            if not self._needed_sites.isdisjoint(identities):
                continue
            text = laid_out(passes.reduced(best, chosen), self._layout)
            if text not in self._tried and (case := self._if_worth_a_run(text)):
                self._tried.add(text)
                yield _Attempt(case, start, identities[0] if len(chosen) == 1 else None)

    def _if_worth_a_run(self, text: str) -> Candidate | None:
        try:
            case = Candidate(text, 2 * self.best.steps + 1000)
        except IRError:
            return None
        if not (case.runs_clean and self._size(case) < self._size(self.best)):
            return None
        if case.loose_ends() > self._loose_ends:
            return None
        is_sound = case.suits_the_interpreters() and self._fits(case)
        return case if is_sound and self._traits(case) <= self._traits(self.best) else None

    def _traits(self, case: Candidate) -> set[Trait]:
        return traits_of(case.text, self._language) if self._language else set()
