"""Judging intervals and register maps: temps that interfere must overlap, and must not share.

The interference graph is quadratic, so a sweep keeps the live temps by location and by their ends.
"""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice, product

from irlive.comparison.numbering import Subject
from irlive.comparison.results import Difference
from irlive.dumps.dump import IN, OUT, Spans
from irlive.errors import listed

_PARTNERS = 4  # that are looked at for each write
_DIES, _BORN, _WRITTEN = range(3)


class Conflicts:
    """For each temp and kind the first, with the number of its others as `inherited`."""

    def __init__(self, subject: Subject) -> None:
        self.found: dict[tuple[str, int], Difference] = {}
        self._subject, self._spell = subject, subject.analysis.unit.spell
        self._seen: set[tuple[str, int, int]] = set()

    def absent(self, given: Mapping[int, object], what: str) -> None:
        sets = self._subject.analysis.sets
        read = {temp for pos in range(len(sets)) for temp in sets.def_use.at(pos)[1]}
        for temp in sorted(read):
            if not given.get(temp):
                self._report(
                    "absent", temp, self._subject.ranges[temp][0], f"it is live, and has no {what}"
                )

    def shared(self, locations: Mapping[int, str]) -> None:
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
        ends: list[tuple[int, int]] = []  # of the live temps
        starts: list[tuple[int, int]] = []  # negated, so that the strays come first in both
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
        """What befalls each temp, point by point. A write comes with the temps it need not avoid.

        The entry writes the parameters and all of in(0).
        """
        analysis, changes = self._subject.analysis, defaultdict[int, list[tuple[int, int]]](list)
        for temp in given.keys() & self._subject.ranges.keys():
            for index, point in enumerate(self._subject.ranges[temp]):
                changes[point].append((_DIES if index % 2 else _BORN, temp))
        copies, params = analysis.procedure.copies(), range(analysis.procedure.params)
        for point in range(2 * self._subject.exit + 2):
            for event, temp in sorted(changes.get(point, ())):
                yield point, temp, event, set()
            written = analysis.sets.def_use.at(point // 2)[0] if point % 2 else ()
            source = copies.get(point // 2, ())[1:] if point else ()
            for temp in written if point else sorted(analysis.sets.live_in(0).union(params)):
                if temp in given:
                    yield point, temp, _WRITTEN, {temp, *source}

    def _conflict(
        self, kind: str, temp: int, other: int, point: int, words: str, written: int
    ) -> None:
        if (pair := (kind, min(temp, other), max(temp, other))) not in self._seen:
            self._seen.add(pair)
            bounds = self._subject.ranges.get(written, [])
            is_read = bisect_left(bounds, point + 2 if point else 1) % 2 == 1
            why = ", and both are live here"
            if not is_read:
                name = self._spell(written)
                why = f"; nobody reads this value of {name}, but an unread write still needs "
                why += "a register of its own"
            self._report(kind, temp, point, f"{words} {self._spell(other)}{why}")

    def _report(self, kind: str, temp: int, point: int, reason: str) -> None:
        if known := self.found.get((kind, temp)):
            self.found[kind, temp] = known._replace(inherited=known.inherited + 1)
            return
        line, side = self._subject.analysis.line(point // 2), OUT if point % 2 else IN
        place = self._subject.name, point // 2, line, side
        self.found[kind, temp] = Difference(kind, *place, self._spell(temp), 0, reason)

    def _shift(self, spans: Mapping[int, Spans]) -> tuple[list[int], int]:
        """The numbering by which most intervals start, which tells only which is the short one."""
        positions = range(self._subject.exit + 1)
        labelled = sorted(self._subject.analysis.procedure.labels.values())
        numberings = [
            list(positions),
            list(map(self._subject.analysis.line, positions)),
            [2 * pos for pos in positions],
        ]
        numberings.append([pos + bisect_left(labelled, pos + 1) for pos in positions])
        votes = Counter(
            (choice, spans[temp][0][0] - numbers[self._subject.ranges[temp][0] // 2])
            for choice, numbers in enumerate(numberings)
            for temp in spans.keys() & self._subject.ranges.keys()
        )
        choice, shift = max(votes, key=lambda vote: (votes[vote], -abs(vote[1])), default=(0, 0))
        return numberings[choice], shift


def _distance(spans: Spans, number: int) -> int:
    return min(max(start - number, number - end, 0) for start, end in spans)


def _shown(spans: Spans) -> str:
    return listed([f"{start} to {end}" for start, end in spans])
