"""A liveness pass that has some mutations, and the sets that it would give for one procedure."""

from collections.abc import Collection, Mapping, Sequence

from irlive.checkers.diff.dumps.dump import LiveSet
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.mutations import Mutation, PositionRule, right_out
from irlive.liveness.def_use import DefUse
from irlive.liveness.flow import BasicBlocks
from irlive.liveness.live_sets import LiveSets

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
