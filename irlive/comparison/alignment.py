"""Finding the numbering under which a dump's rows fit the program.

A reading is judged by where errors start, not by how many sets are wrong: one real error spreads
far but starts once, while under a wrong reading nearly every row starts one.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from irlive.comparison.dump import DEF, IN, LIVE, OUT, USE, Dump, Row, Variables
from irlive.comparison.numbering import (
    EXIT,
    HEADER,
    LABEL,
    STATEMENTS,
    Meaning,
    Scheme,
    Subject,
    meanings,
    schemes,
)

# A reading fits if errors start in no more than this share of the rows, or in this few.
FITTING_SHARE = 0.25
FEW = 2

Group = tuple[Sequence[Subject], list[Row]]  # rows, and the procedures that they may be of


class Reading:
    """The rows under one scheme. `live` is the side that a lone set is taken for."""

    def __init__(self, scheme: Scheme, live: str) -> None:
        self.scheme = scheme
        self.live = live
        self.given: dict[Subject, dict[int, Variables]] = defaultdict(dict)  # by point
        self.absent: list[tuple[str, int]] = []
        self.unknown: list[tuple[str, int]] = []
        self.foreign: list[tuple[Row, Meaning]] = []  # rows whose own def or use is another's
        self.rows = self.starts = self.wrong = 0

    def misfit(self) -> int:
        return len(self.absent) + len(self.unknown) + len(self.foreign) + self.starts

    def doubt(self) -> tuple[int, int]:
        """Least for the reading to believe."""
        misfit = self.misfit()
        return (misfit + self.scheme.oddness(), self.wrong) if misfit or self.wrong else (0, 0)

    def fits(self) -> bool:
        """Absent rows alone are no sign of a wrong reading: the table may be cut short."""
        tolerated, others = max(FEW, FITTING_SHARE * self.rows), self.misfit() - len(self.absent)
        return self.misfit() <= tolerated or (others == len(self.unknown) <= tolerated)

    def is_complete(self) -> bool:
        return not (self.absent or self.unknown)

    def is_as_saved(self, dump: Dump) -> bool:
        """A column named pos means what irlive's does, unless that cannot be so."""
        return dump.says == "pos" and self.scheme == Scheme("from-0")

    def add(self, subjects: Sequence[Subject], rows: list[Row]) -> None:
        meaning_of = meanings(self.scheme, subjects)
        keyed = self._keyed(rows)
        if self.scheme.numbering == "line":
            _give_labels_rows_to_their_statements(meaning_of, {key for key, _ in keyed})
        beside = []
        for key, row in keyed:
            if (meaning := meaning_of.pop(key, None)) is None:
                self.unknown.append((subjects[0].name, key if row.number is None else row.number))
            elif meaning.kind in (STATEMENTS, EXIT):
                self._add_statements(row, meaning)
            else:
                beside.append((row, meaning))
        for row, meaning in beside:
            self._add_other(row, meaning)
        for subject, kind, first, last in meaning_of.values():
            if kind == STATEMENTS:
                self.absent += [
                    (subject.name, pos) for pos in range(first, min(last + 1, subject.exit))
                ]
        self.rows += len(rows)
        for subject in subjects:
            self._count_errors(subject)

    def _keyed(self, rows: list[Row]) -> list[tuple[int, Row]]:
        numbers = [row.number for row in rows if row.number is not None]
        if self.scheme.numbering in ("order", "block"):
            is_sortable = len(set(numbers)) == len(rows)
            return list(
                enumerate(sorted(rows, key=lambda row: row.number or 0) if is_sortable else rows)
            )
        start = self.scheme.numbering == "from-1"
        return [(-1 if row.number is None else row.number - start, row) for row in rows]

    def _sides(self, row: Row) -> Iterator[tuple[str, Variables]]:
        for side, variables in row.sets.items():
            if side in (IN, OUT) or (side == LIVE and self.live not in row.sets):
                yield self.live if side == LIVE else side, variables

    def _add_statements(self, row: Row, meaning: Meaning) -> None:
        subject, _, first, last = meaning
        for side, variables in self._sides(row):
            self.given[subject][2 * first if side == IN else 2 * last + 1] = variables
        if first == last and (DEF in row.sets or USE in row.sets):
            # Leaving a use out, or taking it for a def, is a mistake; another variable is not.
            defs, uses = subject.analysis.sets.def_use.at(first)
            named = row.sets.get(DEF, frozenset()) | row.sets.get(USE, frozenset())
            if not named <= {*defs, *uses} or (defs and DEF in row.sets and not named):
                self.foreign.append((row, meaning))

    def _add_other(self, row: Row, meaning: Meaning) -> None:
        """Such a row is empty, or repeats what is live there. If not, it is judged as that."""
        subject, kind, pos, _ = meaning
        given, analysis = self.given[subject], subject.analysis
        there = given.get(2 * pos, subject.truth[2 * pos])
        for _, variables in self._sides(row):
            if kind == HEADER:
                fits = variables <= there.union(analysis.unit.parameters(analysis.procedure))
            else:
                fits = not variables or (
                    kind == LABEL and variables in (there, subject.truth[2 * pos])
                )
            if not fits and kind == LABEL:
                given[2 * pos] = variables if there == subject.truth[2 * pos] else there
            elif not fits:
                self.unknown.append((subject.name, pos if row.number is None else row.number))
                return

    def _count_errors(self, subject: Subject) -> None:
        given, truth = self.given[subject], subject.truth
        errors = {
            point: variables ^ truth[point]
            for point, variables in given.items()
            if variables != truth[point]
        }
        self.wrong += len(errors)
        for point, wrong in errors.items():
            inherited = (errors.get(after, ()) for after in _next_given(subject, given, point))
            self.starts += bool(wrong.difference(*inherited))


