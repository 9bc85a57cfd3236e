"""Finds the cause of a wrong table: the fewest mutations of a right pass that give its sets."""

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from sys import maxsize
from typing import NamedTuple

from irlive.base.wording import listed
from irlive.checkers.diff.dumps.dump import LiveSet
from irlive.checkers.diff.mutations import (
    RULE_SETS,
    STOPPED_EARLY,
    Mutation,
    PositionRule,
    mutations,
)
from irlive.checkers.diff.numbering import Reference, point_sets
from irlive.checkers.diff.results import Difference
from irlive.ir.quads import JUMPS
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.def_use import SEVERAL
from irlive.liveness.live_sets import LiveSets

GivenSets = Mapping[Reference, dict[int, LiveSet]]
_MOST_AT_ONCE = 3
Equation = Callable[[set[int], list[LiveSet], list[LiveSet]], LiveSet]
_NOTHING: LiveSet = frozenset()
# Wrong equations for out. Each takes a position's defs, and its successors' in and out sets.
_OUTS: dict[str, Equation] = {
    "out is the intersection of the successors' in sets, not their union": (
        lambda defs, ins, outs: frozenset.intersection(*ins or [_NOTHING])
    ),
    f"out is made of the successors' out sets, not their in sets; or {STOPPED_EARLY}": (
        lambda defs, ins, outs: _NOTHING.union(*outs)
    ),
    "out also has the statement's def": lambda defs, ins, outs: _NOTHING.union(defs, *ins),
}


class Cause(NamedTuple):
    text: str
    rules: str | None = None  # the other rule set, if that is all


def find_causes(
    given: GivenSets, differences: Sequence[Difference], *, is_likeliest: bool
) -> list[Cause]:
    """Return causes that together explain every difference, or none.

    Under a less likely reading, only one mutation that applies everywhere is believed.
    """
    consequence = _consequence(any(each.kind == "missing" for each in differences))
    if _is_swapped(given):
        return [Cause(f"in and out are swapped. {consequence}")]
    equation = next((words for words, out in _OUTS.items() if _keeps(given, out)), None)
    rules = next(iter(given)).analysis.rules
    other_rules = {mutation: name for name, mutation in RULE_SETS.items() if name != rules}
    candidates, most = [*other_rules, *mutations()], 1
    if is_likeliest and not equation:
        origins = frozenset((each.procedure, each.pos) for each in differences)
        candidates += [mutation._replace(only=origins) for mutation in candidates]
        most = _MOST_AT_ONCE
    if chosen := _explaining_mutations(given, candidates, most):
        matching_rules = other_rules.get(chosen[0]) if len(chosen) == 1 else None
        return [Cause(_describe(mutation, given), matching_rules) for mutation in chosen]
    if is_likeliest and not equation and _is_unfinished(given):
        equation = f"{STOPPED_EARLY}: repeat until no set changes"
    return [Cause(f"{equation}. {consequence}")] if equation else []


def _is_swapped(given: GivenSets) -> bool:
    return all(
        variables == reference.truth[point ^ 1]
        for reference, sets in given.items()
        for point, variables in sets.items()
    )


def _explaining_mutations(
    given: GivenSets, candidates: list[Mutation], most: int
) -> list[Mutation]:
    """Greedily add the mutation that leaves the fewest sets wrong. Fail if any stay wrong."""
    chosen: list[Mutation] = []
    wrong = _count_wrong_sets(given, chosen, maxsize)
    while wrong and len(chosen) < most:
        best = None
        for mutation in candidates:
            if wrong and (left := _count_wrong_sets(given, [*chosen, mutation], wrong)) < wrong:
                wrong, best = left, mutation
        if not best:
            break
        chosen.append(best)
    return [] if wrong else chosen


def _consequence(is_unsafe: bool) -> str:
    return "This is unsafe" if is_unsafe else "This is safe, and only wasteful"


def _rule_at(reference: Reference, pos: int) -> PositionRule:
    sets, quad = reference.analysis.sets, reference.analysis.procedure[pos]
    defs, uses = sets.def_use.at(pos)
    operands = [each for each in (quad.left, quad.right, *quad.args) if each in uses]
    implied = [each for each in uses if each not in operands]
    return PositionRule(set(sets.blocks.succ(pos)), set(defs), operands + implied)


def _places(mutation: Mutation, reference: Reference) -> Iterator[int]:
    positions = reference.analysis.procedure.positions_of(*mutation.ops)
    return (
        pos for pos in positions if mutation.only is None or (reference.name, pos) in mutation.only
    )


