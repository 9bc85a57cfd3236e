"""A table in the form that is always read is judged, however wrong it is."""

import pytest
from hypothesis import given, settings

import irlive
from tests.support import reference
from tests.support.files import CASES
from tests.support.programs import arbitrary_rows, main_text, rngs

CHAIN = irlive.load(CASES / "diff" / "chain.spg")


def printed(sets_by_name):
    def java(temps):
        return f"[{', '.join(sorted(temp.removeprefix('TEMP ') for temp in temps))}]"

    lines = []
    for name, rows in sets_by_name.items():
        lines += [name, *(f"{pos}: in={java(a)} out={java(b)}" for pos, (a, b) in enumerate(rows))]
    return "\n".join(lines) + "\n"


@settings(max_examples=settings().max_examples // 2)
@given(rngs)
def test_arbitrary_sets_are_judged_and_agree_only_if_right(rng):
    source, right, given_sets = "", {}, {}
    share = rng.choice([0, 0.05, 0.3, 1])
    for name in ["MAIN", *rng.sample(["f", "call", "live", "t1", "Round"], rng.randrange(3))]:
        rows = arbitrary_rows(rng, size=rng.choice([1, 2, 3, 10, 30]), temps=rng.choice([1, 3]))
        if name != "MAIN":
            rows[-1] = rows[-1][0], "RETURN TEMP 0"
        header, end = ("MAIN", "") if name == "MAIN" else (f"{name} [1] BEGIN", "END\n")
        source += main_text(rows).replace("MAIN", header) + end
        table, count = reference.table(rows), len(rows) - rng.randrange(2)
        right[name] = list(zip(table.live_in, table.live_out, strict=True))[:count]
        members = ["TEMP 0", "TEMP 1", "TEMP 2", "TEMP 99", "f", "null"]
        given_sets[name] = [
            tuple(
                set(rng.sample(members, rng.randrange(3))) if rng.random() < share else each
                for each in row
            )
            for row in right[name]
        ]
    assert irlive.diff(irlive.parse(source), printed(given_sets)).equal == (given_sets == right)


@pytest.mark.parametrize(
    ("table", "cause", "is_unsafe"),
    [
        ("out-changed", "out lacks what the statement defines, as after `out.removeAll", True),
        ("name-is-live", "a procedure's name counts as a use", False),
    ],
)
def test_the_causes_of_the_cases(table, cause, is_unsafe):
    result = irlive.diff(CHAIN, CASES / "diff" / f"chain.{table}.txt")
    assert (result.causes[0].startswith(cause), result.is_unsafe()) == (True, is_unsafe)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda row: (row.live_in, row.live_in), "in and out are one set"),
        (lambda row: (["TEMP 1"], ["TEMP 1"]), "all the rows have the same sets"),
    ],
)
def test_a_shared_set_is_named(change, cause):
    table = printed({name: map(change, live) for name, live in irlive.analyze(CHAIN).items()})
    assert irlive.diff(CHAIN, table).causes[0].startswith(cause)


@pytest.mark.parametrize(("member", "cause"), [("L", "a jump's label"), ("7", "a number")])
def test_another_operand_counts_as_a_use(member, cause):
    rows = [([member], ["7"] if member == "7" else []), (["7"] if member == "7" else [], [])]
    result = irlive.diff(irlive.parse("MAIN JUMP L L PRINT 7 END"), printed({"MAIN": rows}))
    assert result.causes[0].startswith(cause)


def test_a_member_that_may_be_a_temp_in_another_spelling_is_not_judged():
    with pytest.raises(irlive.IRError, match="found 'Temp@1b6d'"):
        irlive.diff(irlive.parse("PRINT TEMP 1"), "MAIN\n0: in=[Temp@1b6d] out=[]")


def test_intervals_that_are_too_long_count_their_registers():
    result = irlive.diff(CHAIN, CASES / "diff" / "chain.zero-intervals.txt")
    (difference,), (note,) = result.differences, result.notes
    assert "need 5 registers, where the tightest intervals need 3" in difference.reason
    assert "'f' are safe, but need 3 registers, where the tightest intervals need 2" in note
    assert not result.is_unsafe()
