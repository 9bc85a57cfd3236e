"""The cause of a wrong table: the fewest changes to a right pass that give exactly its sets."""

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from irlive.analysis.liveness import LiveSets
from irlive.comparison.changes import OTHER_RULES, STOPPED_EARLY, Change, Rule, changes
from irlive.comparison.numbering import Subject, point_sets
from irlive.comparison.results import Difference
from irlive.dumps.dump import Variables
from irlive.errors import listed
from irlive.flow.basic_blocks import Blocks
from irlive.flow.defuse import SEVERAL
from irlive.ir import JUMPS

Given = Mapping[Subject, dict[int, Variables]]
_MOST_AT_ONCE = 3
Equation = Callable[[set[int], list[Variables], list[Variables]], Variables]
_NOTHING: Variables = frozenset()
# Other equations for out, from a position's defs and its successors' in and out sets.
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
    given: Given, differences: Sequence[Difference], *, is_likeliest: bool
) -> list[Cause]:
    """Those that together explain every difference, or none.

    Under an unlikely reading, only one change that is made everywhere is believed.
    """
    consequence = _consequence(any(each.kind == "missing" for each in differences))
    if all(
        sets == subject.truth[point ^ 1]
        for subject in given
        for point, sets in given[subject].items()
    ):
        return [Cause(f"in and out are swapped. {consequence}")]
    rules = next(iter(given)).analysis.rules
    other = {change: name for name, change in OTHER_RULES.items() if name != rules}
    starts = frozenset((each.procedure, each.pos) for each in differences)
    candidates = [*other, *changes()]
    chosen, wrong = list[Change](), _wrong_sets(given, [], None)
    equation = next((words for words, out in _OUTS.items() if _keeps(given, out)), None)
    if is_likeliest and not equation:
        candidates += [change._replace(only=starts) for change in candidates]
    for _ in range(_MOST_AT_ONCE if is_likeliest else 1):
        best = None
        for change in candidates:
            if wrong and (left := _wrong_sets(given, [*chosen, change], wrong)) < wrong:
                wrong, best = left, change
        if not best:
            break
        chosen.append(best)
        if not wrong:
            return [
                Cause(_describe(each, given), other.get(each) if len(chosen) == 1 else None)
                for each in chosen
            ]
        if equation:
            break
    if is_likeliest and not equation and _is_unfinished(given):
        equation = f"{STOPPED_EARLY}: repeat until no set changes"
    return [Cause(f"{equation}. {consequence}")] if equation else []


def _consequence(is_unsafe: bool) -> str:
    return "This is unsafe" if is_unsafe else "This is safe, and only wasteful"


def _rule_at(subject: Subject, pos: int) -> Rule:
    sets, (_, _, left, right, _, args) = subject.analysis.sets, subject.analysis.procedure[pos]
    defs, uses = sets.def_use.at(pos)
    written = [each for each in (left, right, *args) if each in uses]
    return Rule(
        set(sets.blocks.succ(pos)),
        set(defs),
        written + [each for each in uses if each not in written],
    )


def _places(change: Change, subject: Subject) -> Iterator[int]:
    positions = subject.analysis.procedure.positions_of(*change.ops)
    return (pos for pos in positions if change.only is None or (subject.name, pos) in change.only)


def _changed_sets(subject: Subject, made: Sequence[Change]) -> list[Variables]:
    rules, sets = dict[int, Rule](), subject.analysis.sets
    for change in made:
        for pos in _places(change, subject):
            change.make(
                subject.analysis.procedure,
                pos,
                rules.get(pos) or rules.setdefault(pos, _rule_at(subject, pos)),
            )
    if not (rules := {pos: rule for pos, rule in rules.items() if rule != _rule_at(subject, pos)}):
        return subject.truth
    def_use = sets.def_use._replace(
        defs=(defs := array("q", sets.def_use.defs)), several=dict(sets.def_use.several)
    )
    branches = {end - 1: sets.blocks.succ(end - 1) for end in sets.blocks.starts[1:]}
    for pos, rule in rules.items():
        defs[pos], def_use.several[pos] = SEVERAL, (tuple(rule.defs), tuple(set(rule.uses)))
        branches.update({pos: list(rule.succ)} if pos in branches else {})
    return point_sets(LiveSets(Blocks(len(sets), branches), def_use))


def _wrong_sets(given: Given, made: Sequence[Change], enough: int | None) -> int:
    wrong = 0
    for subject, sets in given.items():
        changed = _changed_sets(subject, made)
        wrong += sum(variables != changed[point] for point, variables in sets.items())
        if enough is not None and wrong >= enough:
            break
    return wrong


def _describe(change: Change, given: Given) -> str:
    """With the places at which it makes the sets break the right equations."""
    places, is_unsafe = [], False
    for subject in given:
        procedure, changed = subject.analysis.procedure, _changed_sets(subject, [change])
        is_unsafe |= not all(map(frozenset.issubset, subject.truth, changed))
        for pos in _places(change, subject):
            succ, defs, uses = _rule_at(subject, pos)
            live_out = _NOTHING.union(*(changed[2 * after] for after in succ))
            if [(live_out - defs).union(uses), live_out] != changed[2 * pos : 2 * pos + 2]:
                is_edge = procedure.ops[pos] in JUMPS and live_out != changed[2 * pos + 1]
                places.append(
                    (
                        subject.analysis.line(pos),
                        f" (to {procedure.jump_label(pos)})" if is_edge else "",
                    )
                )
    lines = listed([f"{line}{label}" for line, label in sorted(places)])
    return (
        f"{change.words}: at {'lines' if places[1:] else 'line'} {lines}. {_consequence(is_unsafe)}"
    )


def _keeps(given: Given, equation: Equation) -> bool:
    """Whether a table with both sets of every statement has this equation for out."""
    for subject, sets in given.items():
        if len(sets) < 2 * subject.exit:
            return False
        full = [sets.get(point, right) for point, right in enumerate(subject.truth)]
        for pos in range(subject.exit):
            succ, defs, uses = _rule_at(subject, pos)
            live_out = equation(
                defs, *([full[2 * after + side] for after in succ] for side in (0, 1))
            )
            if [(live_out - defs).union(uses), live_out] != full[2 * pos : 2 * pos + 2]:
                return False
    return True


def _is_unfinished(given: Given) -> bool:
    """Whether sets only lack variables, each of which one more step would bring from a successor.

    One such slip in straight code is no sign of that; several, or one at a jump, are.
    """
    slips, at_jump = 0, False
    for subject, sets in given.items():
        def_use, procedure = subject.analysis.sets.def_use, subject.analysis.procedure
        for point, variables in sets.items():
            pos, lacking = point // 2, subject.truth[point] - variables
            if not variables <= subject.truth[point]:
                return False
            if point % 2 == 0 and not lacking.isdisjoint(def_use.at(pos)[1]):
                return False
            if any(
                not lacking.isdisjoint(sets.get(after, ())) for after in subject.next_points(point)
            ):
                slips += 1
                at_jump |= procedure.ops[pos] in JUMPS
    return slips > 1 or at_jump
