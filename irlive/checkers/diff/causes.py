"""Finds the cause of a wrong table: the fewest mutations of a right pass that give its sets.

Mutations are chosen by how well the table keeps their equations, point by point. So each one shows
where it applies, whatever the others do. They are named only if together they give the whole table.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import filterfalse, islice, product
from typing import NamedTuple

from irlive.base.wording import listed
from irlive.checkers import mutations
from irlive.checkers.diff.dumps.dump import DEF, USE, LiveSet
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.diff.readings import FEW, Reading
from irlive.checkers.mutations import Mutation, PositionRule, right_out
from irlive.ir.quads import JUMPS
from irlive.liveness.def_use import DefUse
from irlive.liveness.flow import BasicBlocks
from irlive.liveness.graph import reachable
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.rounds import rounds

GivenSets = Mapping[Reference, dict[int, LiveSet]]
Point = tuple[Reference, int]
_MOST_AT_ONCE = 3
_SAMPLE = 300  # of the points that break the right equations, and ten times as many of all points
_FINALISTS = 12  # mutations that are tried on the whole sample
_POSITIONS_IN_ALL_ROUNDS = 100_000
_SAFE, _UNSAFE = "This is safe, and only wasteful", "This is unsafe"

_FARTHEST = 200  # points through which a set is derived, where the table gives none


class MutatedPass:
    """`given` has the table's sets, by point."""

    def __init__(
        self, reference: Reference, given: Mapping[int, LiveSet], applied: Sequence[Mutation]
    ) -> None:
        self._reference, self._given, self._applied = reference, given, applied
        self._procedure = reference.analysis.procedure
        self._out = next((each.out for each in applied if each.out), right_out)
        self._is_solvable = all(each.keeps_in for each in applied if each.out)
        self._derived: dict[int, LiveSet] = {}

    def rule_at(self, pos: int) -> PositionRule:
        sets, quad = self._reference.analysis.sets, self._procedure[pos]
        defs, uses = sets.def_use.at(pos)
        operands = [each for each in (quad.left, quad.right, *quad.args) if each in uses]
        implied = [each for each in uses if each not in operands]
        rule = PositionRule(set(sets.blocks.succ(pos)), set(defs), operands + implied)
        for mutation in self._applied:
            if mutation.applies_at(self._procedure, pos):
                mutation.apply(self._procedure, pos, rule)
        return rule

    def expected(self, point: int, depth: int = 0) -> LiveSet:
        """Apply this pass's equation at one point, to the table's own sets after it."""
        succ, defs, uses = rule = self.rule_at(point // 2)
        if point % 2 == 0:
            return self._set_at(point + 1, depth).difference(defs).union(uses)
        ins = [self._set_at(2 * after, depth) for after in succ]
        return self._out(rule, ins, (self._set_at(2 * after + 1, depth) for after in succ))

    def _set_at(self, point: int, depth: int) -> LiveSet:
        if point in self._given:
            return self._given[point]
        if point not in self._derived:
            self._derived[point] = self._reference.truth[point]  # a loop may come back here
            if depth < _FARTHEST:
                self._derived[point] = self.expected(point, depth + 1)
        return self._derived[point]

    def gives_the_table(self) -> bool:
        if self._is_solvable:
            solved = self.solved()
            return all(variables == solved[point] for point, variables in self._given.items())
        # The solver cannot take the other equations. So the table must show them at every point.
        is_whole = len(self._given) >= 2 * self._reference.exit
        return is_whole and all(each == self.expected(point) for point, each in self._given.items())

    def solved(self) -> list[LiveSet]:
        """Return the sets by point.

        A wrong equation for out is applied only if it leaves every in set unchanged.
        """
        reference, right = self._reference, MutatedPass(self._reference, {}, ())
        rules = {pos: self.rule_at(pos) for pos in self.places()}
        changed = {pos: rule for pos, rule in rules.items() if rule != right.rule_at(pos)}
        sets = reference.analysis.sets
        solved = _with_rules(sets, changed) if changed else list(reference.truth)
        if self._is_solvable and self._out is not right_out:
            for pos in range(len(sets)):
                solved[2 * pos + 1] = self._out(self.rule_at(pos), [solved[2 * pos + 1]], ())
        return solved

    def places(self) -> list[int]:
        """Return the positions whose rule a mutation may change."""
        of_rules = [each for each in self._applied if not each.out]
        found = {pos for each in of_rules for pos in self._procedure.positions_of(*each.ops)}
        return [
            pos
            for pos in sorted(found)
            if any(each.applies_at(self._procedure, pos) for each in of_rules)
        ]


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


def _with_rules(sets: LiveSets, changed: Mapping[int, PositionRule]) -> list[LiveSet]:
    """Return the sets by point, where some positions have other rules."""
    effects: list[tuple[Collection[int], Collection[int]]]
    effects = list(map(sets.def_use.at, range(len(sets))))
    branches = {end - 1: sets.blocks.succ(end - 1) for end in sets.blocks.starts[1:]}
    for pos, rule in changed.items():
        effects[pos] = rule.defs, rule.uses
        if pos in branches or rule.succ != {pos + 1}:
            branches[pos] = list(rule.succ)
    blocks = BasicBlocks.of_branches(len(sets), branches)
    # A word that counts as a variable is negative, and the pass takes none that is.
    numbers: dict[int, int] = {}
    numbered = (
        tuple([numbers.setdefault(each, len(numbers)) for each in side] for side in sides)
        for sides in effects
    )
    def_use = DefUse.of((defs, uses) for defs, uses in numbered)
    solved = LiveSets(sets.code._replace(blocks=blocks, def_use=def_use))
    return solved.named(range(len(sets)), list(numbers).__getitem__)
