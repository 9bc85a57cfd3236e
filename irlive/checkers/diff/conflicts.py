"""Judges intervals and register maps.

Two temps that interfere must have intervals that overlap, and must not share a location. The
interference graph would be quadratic. So one sweep over the points keeps the live temps at hand,
and checks each write against a few of them.
"""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice, product

from irlive.base.wording import listed
from irlive.checkers.diff.dumps.dump import Spans
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.diff.results import Difference

_PARTNERS = 4  # how many live temps each write is checked against
_DIES, _BORN, _WRITTEN = range(3)


class ConflictFinder:
    """Keeps the first conflict of each temp and kind, and counts its others as `inherited`."""

    def __init__(self, reference: Reference) -> None:
        self.found: dict[tuple[str, int], Difference] = {}
        self._reference, self._spell = reference, reference.analysis.unit.spell
        self._seen: set[tuple[str, int, int]] = set()

    def absent(self, given: Mapping[int, object], what: str) -> None:
        """Report the temps that are read, and that the dump gives no interval or location."""
        sets = self._reference.analysis.sets
        read = {temp for pos in range(len(sets)) for temp in sets.def_use.uses_at(pos)}
        for temp in sorted(read):
            if not given.get(temp):
                first_point = self._reference.ranges[temp][0]
                self._report("absent", temp, first_point, f"it is live, and has no {what}")

    def shared(self, locations: Mapping[int, str]) -> None:
        """Report the temps that interfere and share a location."""
        occupants: dict[str, dict[int, None]] = defaultdict(dict)
        for point, temp, event, exempt in self._sweep(locations):
            here = occupants[locations[temp]]
            if event == _BORN:
                here[temp] = None
            elif event == _DIES:
                del here[temp]
            else:
                words = f"it shares {locations[temp]} with"
                others = (each for each in reversed(here) if each not in exempt)
                for other in islice(others, _PARTNERS):
                    self._conflict("shared", temp, other, point, words, temp)

    def short(self, spans: Mapping[int, Spans]) -> None:
        """Report the temps that interfere, and whose intervals do not overlap."""
        ends: list[tuple[int, int]] = []  # of the live temps
        starts: list[tuple[int, int]] = []  # negated, so the least likely to overlap come first
        with_holes, (numbers, shift) = set[int](), self._shift(spans)
        for point, temp, event, exempt in self._sweep(spans):
            end, start = (max(end for _, end in spans[temp]), temp), (-min(spans[temp])[0], temp)
            if event == _BORN:
                insort(ends, end)
                insort(starts, start)
                with_holes.update([temp] if spans[temp][1:] else [])
            elif event == _DIES:
                del ends[bisect_left(ends, end)], starts[bisect_left(starts, start)]
                with_holes.discard(temp)
            else:
                strays = ends if spans[temp][1:] else ends[:_PARTNERS] + starts[:_PARTNERS]
                for other in sorted({each for _, each in strays}.union(with_holes) - exempt):
                    self._must_meet(spans, temp, other, point, numbers[point // 2] + shift)

    def _must_meet(
        self, spans: Mapping[int, Spans], temp: int, other: int, point: int, number: int
    ) -> None:
        if not any(a <= d and c <= b for (a, b), (c, d) in product(spans[temp], spans[other])):
            short, long = sorted((other, temp), key=lambda each: -_distance(spans[each], number))
            words = f"its interval {_shown(spans[short])} does not meet {_shown(spans[long])} of"
            self._conflict("short", short, long, point, words, temp)

    def _sweep(self, given: Mapping[int, object]) -> Iterator[tuple[int, int, int, set[int]]]:
        """Yield the events of the given temps in order: a point, a temp and the kind of event.

        A write also comes with the temps that it does not interfere with. The entry writes the
        parameters and all of in(0).
        """
        analysis = self._reference.analysis
        events_at: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for temp in given.keys() & self._reference.ranges.keys():
            for index, point in enumerate(self._reference.ranges[temp]):
                events_at[point].append((_DIES if index % 2 else _BORN, temp))
        copies, params = analysis.sets.code.copies(), range(analysis.procedure.params)
        for point in range(2 * self._reference.exit + 2):
            for event, temp in sorted(events_at.get(point, ())):
                yield point, temp, event, set()
            written = analysis.sets.def_use.defs_at(point // 2) if point % 2 else ()
            source = copies.get(point // 2, ())[1:] if point else ()
            for temp in written if point else sorted(analysis.sets.live_in(0).union(params)):
                if temp in given:
                    yield point, temp, _WRITTEN, {temp, *source}

    def _conflict(
        self, kind: str, temp: int, other: int, point: int, words: str, written: int
    ) -> None:
        if (pair := (kind, min(temp, other), max(temp, other))) not in self._seen:
            self._seen.add(pair)
            bounds = self._reference.ranges.get(written, [])
            is_read = bisect_left(bounds, point + 2 if point else 1) % 2 == 1
            why = ", and both are live here"
            if not is_read:
                name = self._spell(written)
                why = f"; nobody reads this value of {name}, but an unread write still needs "
                why += "a register of its own"
            self._report(kind, temp, point, f"{words} {self._spell(other)}{why}")

    def _report(self, kind: str, temp: int, point: int, reason: str) -> None:
        if known := self.found.get((kind, temp)):
            self.found[kind, temp] = replace(known, inherited=known.inherited + 1)
            return
        self.found[kind, temp] = self._reference.difference(kind, point, temp, reason)

    def _shift(self, spans: Mapping[int, Spans]) -> tuple[list[int], int]:
        """Guess how the dump numbers each position, by where most intervals start.

        The guess only decides which of two intervals is called the short one.
        """
        positions = range(self._reference.exit + 1)
        labelled = sorted(self._reference.analysis.procedure.labels.values())
        numberings = [
            list(positions),
            list(map(self._reference.analysis.line, positions)),
            [2 * pos for pos in positions],
        ]
        numberings.append([pos + bisect_left(labelled, pos + 1) for pos in positions])
        votes = Counter(
            (choice, spans[temp][0][0] - numbers[self._reference.ranges[temp][0] // 2])
            for choice, numbers in enumerate(numberings)
            for temp in spans.keys() & self._reference.ranges.keys()
        )
        choice, shift = max(votes, key=lambda vote: (votes[vote], -abs(vote[1])), default=(0, 0))
        return numberings[choice], shift


def _distance(spans: Spans, number: int) -> int:
    return min(max(start - number, number - end, 0) for start, end in spans)


def _shown(spans: Spans) -> str:
    return listed([f"{start} to {end}" for start, end in spans])