def _mutated_sets(reference: Reference, applied: Sequence[Mutation]) -> list[LiveSet]:
    """Return the sets that a pass with these mutations would compute, by point."""
    rules: dict[int, PositionRule] = {}
    for mutation in applied:
        for pos in _places(mutation, reference):
            if pos not in rules:
                rules[pos] = _rule_at(reference, pos)
            mutation.apply(reference.analysis.procedure, pos, rules[pos])
    changed = {pos: rule for pos, rule in rules.items() if rule != _rule_at(reference, pos)}
    if not changed:
        return reference.truth
    sets = reference.analysis.sets
    defs, several = array("q", sets.def_use.defs), dict(sets.def_use.several)
    branches = {end - 1: sets.blocks.succ(end - 1) for end in sets.blocks.starts[1:]}
    for pos, rule in changed.items():
        defs[pos], several[pos] = SEVERAL, (tuple(rule.defs), tuple(set(rule.uses)))
        if pos in branches:
            branches[pos] = list(rule.succ)
    def_use = sets.def_use._replace(defs=defs, several=several)
    return point_sets(LiveSets(BasicBlocks(len(sets), branches), def_use))


def _count_wrong_sets(given: GivenSets, applied: Sequence[Mutation], enough: int) -> int:
    """Count the given sets that the mutated pass would not give, but stop at `enough`."""
    wrong = 0
    for reference, sets in given.items():
        mutated = _mutated_sets(reference, applied)
        wrong += sum(variables != mutated[point] for point, variables in sets.items())
        if wrong >= enough:
            break
    return wrong


def _describe(mutation: Mutation, given: GivenSets) -> str:
    """Name a mutation, with the lines at which it makes the sets break the right equations."""
    places, is_unsafe = [], False
    for reference in given:
        procedure, mutated = reference.analysis.procedure, _mutated_sets(reference, [mutation])
        is_unsafe |= not all(map(frozenset.issubset, reference.truth, mutated))
        for pos in _places(mutation, reference):
            successors = reference.analysis.sets.blocks.succ(pos)
            live_out = _NOTHING.union(*(mutated[2 * after] for after in successors))
            if not _follows_from(live_out, reference, pos, mutated):
                is_edge = procedure.ops[pos] in JUMPS and live_out != mutated[2 * pos + 1]
                label = f" (to {procedure.jump_label(pos)})" if is_edge else ""
                places.append((reference.analysis.line(pos), label))
    lines = listed([f"{line}{label}" for line, label in sorted(places)])
    where = f"at {'lines' if len(places) > 1 else 'line'} {lines}"
    return f"{mutation.words}: {where}. {_consequence(is_unsafe)}"


def _follows_from(live_out: LiveSet, reference: Reference, pos: int, sets: list[LiveSet]) -> bool:
    """Tell whether `sets` has this out set at `pos`, and the in set that follows from it."""
    live = set(live_out)
    reference.analysis.sets.step_back(range(pos, pos + 1), live)
    return sets[2 * pos] == live and sets[2 * pos + 1] == live_out


def _keeps(given: GivenSets, equation: Equation) -> bool:
    """Tell whether the table has both sets of every statement, and keeps this equation for out."""
    for reference, sets in given.items():
        if len(sets) < 2 * reference.exit:
            return False
        full = [sets.get(point, right) for point, right in enumerate(reference.truth)]
        for pos in range(reference.exit):
            succ, defs, _ = _rule_at(reference, pos)
            ins, outs = [full[2 * after] for after in succ], [full[2 * after + 1] for after in succ]
            if not _follows_from(equation(defs, ins, outs), reference, pos, full):
                return False
    return True


def _is_unfinished(given: GivenSets) -> bool:
    """Tell whether the sets only lack variables that one more round would bring from a successor.

    One such slip in straight code is no sign of that. Several are, and so is one at a jump.
    """
    slips, at_jump = 0, False
    for reference, sets in given.items():
        def_use, procedure = reference.analysis.sets.def_use, reference.analysis.procedure
        for point, variables in sets.items():
            pos, lacking = point // 2, reference.truth[point] - variables
            if not variables <= reference.truth[point]:
                return False
            if point % 2 == 0 and not lacking.isdisjoint(def_use.uses_at(pos)):
                return False
            later = (sets.get(after, ()) for after in reference.next_points(point))
            if not all(map(lacking.isdisjoint, later)):
                slips += 1
                at_jump |= procedure.ops[pos] in JUMPS
    return slips > 1 or at_jump
