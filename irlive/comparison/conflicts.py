"""Judging intervals and register maps: temps that interfere must overlap, and must not share."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import product

from irlive.comparison.dump import IN, OUT, Section
from irlive.comparison.numbering import EXIT, STATEMENTS, Scheme, Subject, meanings
from irlive.comparison.results import Difference
from irlive.errors import listed

Spans = list[tuple[int, int]]


def conflicts(subject: Subject, section: Section) -> list[Difference]:
    """For each temp and kind the first, with the number of its others as `inherited`."""
    analysis, spell = subject.analysis, subject.analysis.unit.spell
    spans, locations = section.spans, section.locations
    number_of = _numbering(subject, spans) if spans else int
    found: dict[tuple[str, int], Difference] = {}

    def report(kind: str, temp: int, point: int, reason: str) -> None:
        if known := found.get((kind, temp)):
            found[kind, temp] = known._replace(inherited=known.inherited + 1)
        else:
            place = subject.name, point // 2, analysis.line(point // 2), OUT if point % 2 else IN
            found[kind, temp] = Difference(kind, *place, spell(temp), 0, reason)

    seen = set()
    for point, written, live in _interferences(subject):
        is_shared = written in locations and locations[written] == locations.get(live)
        is_short = written in spans and live in spans and not _overlap(spans[written], spans[live])
        if not (is_shared or is_short) or (pair := frozenset((written, live))) in seen:
            continue
        seen.add(pair)
        if is_shared:
            report(
                "shared",
                written,
                point,
                f"it shares {locations[written]} with {spell(live)}, and both are live here",
            )
        if is_short:
            here = number_of(point // 2)
            short, other = sorted((live, written), key=lambda temp: -_distance(spans[temp], here))
            reason = f"its interval {_shown(spans[short])} does not meet {_shown(spans[other])}"
            report("short", short, point, f"{reason} of {spell(other)}, and both are live here")
    return list(found.values())


def _interferences(subject: Subject) -> Iterator[tuple[int, int, int]]:
    """Each edge of the interference graph, with a point at which it arises."""
    analysis, truth = subject.analysis, subject.truth
    edges = analysis.interference().higher
    neighbours = {(low, high) for low, others in edges.items() for high in others}
    at_entry = truth[0].union(analysis.unit.parameters(analysis.procedure))
    writes = [(2 * pos + 1, analysis.sets.def_use.at(pos)[0]) for pos in range(subject.exit + 1)]
    for point, written in [(0, tuple(sorted(at_entry))), *writes]:
        for one, other in product(written, sorted(truth[point])):
            if (min(one, other), max(one, other)) in neighbours:
                yield point, one, other


def _numbering(subject: Subject, spans: dict[int, Spans]) -> Callable[[int], int]:
    """The number of each position, by where most intervals start.

    It tells only which of two intervals is the short one: any numbering gives the same verdict.
    """
    procedure = subject.analysis.procedure
    first_write = dict(zip(reversed(procedure.dests), reversed(range(len(procedure))), strict=True))
    with_labels = meanings(Scheme("from-0", labels=True), [subject]).items()
    numberings = [
        list(range(len(procedure))),
        [subject.analysis.line(pos) for pos in range(len(procedure))],
        [index for index, each in with_labels if each.kind in (STATEMENTS, EXIT)],
        list(range(0, 2 * len(procedure), 2)),
    ]
    votes = Counter(
        (choice, spans[temp][0][0] - numbers[first_write[temp]])
        for choice, numbers in enumerate(numberings)
        for temp in spans.keys() & first_write.keys()
    )
    choice, shift = max(votes, key=lambda vote: (votes[vote], -abs(vote[1])), default=(0, 0))
    return lambda pos: numberings[choice][pos] + shift


def _overlap(ones: Spans, others: Spans) -> bool:
    return any(one[0] <= other[1] and other[0] <= one[1] for one, other in product(ones, others))


def _distance(spans: Spans, number: int) -> int:
    return min(max(start - number, number - end, 0) for start, end in spans)


def _shown(spans: Spans) -> str:
    return listed([f"{start} to {end}" for start, end in spans])
