"""The usual mistakes of a liveness pass. One is the cause if making it gives exactly the dump."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Final, NamedTuple

from irlive.analysis.liveness import LiveSets
from irlive.comparison.alignment import next_points
from irlive.comparison.dump import Variables
from irlive.comparison.numbering import Subject, point_sets
from irlive.comparison.results import Difference
from irlive.errors import listed
from irlive.flow.basic_blocks import Blocks
from irlive.flow.defuse import def_use_of_sets
from irlive.ir import JUMPS, Op, Procedure

Given = Mapping[Subject, dict[int, Variables]]
_MOST_AT_ONCE = 3


class _Rule(NamedTuple):
    """A position as the mistaken pass sees it."""

    succ: set[int]
    defs: set[int]
    uses: set[int]


class Mistake(NamedTuple):
    words: str
    ops: tuple[int, ...]
    make: Callable[[Procedure, int, _Rule], object]
    only: frozenset[tuple[str, int]] | None = None  # the places, unless it is made everywhere


def _fall_through(procedure: Procedure, pos: int, rule: _Rule) -> None:
    rule.succ.add(pos + 1)


def _never_jump(procedure: Procedure, pos: int, rule: _Rule) -> None:
    rule.succ.discard(procedure.jump_target(pos))
    if procedure.ops[pos] == Op.CJUMP:
        rule.succ.add(pos + 1)


def _never_jump_back(procedure: Procedure, pos: int, rule: _Rule) -> None:
    if procedure.jump_target(pos) <= pos:
        _never_jump(procedure, pos, rule)


def _always_jump(procedure: Procedure, pos: int, rule: _Rule) -> None:
    rule.succ.intersection_update([procedure.jump_target(pos)])


def _define_address(procedure: Procedure, pos: int, rule: _Rule) -> None:
    rule.defs.add(procedure.lefts[pos])
    _forget_left(procedure, pos, rule)


def _use_address(procedure: Procedure, pos: int, rule: _Rule) -> None:
    rule.defs.clear()
    rule.uses.add(procedure.lefts[pos])


def _forget_left(procedure: Procedure, pos: int, rule: _Rule) -> None:
    rule.uses.difference_update({procedure.lefts[pos]} - {procedure.rights[pos]})


def _forget_right(procedure: Procedure, pos: int, rule: _Rule) -> None:
    rule.uses.difference_update(
        {procedure.rights[pos]} - {procedure.lefts[pos], *procedure.args[pos]}
    )


def _forget_arguments(procedure: Procedure, pos: int, rule: _Rule) -> None:
    rule.uses.intersection_update([procedure.rights[pos]])


OTHER_RULES: Final = {
    "literal": Mistake(
        "HSTORE defines its address temp, as in `--rules literal`, though it reads it",
        (Op.HSTORE,),
        _define_address,
    ),
    "sound": Mistake(
        "HSTORE reads its address temp, as in `--rules sound`", (Op.HSTORE,), _use_address
    ),
}
_NO_JUMP_EDGE = "a CJUMP lacks its jump edge"
_STOPPED_EARLY = "the iteration stopped early"
_MISTAKES = (
    Mistake("ERROR falls through, though it has no successor", (Op.ERROR,), _fall_through),
    Mistake(
        "JUMP falls through, though its label is its only successor", (Op.JUMP,), _fall_through
    ),
    Mistake(_NO_JUMP_EDGE, (Op.CJUMP,), _never_jump),
    Mistake(f"{_STOPPED_EARLY}, or a jump back lacks its edge", JUMPS, _never_jump_back),
    Mistake("a JUMP lacks its edge", (Op.JUMP,), _never_jump),
    Mistake("a CJUMP lacks its edge to the next statement", (Op.CJUMP,), _always_jump),
    Mistake("a call's target is not a use", (Op.CALL,), _forget_right),
    Mistake("a call's arguments are not uses", (Op.CALL,), _forget_arguments),
    Mistake("HSTORE's address is not a use", (Op.HSTORE,), _forget_left),
    Mistake("a CJUMP's condition is not a use", (Op.CJUMP,), _forget_left),
    Mistake("RETURN's value is not a use", (Op.RETURN,), _forget_right),
)


class Cause(NamedTuple):
    mistake: Mistake | None
    text: str


def find_causes(given: Given, differences: Sequence[Difference], rules: str) -> list[Cause]:
    """Those that together explain every difference, or none."""
    other_rules = [mistake for name, mistake in OTHER_RULES.items() if name != rules]
    starts = frozenset((each.procedure, each.pos) for each in differences)
    candidates = [*other_rules, *_MISTAKES]
    candidates += [mistake._replace(only=starts) for mistake in candidates]
    chosen: list[Mistake] = []
    wrong = _wrong_sets(given, chosen)
    while wrong and len(chosen) < _MOST_AT_ONCE:
        least, best = wrong, None
        for mistake in candidates:
            if least and (left := _wrong_sets(given, [*chosen, mistake])) < least:
                least, best = left, mistake
        if best is None:
            break
        chosen.append(best)
        wrong = least
    if not wrong:
        return [Cause(mistake, _describe(mistake, given)) for mistake in chosen]
    if _is_unfinished(given):
        return [Cause(None, f"{_STOPPED_EARLY}: repeat until no set changes. This is unsafe")]
    return []


def _mistaken_sets(subject: Subject, mistakes: Sequence[Mistake]) -> list[Variables]:
    procedure, sets = subject.analysis.procedure, subject.analysis.sets
    made = [(mistake, pos) for mistake in mistakes for pos in _places(mistake, procedure)]
    if not made:
        return subject.truth
    rules = [_rule_at(subject, pos) for pos in range(len(sets))]
    for mistake, pos in made:
        mistake.make(procedure, pos, rules[pos])
    branches = {pos: tuple(rule.succ) for pos, rule in enumerate(rules) if rule.succ != {pos + 1}}
    accesses = def_use_of_sets([rule.defs for rule in rules], [rule.uses for rule in rules])
    return point_sets(LiveSets(Blocks(len(rules), branches), accesses))


def _rule_at(subject: Subject, pos: int) -> _Rule:
    sets = subject.analysis.sets
    return _Rule(set(sets.blocks.succ(pos)), *map(set, sets.def_use.at(pos)))


def _places(mistake: Mistake, procedure: Procedure) -> Iterator[int]:
    positions = procedure.positions_of(*mistake.ops)
    return (
        pos for pos in positions if mistake.only is None or (procedure.name, pos) in mistake.only
    )


def _wrong_sets(given: Given, mistakes: Sequence[Mistake]) -> int:
    wrong = 0
    for subject, sets in given.items():
        mistaken = _mistaken_sets(subject, mistakes)
        wrong += sum(variables != mistaken[point] for point, variables in sets.items())
    return wrong


def _describe(mistake: Mistake, given: Given) -> str:
    """With the places at which it makes the sets break the right equations."""
    places, is_unsafe = [], False
    for subject in given:
        procedure, truth = subject.analysis.procedure, subject.truth
        mistaken = _mistaken_sets(subject, [mistake])
        is_unsafe |= not all(map(frozenset.issubset, truth, mistaken))
        for pos in _places(mistake, procedure):
            rule = _rule_at(subject, pos)
            live_out = frozenset[int]().union(*(mistaken[2 * after] for after in rule.succ))
            if [live_out - rule.defs | rule.uses, live_out] != mistaken[2 * pos : 2 * pos + 2]:
                label = f" (to {procedure.jump_label(pos)})" if procedure.ops[pos] in JUMPS else ""
                places.append((subject.analysis.line(pos), label))
    lines = listed([f"{line}{label}" for line, label in sorted(places)])
    consequence = "This is unsafe" if is_unsafe else "This is safe, and only wasteful"
    return f"{mistake.words}: at line{'s' * (len(places) > 1)} {lines}. {consequence}"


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
                not lacking.isdisjoint(sets.get(after, ())) for after in next_points(subject, point)
            ):
                slips += 1
                at_jump |= procedure.ops[pos] in JUMPS
    return slips > 1 or at_jump
