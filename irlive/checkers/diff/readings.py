"""Reads a dump's rows under one numbering scheme, and counts what does not fit.

A *reading* is the dump under one numbering scheme. It is judged by how many errors start in it, and
not by how many sets are wrong. One real error spreads far but starts once, while under a wrong
scheme nearly every row starts an error.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter
from sys import maxsize
from typing import NamedTuple

from irlive.checkers.diff.dumps.dump import DEF, IN, LIVE, OUT, USE, Dump, DumpItem, LiveSet
from irlive.checkers.diff.numbering import NumberingScheme, Reference, RowKind, RowMeaning, meanings
from irlive.ir.packed import MAIN
from irlive.ir.quads import Op

# A reading fits if errors start in no more than this share of the rows, or in this few.
FITTING_SHARE = 0.25
FEW = 2
_SPARSE = 1.25  # numbers spread over this many times the rows only give an order


class RowGroup(NamedTuple):
    """Some procedures, and their rows. If it `is_cut`, the rows after its last are not missed."""

    references: Sequence[Reference]
    rows: list[DumpItem]
    is_cut: bool = False


def has_lone_sets(groups: list[RowGroup]) -> bool:
    """Tell whether some row has a set that is called neither in nor out."""
    return any(LIVE in row.sets for group in groups for row in group.rows)


class Reading:
    """A dump's rows under one scheme. `live` is the side that a row's only set is taken for.

    At first only the rows' numbers are matched. `with_sets` also compares what the rows say.
    """

    def __init__(self, scheme: NumberingScheme, live: str, dump: Dump, groups: list[RowGroup]):
        self._dump, self._groups = dump, groups
        self.scheme = scheme
        self.live = live
        self.given: dict[Reference, dict[int, LiveSet]] = defaultdict(dict)  # by point
        self.stated: dict[tuple[Reference, int], dict[str, LiveSet]] = {}  # its own defs and uses
        self.absent: list[tuple[str, int]] = []
        self.unknown: list[tuple[str, int]] = []
        self.foreign: list[tuple[DumpItem, RowMeaning]] = []  # rows whose defs or uses do not fit
        self.rows = self.error_starts = self.wrong_sets = 0
        self.rival: Reading | None = None  # a plainer reading, in which just one set is wrong
        self.defines_parameters = False  # its first rows have the parameters as defs
        self._matched: list[tuple[DumpItem, RowMeaning]] = []
        for group in groups:
            self._match(group)

    def __str__(self) -> str:
        if not has_lone_sets(self._groups):
            return str(self.scheme)
        return f"{self.scheme}, each set as live {'in or out' if self.live == LIVE else self.live}"

    def problems(self) -> int:
        return len(self.absent) + len(self.unknown) + len(self.foreign) + self.error_starts

    def badness(self) -> tuple[int, int]:
        """Return a sort key that is least for the reading to believe."""
        problems = self.problems()
        if not problems and not self.wrong_sets:
            return 0, 0
        return problems + self.scheme.oddness(), self.wrong_sets

    def fits(self) -> bool:
        """Tell whether the reading is believable. A table may be cut short, and still be so."""
        tolerated, others = max(FEW, FITTING_SHARE * self.rows), self.problems() - len(self.absent)
        return self.problems() <= tolerated or (others == len(self.unknown) <= tolerated)

    def is_right(self) -> bool:
        return self.badness() == (0, 0)

    def is_complete(self) -> bool:
        return not (self.absent or self.unknown)

    def is_in_sure_form(self) -> bool:
        return self._dump.is_in_sure_form and self.scheme == NumberingScheme("from-0")

    def _match(self, group: RowGroup) -> None:
        keyed, is_sparse, before = self._keyed(group.rows), self._dump.is_sparse, len(self._matched)
        limit = max(key for key, _ in keyed) + 1 if group.is_cut else maxsize
        meaning_of = meanings(self.scheme, group.references, limit)
        if self.scheme.numbering == "line":
            _number_statements_by_their_labels(meaning_of, {key for key, _ in keyed})
        for key, row in keyed:
            meaning = meaning_of.pop(key, None)
            # With no name, a sparse dump can only be of one procedure.
            name = row.heading.name or MAIN
            if meaning and not (is_sparse and meaning.reference.name != name):
                self._matched.append((row, meaning))
            else:
                number = key if row.number is None else row.number
                self.unknown.append((group.references[0].name, number))
        for meaning in (each for each in meaning_of.values() if each.kind is RowKind.STATEMENTS):
            reference, _, first, last = meaning
            if is_sparse:
                self._matched.append((DumpItem.empty_row(), meaning))
            else:
                positions = range(first, min(last + 1, reference.exit))
                self.absent += [(reference.name, pos) for pos in positions]
        self.rows += max(len(group.rows), len(self._matched) - before)

    def with_sets(self) -> "Reading":
        for row, meaning in self._matched:
            if meaning.is_code():
                self._add_statements(row, meaning)
        for row, meaning in self._matched:
            if not meaning.is_code():
                self._add_other(row, meaning)
        for reference in (each for group in self._groups for each in group.references):
            if not self.is_in_sure_form():
                _allow_return_in_the_last_noop(reference, self.given[reference])
            self._count_errors(reference)
        return self

    def _keyed(self, rows: list[DumpItem]) -> list[tuple[int, DumpItem]]:
        """Pair each row with its key in `meanings`."""
        numbers = sorted({row.number for row in rows if row.number is not None})
        if self.scheme.numbering not in ("order", "block") or self.scheme.from_0:
            first = 1 if self.scheme.numbering == "from-1" else 0
        elif len(numbers) < len(rows):
            return list(enumerate(rows))
        elif len(rows) > FEW and numbers[-1] - numbers[0] >= _SPARSE * len(rows):
            return list(enumerate(sorted(rows, key=lambda row: row.number or 0)))
        else:  # they run on from some number, so a gap is a row that is absent
            first = numbers[0]
        return [(-1 if row.number is None else row.number - first, row) for row in rows]

    def _sides(
        self, row: DumpItem, reference: Reference, pos: int
    ) -> Iterator[tuple[str, LiveSet]]:
        """Yield the in set and the out set that a row gives, as far as it gives them."""
        for side, variables in row.sets.items():
            if side == LIVE and self.live == LIVE:  # one set for in and out together
                live_in, live_out = reference.truth[2 * pos : 2 * pos + 2]
                yield IN, variables - (live_out - live_in)
                yield OUT, variables - (live_in - live_out)
            elif side in (IN, OUT, LIVE):
                yield self.live if side == LIVE else side, variables

    def _add_statements(self, row: DumpItem, meaning: RowMeaning) -> None:
        reference, _, first, last = meaning
        for side, variables in self._sides(row, reference, first):
            self.given[reference][2 * first if side == IN else 2 * last + 1] = variables
        if first == last and (DEF in row.sets or USE in row.sets):
            self.stated[reference, first] = row.sets
            # Leaving a use out, or taking it for a def, is a mistake; another variable is not.
            defs, uses = reference.analysis.sets.def_use.at(first)
            named = row.sets.get(DEF, frozenset()) | row.sets.get(USE, frozenset())
            if first == 0 and _has_parameters_as_defs(row, reference):
                defs += self._allow_parameters_as_defs(reference)
            if not named <= {*defs, *uses} or (defs and DEF in row.sets and not named):
                self.foreign.append((row, meaning))

    def _allow_parameters_as_defs(self, reference: Reference) -> tuple[int, ...]:
        """Accept a first in set that lacks the parameters, unless a jump leads back to it."""
        sets, given = reference.analysis.sets, self.given[reference]
        params = tuple(reference.analysis.unit.parameters(reference.analysis.procedure))
        unread = set(params).difference(sets.def_use.uses_at(0))
        right = reference.truth[0]
        if given.get(0) == right - unread != right and not sets.blocks.pred(0):
            given[0], self.defines_parameters = right, True
        return params

    def _add_other(self, row: DumpItem, meaning: RowMeaning) -> None:
        """Take in the row of a header, a label or an END.

        Such a row should be empty, or repeat what is live there. A label's row that does neither is
        judged as the in set of its statement.
        """
        reference, kind, pos, _ = meaning
        given, right = self.given[reference], reference.truth[2 * pos]
        there, fitting = given.get(2 * pos, right), [frozenset[int]()]
        if kind is RowKind.HEADER:
            params = frozenset(reference.analysis.unit.parameters(reference.analysis.procedure))
            fitting += [params, there, there | params, there - params, there & params]
        elif kind is RowKind.LABEL:
            fitting += [there, right]
        for variables in (row.sets[side] for side in (IN, OUT, LIVE) if side in row.sets):
            if variables not in fitting and kind is RowKind.LABEL:
                given[2 * pos] = variables if there == right else there
            elif variables not in fitting:
                self.unknown.append((reference.name, pos if row.number is None else row.number))
                return

    def _count_errors(self, reference: Reference) -> None:
        given, truth = self.given[reference], reference.truth
        errors = {
            point: variables ^ truth[point]
            for point, variables in given.items()
            if variables != truth[point]
        }
        self.wrong_sets += len(errors)
        for point, wrong in errors.items():
            inherited = (errors.get(after, ()) for after in _next_given(reference, given, point))
            if wrong.difference(*inherited):
                self.error_starts += 1


def _has_parameters_as_defs(row: DumpItem, reference: Reference) -> bool:
    params = reference.analysis.unit.parameters(reference.analysis.procedure)
    own_defs = reference.analysis.sets.def_use.defs_at(0)
    return row.sets.get(DEF) == frozenset([*params, *own_defs]) != frozenset(own_defs)


def _allow_return_in_the_last_noop(reference: Reference, given: dict[int, LiveSet]) -> None:
    """Accept a pass that puts RETURN's use in the row of a NOOP before it. That loses nothing."""
    procedure, point = reference.analysis.procedure, 2 * reference.exit
    ends_in_noop = reference.exit and procedure.ops[reference.exit - 1] == Op.NOOP
    is_moved = given.get(point - 2) and given.get(point - 1) == given.get(point) == frozenset()
    if ends_in_noop and is_moved and reference.exit not in procedure.labels.values():
        del given[point - 1], given[point]


def _next_given(reference: Reference, given: dict[int, LiveSet], point: int) -> Iterator[int]:
    """Yield the nearest points after this one for which the dump has a set."""
    pending, seen = reference.next_points(point), set()
    while pending:
        if (point := pending.pop()) in given:
            yield point
        elif point not in seen:
            seen.add(point)
            pending += reference.next_points(point)


def _number_statements_by_their_labels(meaning_of: dict[int, RowMeaning], lines: set[int]) -> None:
    """Some passes number a statement by the line of its label."""
    label = None
    for line, meaning in sorted(meaning_of.items(), key=itemgetter(0)):
        if meaning.kind in (RowKind.LABEL, RowKind.HEADER):
            label = line if line in lines and meaning.kind is RowKind.LABEL else label
            continue
        if label is not None and line not in lines:
            meaning_of[label] = meaning_of.pop(line)
        label = None
