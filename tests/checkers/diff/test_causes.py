"""A pass with one wrong rule gets that rule as its cause."""

from itertools import combinations

import pytest

import irlive
from tests.support import reference
from tests.support.programs import main_text

# Each operand is a temp of its own, and each destination is read later.
ROWS = [
    ([], "MOVE TEMP 1 1"),
    (["top"], "MOVE TEMP 20 TEMP 2"),
    ([], "HLOAD TEMP 21 TEMP 3 0"),
    ([], "HSTORE TEMP 4 0 TEMP 5"),
    ([], "MOVE TEMP 22 CALL TEMP 6 ( TEMP 7 TEMP 20 )"),
    ([], "MOVE TEMP 23 HALLOCATE TEMP 8"),
    ([], "MOVE TEMP 24 MINUS TEMP 9 TEMP 10"),
    ([], "CJUMP TEMP 11 out"),
    ([], "MOVE TEMP 1 PLUS TEMP 1 TEMP 21"),
    ([], "JUMP top"),
    (["out"], "PRINT TEMP 12"),
    ([], "MOVE TEMP 25 CALL f ( TEMP 22 TEMP 23 TEMP 24 )"),
    ([], "END"),
]
OPERANDS = [
    ("TEMP 2", "MOVE's source"),
    ("TEMP 3", "HLOAD's address"),
    ("TEMP 4", "HSTORE's address"),
    ("TEMP 5", "HSTORE's value"),
    ("TEMP 6", "CALL's target"),
    ("TEMP 7", "CALL's arguments"),
    ("TEMP 8", "HALLOCATE's size"),
    ("TEMP 9", "first operand"),
    ("TEMP 10", "second operand"),
    ("TEMP 11", "CJUMP's condition"),
    ("TEMP 12", "PRINT's value"),
]
DESTINATIONS = [(1, "MOVE's"), (2, "HLOAD's"), (4, "CALL's"), (5, "HALLOCATE's"), (6, "operator's")]


def cause_of(sets):
    table = "".join(f"{pos}: in={sorted(a)} out={sorted(b)}\n" for pos, (a, b) in enumerate(sets))
    (cause,) = irlive.diff(irlive.parse(main_text(ROWS)), table).causes
    return cause


def solved(rules):
    return zip(*reference.solve(rules.succ, rules.defs, rules.uses)[3:], strict=True)


def positions_like(pos):
    words = [word for word in ROWS[pos][1].split() if word in ("CALL", "MINUS")]
    also = {"CALL": [11], "MINUS": [8]}
    return [pos, *(also[words[0]] if words else [])] if pos != 1 else [0, 1]


@pytest.mark.parametrize(("temp", "operand"), OPERANDS)
def test_a_forgotten_use(temp, operand):
    rules = reference.table(ROWS)
    lost = {"TEMP 7", "TEMP 20", "TEMP 22", "TEMP 23", "TEMP 24"} if temp == "TEMP 7" else {temp}
    for uses in rules.uses:
        uses -= lost
    cause = cause_of(solved(rules))
    assert f"{operand} {'are not uses' if temp == 'TEMP 7' else 'is not a use'}" in cause
    assert "unsafe" in cause


@pytest.mark.parametrize(("temp", "operand"), [each for each in OPERANDS if each[0] != "TEMP 7"])
def test_an_operand_taken_for_a_def(temp, operand):
    rules = reference.table(ROWS)
    pos = next(pos for pos, uses in enumerate(rules.uses) if temp in uses)
    rules.uses[pos].remove(temp)
    rules.defs[pos].add(temp)
    assert f"{operand} is not a use" in cause_of(solved(rules))


@pytest.mark.parametrize(("pos", "whose"), DESTINATIONS)
@pytest.mark.parametrize("mistake", ["is not a def", "counts as a use"])
def test_a_wrong_destination(pos, whose, mistake):
    rules = reference.table(ROWS)
    for each in positions_like(pos):
        if mistake == "is not a def":
            rules.defs[each].clear()
        else:
            rules.uses[each] |= rules.defs[each]
    cause = cause_of(solved(rules))
    assert f"{whose} destination" in cause
    assert "only wasteful" in cause