def next_points(subject: Subject, point: int) -> list[int]:
    if point % 2 == 0:
        return [point + 1]
    return [2 * after for after in subject.analysis.sets.blocks.succ(point // 2)]


def _next_given(subject: Subject, given: dict[int, Variables], point: int) -> Iterator[int]:
    pending, seen = next_points(subject, point), set()
    while pending:
        if (point := pending.pop()) in given:
            yield point
        elif point not in seen:
            seen.add(point)
            pending += next_points(subject, point)


def _give_labels_rows_to_their_statements(meaning_of: dict[int, Meaning], lines: set[int]) -> None:
    """Some passes number a statement by the line of its label."""
    label = None
    for line, meaning in sorted(meaning_of.items(), key=lambda item: item[0]):
        if meaning.kind in (LABEL, HEADER):
            label = line if line in lines and meaning.kind == LABEL else label
            continue
        if label is not None and line not in lines:
            meaning_of[label] = meaning_of.pop(line)
        label = None


def best_reading(dump: Dump, groups: list[Group], numbering: str | None) -> Reading:
    """Of readings that fit equally, the one that the dump's headings suggest, or the plainest."""
    best: Reading | None = None
    for reading in _readings(dump, groups, numbering):
        for subjects, rows in groups:
            if best and reading.doubt() > best.doubt():
                break
            reading.add(subjects, rows)
        else:
            best = min(best or reading, reading, key=Reading.doubt)
        assert best
        if best.doubt() == (0, 0) or (
            best.is_as_saved(dump) and best.is_complete() and best.fits()
        ):
            break
    assert best
    return best


def _readings(dump: Dump, groups: list[Group], numbering: str | None) -> Iterable[Reading]:
    candidates = dict.fromkeys(
        schemes(through_file=any(len(subjects) > 1 for subjects, _ in groups))
    )
    allowed = [scheme for scheme in candidates if numbering in (None, scheme.numbering)]
    if dump.says == "pos" and not numbering and any(map(_has_strays, groups)):
        allowed = [scheme for scheme in allowed if scheme.numbering not in ("order", "block")]
    allowed.sort(key=lambda scheme: scheme.numbering != dump.says)
    has_lone_sets = any(LIVE in row.sets for _, rows in groups for row in rows)
    return (Reading(scheme, live) for scheme in allowed for live in (IN, OUT)[: 1 + has_lone_sets])


def _has_strays(group: Group) -> bool:
    """Whether the rows' numbers are neither consecutive nor all positions."""
    subjects, rows = group
    numbers = [row.number or 0 for row in rows]
    return max(numbers) - min(numbers) >= len(numbers) and max(numbers) > subjects[0].exit
