"""A proof laid out for the eye: the two procedures row by row, and where each live temp is."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest

from irlive.verification.naming import Naming, location_name
from irlive.verification.proof import Proof
from irlive.verification.trace import Anchor, Match, Trace
from irlive.verification.values import Value

Whereabouts = dict[int, str | None]  # of each live temp: None where it is lost


def aligned_rows(proof: Proof) -> Iterator[tuple[int | None, int | None]]:
    """Every position of each side once, in order, with matching statements on one row."""
    matches = {match[:2] for trace in proof.traces() for match in trace.matches}
    ends = len(proof.pair.source.code), len(proof.pair.kanga.code)
    source_pos = kanga_pos = 0
    for next_source, next_kanga in [*_longest_chain(sorted(matches)), ends]:
        yield from zip_longest(range(source_pos, next_source), range(kanga_pos, next_kanga))
        if (next_source, next_kanga) != ends:
            yield next_source, next_kanga
        source_pos, kanga_pos = next_source + 1, next_kanga + 1


def _longest_chain(matches: list[Anchor]) -> list[Anchor]:
    """The most matches that go forward on both sides."""
    tails: list[int] = []
    lengths = []
    one_each = list(dict(reversed(matches)).items())[::-1]
    for _, kanga_pos in one_each:
        lengths.append(length := bisect_left(tails, kanga_pos))
        tails[length : length + 1] = [kanga_pos]
    chain: list[Anchor] = []
    for match, length in zip(reversed(one_each), reversed(lengths), strict=True):
        if length == len(tails) - len(chain) - 1:
            chain.append(match)
    return chain[::-1]


def whereabouts(proof: Proof) -> dict[int, Whereabouts]:
    """Before each source position that the proof reached. Lost on one path is lost."""
    found: dict[int, Whereabouts] = defaultdict(dict)
    for trace in proof.traces():
        for pos, places in _along(proof, trace):
            known = found[pos]
            known |= {
                temp: place for temp, place in places.items() if place is None or temp not in known
            }
    return found


def _along(proof: Proof, trace: Trace) -> Iterator[tuple[int, Whereabouts]]:
    """A statement sees the locations as they are at the next statement that has a match."""
    source, kanga, name = proof.pair.source.analysis, proof.pair.kanga.analysis, Naming(proof.pair)
    matched = {match.source_pos: match for match in reversed(trace.matches)}
    upcoming = [Match(0, trace.kanga_path[-1], len(trace.writes))]
    for pos in reversed(trace.source_path):
        upcoming.append(matched.get(pos, upcoming[-1]))
    temps: dict[int, Value | None] = {**trace.start.temps}
    locations: dict[int, Value | None] = {**trace.start.locations}
    last_seen = {value: place for place, value in locations.items()}
    defined, time = {each.pos: each for each in trace.definitions}, 0
    for pos, match in zip(trace.source_path, reversed(upcoming), strict=False):
        for write in trace.writes[time : match.time]:
            locations[write.location], last_seen[write.value] = write.value, write.location
        time = max(time, match.time)
        live_places, live_temps = kanga.sets.live_in(match.kanga_pos), source.sets.live_in(pos)
        holders: dict[Value | None, list[str]] = defaultdict(list)
        for place in sorted(live_places):
            holders[locations.get(place)].append(location_name(place))
        places: Whereabouts = {}
        for temp in sorted(live_temps):
            if value := temps.get(temp):
                # Only a copy or dead code may read it, and then the Kanga can let it go early.
                left = last_seen.get(value)
                is_kept = left is not None and (locations.get(left) == value or pos not in matched)
                fallback = (
                    location_name(left) if left is not None and is_kept else name.literal(value)
                )
                places[temp] = " ".join(holders[value]) or fallback
        yield pos, places
        if pos in defined:
            temps[defined[pos].temp] = defined[pos].value
