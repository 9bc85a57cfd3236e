"""Compares the intervals or the locations that a dump gives for each temp."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import accumulate, chain

from irlive.base.source import Source
from irlive.base.wording import listed, quote
from irlive.checkers.diff.conflicts import ConflictFinder
from irlive.checkers.diff.dumps.dump import SPANS, DumpItem, Spans
from irlive.checkers.diff.numbering import Reference, References
from irlive.checkers.diff.procedures import ItemsByProcedure
from irlive.checkers.diff.readings import FEW
from irlive.checkers.diff.results import Findings
from irlive.liveness.ranges import interval_of, live_ranges

_FAR_TOO_LONG = 1.5  # intervals that need over this many times the registers of the tightest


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
