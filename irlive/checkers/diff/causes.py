"""Finds the cause of a wrong table: the fewest mutations of a right pass that give its sets.

Mutations are chosen by how well the table keeps their equations, point by point. So each one shows
where it applies, whatever the others do. They are named only if together they give the whole table.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import filterfalse, islice, product
from typing import NamedTuple

from irlive.base.wording import listed
from irlive.checkers import mutations
from irlive.checkers.diff.dumps.dump import DEF, USE, LiveSet
from irlive.checkers.diff.mutated_pass import MutatedPass
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.diff.readings import FEW, Reading
from irlive.checkers.mutations import Mutation
from irlive.ir.quads import JUMPS
from irlive.liveness.graph import reachable
from irlive.liveness.rounds import rounds

GivenSets = Mapping[Reference, dict[int, LiveSet]]
Point = tuple[Reference, int]
_MOST_AT_ONCE = 3
_SAMPLE = 300  # of the points that break the right equations, and ten times as many of all points
_FINALISTS = 12  # mutations that are tried on the whole sample
_POSITIONS_IN_ALL_ROUNDS = 100_000
_SAFE, _UNSAFE = "This is safe, and only wasteful", "This is unsafe"


class Cause(NamedTuple):
    text: str
    rules: str | None = None  # the other rule set, if that is all


def find_causes(reading: Reading, *, is_likeliest: bool) -> list[Cause]:
    """Return causes that together explain every difference, or none.

    Under a less likely reading, only one mutation that applies everywhere is believed.
    """
    given, most = reading.given, _MOST_AT_ONCE if is_likeliest else 1
    swapped = {each: {at ^ 1: one for at, one in sets.items()} for each, sets in given.items()}
    if _count_wrong(swapped) < _count_wrong(given):
        others = _Search(swapped, reading).causes(most - 1)
        if others is not None:
            return [Cause(f"in and out are swapped. {_consequence_of_table(given)}"), *others]
    if causes := _Search(given, reading).causes(most):
        return causes
    if is_likeliest and _is_unfinished(given):
        return [Cause(f"{mutations.STOPPED_EARLY}: repeat until no set changes. {_UNSAFE}")]
    if is_likeliest and _has_one_set(given):
        words = "all the rows have the same sets, as when they share one set or none is filled"
        return [Cause(f"{words}. {_consequence_of_table(given)}")]
    return []


def _has_one_set(given: GivenSets) -> bool:
    """Tell whether each procedure has a single in set and a single out set, for several rows."""
    alike = ({(point % 2, each) for point, each in sets.items()} for sets in given.values())
    return max(map(len, given.values())) > 2 * FEW and all(len(each) <= 2 for each in alike)


def _wrong_points(reference: Reference, sets: dict[int, LiveSet]) -> list[int]:
    truth = reference.truth
    return [point for point, variables in sets.items() if variables != truth[point]]


def _count_wrong(given: GivenSets) -> int:
    return sum(len(_wrong_points(*each)) for each in given.items())


class _Search:
    def __init__(self, given: GivenSets, reading: Reading) -> None:
        self._given, self._stated = given, reading.stated
        self._wrong = [
            (each, at) for each, sets in given.items() for at in _wrong_points(each, sets)
        ]
        self._rules = next(iter(given)).analysis.rules

    def causes(self, most: int) -> list[Cause] | None:
        """Return up to `most` causes that give the table, or None if none are found."""
        if not self._wrong:
            return []
        broken = self._broken(self._wrong, [])
        everywhere = [(each, point) for each, sets in self._given.items() for point in sets]
        sample = [*_spread(broken, _SAMPLE), *_spread(everywhere, 10 * _SAMPLE)]
        rule_sets = mutations.RULE_SETS.items()
        other_rules = {rule: name for name, rule in rule_sets if name != self._rules}
        candidates = [*other_rules, *mutations.all_mutations(), self._never_visited()]
        if most > 1:
            places = frozenset((reference.name, point // 2) for reference, point in broken)
            candidates += [each._replace(only=places) for each in mutations.LACKING_EDGES]
        chosen = self._choose(candidates, list(dict.fromkeys(sample)), most)
        if not chosen or not all(each.gives_the_table() for each in self._passes(chosen).values()):
            return None
        matching_rules = other_rules.get(chosen[0]) if len(chosen) == 1 else None
        return [Cause(self._describe(each, chosen), matching_rules) for each in chosen]

    def _passes(self, applied: Sequence[Mutation]) -> dict[Reference, MutatedPass]:
        return {each: MutatedPass(each, sets, applied) for each, sets in self._given.items()}

    def _misfits(self, points: list[Point], applied: Sequence[Mutation]) -> Iterator[int]:
        """Count, for each point, the variables by which its set breaks the mutated equations."""
        passes: dict[Reference, MutatedPass] = {}
        for reference, point in points:
            sets = self._given[reference]
            if reference not in passes:
                passes[reference] = MutatedPass(reference, sets, applied)
            yield len(sets[point] ^ passes[reference].expected(point))

    def _broken(self, points: list[Point], applied: Sequence[Mutation]) -> list[Point]:
        misfits = self._misfits(points, applied)
        return [point for point, misfit in zip(points, misfits, strict=True) if misfit]

    def _choose(self, candidates: list[Mutation], sample: list[Point], most: int) -> list[Mutation]:
        """Add the mutation that helps most, until the sample fits. Fail if it never does."""
        chosen: list[Mutation] = []
        while broken := self._broken(sample, chosen):
            if len(chosen) == most:
                return []
            few = _spread(broken, _SAMPLE)
            before = sum(self._misfits(few, chosen))
            after = {each: sum(self._misfits(few, [*chosen, each])) for each in candidates}
            ranked = (each for each in sorted(after, key=after.__getitem__) if after[each] < before)
            best = set(islice(filterfalse(self._is_contradicted, ranked), _FINALISTS))
            helpful = [each for each in candidates if each in best]
            if not helpful:
                return []
            chosen.append(
                min(helpful, key=lambda each: sum(self._misfits(sample, [*chosen, each])))
            )
        for mutation in list(chosen):  # a later one may have made an earlier one needless
            others = [each for each in chosen if each is not mutation]
            chosen = chosen if self._broken(sample, others) else others
        return chosen

    def _is_contradicted(self, mutation: Mutation) -> bool:
        """Tell whether the table's own defs or uses are right where the mutation changes them."""
        if mutation is mutations.DEF_WINS or mutation.words == mutations.NEVER_VISITED.words:
            return False
        for (reference, pos), stated in islice(self._stated.items(), 10 * _SAMPLE):
            if mutation.applies_at(reference.analysis.procedure, pos):
                defs, uses = map(frozenset, reference.analysis.sets.def_use.at(pos))
                _, its_defs, its_uses = MutatedPass(reference, {}, [mutation]).rule_at(pos)
                if stated.get(DEF) == defs != its_defs or stated.get(USE) == uses != set(its_uses):
                    return True
        return False

    def _never_visited(self) -> Mutation:
        places = set()
        for reference in {reference for reference, _ in self._wrong}:
            blocks = reference.analysis.sets.blocks
            visited = reachable([len(blocks) - 1], dict(enumerate(blocks.graph.pred)))
            for block in set(range(len(blocks))) - visited:
                places |= {(reference.name, pos) for pos in blocks.positions(block)}
        return mutations.NEVER_VISITED._replace(only=frozenset(places))

    def _describe(self, mutation: Mutation, chosen: list[Mutation]) -> str:
        """Name a mutation, with the lines at which the table shows it."""
        if mutation.out:
            return f"{mutation.words}. {_consequence_of_table(self._given)}"
        without = self._passes([each for each in chosen if each is not mutation])
        places, is_unsafe, together = [], False, self._passes(chosen)
        for reference, alone in self._passes([mutation]).items():
            procedure = reference.analysis.procedure
            is_unsafe = is_unsafe or not all(
                map(frozenset.issubset, reference.truth, alone.solved())
            )
            for pos in alone.places():
                in_differs, out_differs = (
                    together[reference].expected(point) != without[reference].expected(point)
                    for point in (2 * pos, 2 * pos + 1)
                )
                if in_differs or out_differs:
                    is_edge = out_differs and procedure.ops[pos] in JUMPS
                    label = f" (to {procedure.jump_label(pos)})" if is_edge else ""
                    places.append((reference.analysis.line(pos), label))
        lines = listed([f"{line}{label}" for line, label in sorted(places)])
        where = f"at {'lines' if len(places) > 1 else 'line'} {lines}"
        return f"{mutation.words}: {where}. {_UNSAFE if is_unsafe else _SAFE}"


