"""Compares the intervals or the locations that a dump gives for each temp.

Two temps that interfere must have intervals that overlap, and must not share a location. The
interference graph would be quadratic. So one sweep over the points keeps the live temps at hand,
and checks each write against a few of them.
"""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import accumulate, chain, islice, product

from irlive.base.source import Source
from irlive.base.wording import listed, quote
from irlive.checkers.diff.dumps.dump import SPANS, DumpItem, Spans
from irlive.checkers.diff.numbering import Reference, References
from irlive.checkers.diff.procedures import ItemsByProcedure
from irlive.checkers.diff.readings import FEW
from irlive.checkers.diff.results import Difference, Findings
from irlive.liveness.ranges import interval_of, live_ranges

_FAR_TOO_LONG = 1.5  # intervals that need over this many times the registers of the tightest

_PARTNERS = 4  # how many live temps each write is checked against
_DIES, _BORN, _WRITTEN = range(3)


def compare_temps(
    table: Source, references: References, by_name: ItemsByProcedure, form: str, found: Findings
) -> None:
    found.read_as.append(form)
    found.compared.append(form)
    known = set[int]().union(*(each.variables for each in references.values()))
    if None in by_name and len(known - {item.number for item in by_name[None]}) > len(known) / 4:
        hint = "print each procedure's name before its temps"
        raise table.error(0, "the table does not say which procedure its temps belong to", hint)
    owners: dict[tuple[object, ...], str] = {}  # of each entry so far
    for name in sorted(
        references, key=lambda name: by_name[name][0].offset if name in by_name else 0
    ):
        reference, items = references[name], by_name.get(name) or by_name.get(None, [])
        own = known if None in by_name else reference.variables
        owners |= {_entry(item): name for item in items if item.number in own}
        left_over = {
            item.number or 0: owners[_entry(item)]
            for item in items
            if item.number not in own and _entry(item) in owners
        }
        temps = {item.number or 0 for item in items} - left_over.keys()
        if len(strange := temps - own) > max(FEW, len(temps) / 2):
            message = (
                f"this seems to be about {quote(name)}, which has no TEMP {listed(sorted(strange))}"
            )
            raise table.error(items[0].offset, message)
        _refuse_uncompared(table, items, strange, form, is_named=None not in by_name)
        _add_conflicts(reference, items, form, found)
        for temp, owner in left_over.items():
            reason = f"it is left over from {quote(owner)}, as {quote(name)} has no such temp"
            _add_waste(reference, temp, reason, found)
        found.left_over += len(left_over)


def _refuse_uncompared(
    table: Source, items: list[DumpItem], strange: set[int], form: str, *, is_named: bool
) -> None:
    """An entry that would be dropped may be a row's live set, which only looks like its kind."""
    seen: dict[object, object] = {}
    for item in items:
        if item.number in strange and table.text[item.offset].isdecimal():
            raise table.error(
                item.offset, f"this would be about TEMP {item.number}, which is unused"
            )
        fact = item.spans if form == SPANS else item.location
        key = item.number, form == SPANS or _certainty(item.location or "")
        if fact and is_named and seen.setdefault(key, fact) != fact:
            what = "interval" if form == SPANS else "location"
            raise table.error(item.offset, f"this is a second {what} for TEMP {item.number}")


def _add_waste(reference: Reference, temp: int, reason: str, found: Findings) -> None:
    point = reference.ranges.get(temp, [0])[0]
    found.differences.append(replace(reference.difference("extra", point, temp, reason), side=None))


def _entry(item: DumpItem) -> tuple[object, ...]:
    return item.number, item.location, *(item.spans or ())


def _add_conflicts(reference: Reference, items: list[DumpItem], form: str, found: Findings) -> None:
    conflicts = ConflictFinder(reference)
    if form == SPANS:
        spans = {
            item.number or 0: [span for span in item.spans or () if span[0] <= span[1]]
            for item in items
        }
        conflicts.short({temp: each for temp, each in spans.items() if each})
        conflicts.absent(spans, "interval")
        if not conflicts.found:
            _count_registers(reference, spans, found)
    else:
        in_order = sorted(items, key=lambda item: _certainty(item.location or ""))
        locations = {item.number or 0: item.location for item in in_order if item.location}
        conflicts.shared(locations)
        conflicts.absent(locations, "location")
    found.differences += conflicts.found.values()


def _count_registers(reference: Reference, spans: dict[int, Spans], found: Findings) -> None:
    """Compare safe intervals with the tightest."""
    own = {temp: each for temp, each in spans.items() if temp in reference.variables}
    ranges = live_ranges(reference.analysis.sets, own)
    tight = {temp: [interval_of(points)] for temp, points in ranges.bounds.items()}
    crowd, least = _most_overlapping(own), len(_most_overlapping(tight))
    needs = f"need {len(crowd)} registers, where the tightest intervals need {least}"
    if len(crowd) > _FAR_TOO_LONG * least:
        temp = min(crowd, key=lambda each: tight[each][0][1])
        _add_waste(reference, temp, f"its interval and those that it meets {needs}", found)
    elif len(crowd) > least:
        found.notes.append(f"the intervals of {quote(reference.name)} are safe, but {needs}")


def _most_overlapping(intervals: Mapping[int, Iterable[tuple[int, int]]]) -> list[int]:
    """Return the most variables whose intervals share a position. Both ends are included."""
    change = Counter[int]()
    for first, last in chain.from_iterable(intervals.values()):
        change.update({first: 1, last + 1: -1})
    places = sorted(change)
    counts = accumulate(change[place] for place in places)
    _, peak = max(zip(counts, places, strict=True), default=(0, 0))
    return [each for each, own in intervals.items() if any(a <= peak <= b for a, b in own)]


def _certainty(location: str) -> int:
    """Rank what two maps say of one temp. A temp that has a register uses a slot only for saves."""
    if location.startswith("a slot"):
        return 0
    return 1 if location.startswith("slot") else 2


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
        with_holes = set[int]()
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
                    self._must_meet(spans, temp, other, point)

    def _must_meet(self, spans: Mapping[int, Spans], temp: int, other: int, point: int) -> None:
        if not any(a <= d and c <= b for (a, b), (c, d) in product(spans[temp], spans[other])):
            short, long = sorted((other, temp), key=lambda each: spans[each][-1][1])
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


def _shown(spans: Spans) -> str:
    return listed([f"{start} to {end}" for start, end in spans])
