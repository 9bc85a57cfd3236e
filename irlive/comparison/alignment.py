"""Finding the numbering under which a dump's rows fit the program.

A reading is judged by where errors start, not by how many sets are wrong: one real error spreads
far but starts once, while under a wrong reading nearly every row starts one.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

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
from irlive.dumps.dump import DEF, IN, LIVE, OUT, USE, Dump, Item, Variables
from irlive.ir import Op

# A reading fits if errors start in no more than this share of the rows, or in this few.
FITTING_SHARE = 0.25
FEW = 2
_SPARSE = 1.25  # numbers that span so many times the rows are of some other kind

Group = tuple[Sequence[Subject], list[Item]]  # rows, and the procedures that they may be of


class Reading:
    """The rows under one scheme. `live` is the side that a lone set is taken for."""

    def __init__(self, scheme: Scheme, live: str) -> None:
        self.scheme = scheme
        self.live = live
        self.given: dict[Subject, dict[int, Variables]] = defaultdict(dict)  # by point
        self.absent: list[tuple[str, int]] = []
        self.unknown: list[tuple[str, int]] = []
        self.foreign: list[tuple[Item, Meaning]] = []  # rows whose own def or use is another's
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

    def add(self, subjects: Sequence[Subject], rows: list[Item]) -> None:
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
            _allow_return_in_the_last_noop(subject, self.given[subject])
            self._count_errors(subject)

    def _keyed(self, rows: list[Item]) -> list[tuple[int, Item]]:
        numbers = sorted({row.number for row in rows if row.number is not None})
        if self.scheme.numbering not in ("order", "block"):
            first = 1 if self.scheme.numbering == "from-1" else 0
        elif len(numbers) < len(rows):
            return list(enumerate(rows))
        elif len(rows) > FEW and numbers[-1] - numbers[0] >= _SPARSE * len(rows):
            return list(enumerate(sorted(rows, key=lambda row: row.number or 0)))
        else:  # they run on from some number, so a gap is a row that is absent
            first = numbers[0]
        return [(-1 if row.number is None else row.number - first, row) for row in rows]

    def _sides(self, row: Item, subject: Subject, pos: int) -> Iterator[tuple[str, Variables]]:
        for side, variables in row.sets.items():
            if side == LIVE and self.live == LIVE:  # one set for in and out together
                live_in, live_out = subject.truth[2 * pos : 2 * pos + 2]
                variables -= set(subject.analysis.sets.def_use.at(pos)[0]) - live_in - live_out
                yield from [
                    (IN, variables - (live_out - live_in)),
                    (OUT, variables - (live_in - live_out)),
                ]
            elif side in (IN, OUT) or (side == LIVE and self.live not in row.sets):
                yield self.live if side == LIVE else side, variables

    def _add_statements(self, row: Item, meaning: Meaning) -> None:
        subject, _, first, last = meaning
        for side, variables in self._sides(row, subject, first):
            self.given[subject][2 * first if side == IN else 2 * last + 1] = variables
        if first == last and (DEF in row.sets or USE in row.sets):
            # Leaving a use out, or taking it for a def, is a mistake; another variable is not.
            defs, uses = subject.analysis.sets.def_use.at(first)
            named = row.sets.get(DEF, frozenset()) | row.sets.get(USE, frozenset())
            if not named <= {*defs, *uses} or (defs and DEF in row.sets and not named):
                self.foreign.append((row, meaning))

    def _add_other(self, row: Item, meaning: Meaning) -> None:
        """Such a row is empty, or repeats what is live there. If not, it is judged as that."""
        subject, kind, pos, _ = meaning
        given, right = self.given[subject], subject.truth[2 * pos]
        there, fitting = given.get(2 * pos, right), [frozenset[int]()]
        if kind == HEADER:
            params = frozenset(subject.analysis.unit.parameters(subject.analysis.procedure))
            fitting += [params, there, there | params, there - params, there & params]
        elif kind == LABEL:
            fitting += [there, right]
        for variables in (row.sets[side] for side in (IN, OUT, LIVE) if side in row.sets):
            if variables not in fitting and kind == LABEL:
                given[2 * pos] = variables if there == right else there
            elif variables not in fitting:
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
            if wrong.difference(*inherited):
                self.starts += 1


def _allow_return_in_the_last_noop(subject: Subject, given: dict[int, Variables]) -> None:
    """A pass may read RETURN's value in the row of a NOOP before it, which loses nothing."""
    procedure, point = subject.analysis.procedure, 2 * subject.exit
    ends_in_noop = subject.exit and procedure.ops[subject.exit - 1] == Op.NOOP
    is_moved = given.get(point - 2) and given.get(point - 1) == given.get(point) == frozenset()
    if ends_in_noop and is_moved and subject.exit not in procedure.labels.values():
        del given[point - 1], given[point]


def _next_given(subject: Subject, given: dict[int, Variables], point: int) -> Iterator[int]:
    pending, seen = subject.next_points(point), set()
    while pending:
        if (point := pending.pop()) in given:
            yield point
        elif point not in seen:
            seen.add(point)
            pending += subject.next_points(point)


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


def _has_a_row_a_statement(reading: Reading) -> bool:
    return reading.scheme.numbering != "block" and reading.is_complete() and reading.fits()


def readings(dump: Dump, groups: list[Group], numbering: str | None) -> list[Reading]:
    """The likeliest first, and then the others that have a row for everything and none over.

    Of readings that fit equally, the one that the dump's headings suggest, or the plainest.
    """
    through_file = any(len(subjects) > 1 for subjects, _ in groups)
    allowed = [
        each for each in dict.fromkeys(schemes(through_file)) if numbering in (None, each.numbering)
    ]
    allowed.sort(key=lambda scheme: scheme.numbering != dump.says)
    has_lone_sets = any(LIVE in row.sets for _, rows in groups for row in rows)
    found: list[Reading] = []
    for scheme, live in product(allowed, (IN, OUT, LIVE) if has_lone_sets else (IN,)):
        is_guessed_blocks = found and scheme.numbering == "block" and dump.says != "block"
        if is_guessed_blocks and any(map(_has_a_row_a_statement, found)):
            break  # the errors between a block's ends would be hidden
        reading = Reading(scheme, live)
        for subjects, rows in groups:
            if not found or reading.is_complete() or reading.doubt() <= found[0].doubt():
                reading.add(subjects, rows)
        if is_guessed_blocks and dump.says == "pos" and not reading.is_complete():
            continue
        is_best = not found or reading.doubt() < found[0].doubt()
        if is_best or (
            reading.is_complete() and all(reading.given != each.given for each in found)
        ):
            found.insert(0 if is_best else len(found), reading)
        best = found[0]
        if best.doubt() == (0, 0) or (
            best.is_as_saved(dump) and best.is_complete() and best.fits()
        ):
            return [best]
    return found[:1] + [each for each in found[1:] if each.is_complete()]