def test_every_destination_counts_as_a_use():
    rules = reference.table(ROWS)
    for uses, defs in zip(rules.uses, rules.defs, strict=True):
        uses |= defs
    assert cause_of(solved(rules)).startswith("a destination counts as a use")


def test_the_def_is_taken_away_last():
    rules = reference.table(ROWS)
    for uses, defs in zip(rules.uses, rules.defs, strict=True):
        uses -= defs
    assert cause_of(solved(rules)).startswith("in is (use \u222a out) \u2212 def")


def test_in_and_out_are_swapped():
    swapped = [sets[::-1] for sets in solved(reference.table(ROWS))]
    assert cause_of(swapped).startswith("in and out are swapped")


def test_a_forgotten_result():
    source = "MAIN END f [1] BEGIN MOVE TEMP 1 TEMP 0 RETURN TEMP 1 END"
    table = "MAIN\n0: in={} out={}\nf\n0: in={0} out={}\n1: in={} out={}"
    assert "RETURN's value is not a use" in irlive.diff(irlive.parse(source), table).causes[0]


def forget(temp):
    def change(rules):
        for uses in rules.uses:
            uses.discard(temp)

    return change


def def_in_out(sets, rules):
    return [(live_in, out | defs) for (live_in, out), defs in zip(sets, rules.defs, strict=True)]


# Each mistake changes the rules, or else the solved sets.
OF_RULES = {
    "HLOAD's address is not a use": forget("TEMP 3"),
    "HLOAD's destination is not a def": lambda rules: rules.defs[2].clear(),
    "CJUMP's condition is not a use": forget("TEMP 11"),
    "CALL's target is not a use": forget("TEMP 6"),
    "CJUMP lacks its jump edge": lambda rules: rules.succ.__setitem__(7, {8}),
}
OF_SETS = {
    "out also has the statement's def": def_in_out,
    "in and out are swapped": lambda sets, rules: [pair[::-1] for pair in sets],
}


def causes_of(sets, more=lambda pos: ""):
    rows = (
        f"{pos}: in={sorted(a)} out={sorted(b)}{more(pos)}\n" for pos, (a, b) in enumerate(sets)
    )
    return irlive.diff(irlive.parse(main_text(ROWS)), "".join(rows)).causes


@pytest.mark.parametrize("mistakes", list(combinations([*OF_RULES, *OF_SETS], 2)))
def test_two_causes_are_found_together(mistakes):
    rules = reference.table(ROWS)
    for words in OF_RULES.keys() & mistakes:
        OF_RULES[words](rules)
    sets = list(solved(rules))
    for words in filter(OF_SETS.__contains__, mistakes):
        sets = OF_SETS[words](sets, rules)
    causes = causes_of(sets)
    assert len(causes) == 2
    assert all(any(words in cause for cause in causes) for words in mistakes)


def test_a_rule_that_another_statement_keeps_is_no_cause():
    rules = reference.table(ROWS)
    rules.defs[6].clear()
    assert "operator's" in cause_of(solved(rules))
    rows = [*ROWS[:10], (["out"], "MOVE TEMP 12 MINUS TEMP 9 1"), ([], "PRINT TEMP 12"), *ROWS[11:]]
    rules = reference.table(rows)
    rules.defs[6].clear()  # and not that of the other MINUS
    table = "".join(
        f"{pos}: in={sorted(a)} out={sorted(b)}\n" for pos, (a, b) in enumerate(solved(rules))
    )
    result = irlive.diff(irlive.parse(main_text(rows)), table)
    assert result.differences
    assert result.causes == ()


def test_a_rule_that_the_tables_own_uses_contradict_is_no_cause():
    right, rules = reference.table(ROWS), reference.table(ROWS)
    forget("TEMP 3")(rules)
    assert causes_of(solved(rules), lambda pos: f" use={sorted(right.uses[pos])}") == ()
    assert len(causes_of(solved(rules), lambda pos: f" use={sorted(rules.uses[pos])}")) == 1


def test_sets_that_stop_in_straight_code_are_not_an_unfinished_iteration():
    rules = reference.table(ROWS)
    rules.succ[1], rules.succ[4] = set(), set()
    assert causes_of(solved(rules)) == ()