def _spread(points: list[Point], most: int) -> list[Point]:
    """Take about `most` points, evenly."""
    step = len(points) // most
    if step % 2 == 0:  # ins and outs alternate, and an even step would take only one kind
        step += 1
    return points[::step]


def _consequence_of_table(given: GivenSets) -> str:
    for reference, sets in given.items():
        if not all(reference.truth[point] <= variables for point, variables in sets.items()):
            return _UNSAFE
    return _SAFE


def _is_unfinished(given: GivenSets) -> bool:
    """Tell whether each wrong procedure has the sets of an early round, in one order of visits."""
    wrong = {each: sets for each, sets in given.items() if _wrong_points(each, sets)}
    return any(
        all(_is_a_round(*each, backward=backward, out_first=out_first) for each in wrong.items())
        for backward, out_first in product((True, False), repeat=2)
    )


def _is_a_round(
    reference: Reference, sets: dict[int, LiveSet], *, backward: bool, out_first: bool
) -> bool:
    most = max(1, _POSITIONS_IN_ALL_ROUNDS // (reference.exit + 1))
    every_round = rounds(reference.analysis.sets, backward=backward, out_first=out_first)
    for ins, outs in islice(every_round, most):
        reached = {point: (outs if point % 2 else ins)[point // 2] for point in sets}
        if reached == sets or not all(reached[point] <= sets[point] for point in sets):
            return reached == sets  # sets only grow, so no later round can match
    return False
