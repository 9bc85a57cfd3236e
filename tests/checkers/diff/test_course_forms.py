"""The forms that whole courses use: rounds, Datalog tuples, and a map of slots."""

import random
import re

import pytest

import irlive
from irlive.fuzz.generate.program import generate
from tests.support.effort import scaled
from tests.support.files import CASES


def case(name, change=lambda text: text):
    table = change((CASES / "diff" / f"{name}.txt").read_text())
    return irlive.diff(irlive.load(CASES / "diff" / f"{name.split('.')[0]}.spg"), table)


@pytest.mark.parametrize(
    ("name", "causes"),
    [
        ("call.leak", ["left over from an earlier procedure. This is safe"]),
        ("unread.two-causes", ["ERROR falls through", "out also has the statement's def"]),
        ("spin.never-reached", ["cannot reach the exit were never visited"]),
    ],
)
def test_the_causes_of_the_cases(name, causes):
    result = case(name)
    assert all(words in cause for words, cause in zip(causes, result.causes, strict=True))
    assert result.is_unsafe() == (name == "spin.never-reached")


def test_left_over_intervals_do_not_make_a_wrong_register_map_safe():
    registers = "MAIN:\n" + "".join(f"TEMP {temp} -> s0\n" for temp in range(1, 8))
    result = case("call.leak", lambda text: text + registers)
    assert (result.is_unsafe(), result.causes) == (True, ())


def test_two_rows_for_a_call_are_refused():
    with pytest.raises(irlive.IRError, match="seem to share one statement") as refusal:
        case("call.two-rows")
    assert refusal.value.line == 13


def test_two_temps_in_one_slot():
    (difference,) = case("call.spill-map", lambda text: text.replace("6=1", "6=0")).differences
    assert (difference.kind, "slot 0" in difference.reason) == ("shared", True)


def test_a_map_of_costs_is_no_map_of_slots():
    with pytest.raises(irlive.IRError, match=r"not clear what .*TEMP5.* stands for"):
        case("call.spill-map", lambda text: text.replace("Spill slots", "Spill costs"))


def test_only_the_last_round_counts():
    def without_the_last_two(text):
        return text[: text.rindex("Round : 2")]

    (difference,) = case("call.rounds", without_the_last_two).differences
    assert (difference.procedure, difference.kind, difference.side) == ("twice", "missing", "out")


def test_rows_that_repeat_under_no_heading_are_refused():
    source = irlive.parse("MOVE TEMP 1 1 PRINT TEMP 1")
    rounds = ["[]", "[1]", "[1]"]
    table = "".join(
        f"MAIN\n0: in=[] out={out}\n1: in=[1] out=[]\nEnd of round {number}\n"
        for number, out in enumerate(rounds, 1)
    )
    with pytest.raises(irlive.IRError, match="has a second row"):
        irlive.diff(source, table)


@pytest.mark.parametrize(
    "table",
    [
        "0: in=[] out=[1] 7\n1: in=[1] out=[]",
        "Node 0\nin: -\nout: 1\n7\nNode 1\nin: 1\nout: -",
        "0: in=[] exit=[1, 7]\n1: in=[1] exit=[]",
        "in:\n0: []\n1: [1]\nat the end:\n0: [1, 7]\n1: []",
        "0: in=[] live=[1, 7]\n1: in=[1] live=[]",
        "pos,in,exit\n0,,7\n1,1,",
        "pos  in  (live)  out\n0    -           1\n1    1   7       -",
        "pos  in  succ out\n0    -   1    1\n1    1 1 7    -",
    ],
)
def test_a_number_that_is_not_accounted_for_is_refused(table):
    with pytest.raises(irlive.IRError, match=r"not clear|second row|beside its"):
        irlive.diff(irlive.parse("MOVE TEMP 1 1 PRINT TEMP 1"), table)


def sparse_stanzas(program):
    """The form that prints no line for an empty set, and has no row for MAIN's END."""
    for name, live in irlive.analyze(program).items():
        yield name
        for row in list(live)[: -1 if name == "MAIN" else None]:
            yield f"{row.pos}: {live.text(row.pos).split()[0].title()}"
            sets = (
                row.defs,
                row.uses,
                row.live_in - row.live_out,
                row.live_in,
                row.live_out,
                row.succ,
            )
            for label, each in zip(["def", "use", "dead", "in", "out", "edges"], sets, strict=True):
                yield from [f"\t{label}: {' '.join(map(str, each))} "] if each else []


@pytest.mark.parametrize("seed", range(6))
def test_empty_sets_may_be_left_out(seed):
    program = irlive.parse(generate(seed=seed, size=30))
    lines = list(sparse_stanzas(program))
    assert irlive.diff(program, "\n".join(lines)).equal
    lines.remove(random.Random(seed).choice([line for line in lines if line.startswith("\tout")]))
    assert irlive.diff(program, "\n".join(lines)).differences[0].kind == "missing"


def tuples_of(program, first, *, through_file):
    found, number = [], first
    for name, live in irlive.analyze(program).items():
        number = number if through_file else first
        for pos in range(len(live) - 1 if name == "MAIN" else len(live)):
            for side, temps in (("IN", live.live_in(pos)), ("OUT", live.live_out(pos))):
                found += [(name, number, temp, side) for temp in sorted(temps)]
            number += 1
    return found


@pytest.mark.parametrize("through_file", [False, True])
@pytest.mark.parametrize("first", [0, 1])
def test_datalog_tuples(first, through_file):
    for seed in range(scaled(5)):
        rng, program = random.Random(seed), irlive.parse(generate(seed=seed, size=30))
        tuples = tuples_of(program, first, through_file=through_file)
        rng.shuffle(tuples)
        assert irlive.diff(program, "\n".join(map(str, tuples))).equal
        name, _, temp, _ = lost = next(each for each in tuples if each[3] == "OUT")
        tuples.remove(lost)
        (found,) = irlive.diff(program, "\n".join(map(str, tuples))).differences
        assert (found.kind, found.procedure, found.var, found.side) == (
            "missing",
            name,
            temp,
            "out",
        )


def test_one_procedure_of_tuples_that_are_numbered_through_the_file(cli):
    files = CASES / "diff" / "call.spg", CASES / "diff" / "call.datalog.txt"
    assert cli("diff", *files, "--proc", "twice").status == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            lambda text: text.replace("'MAIN', 5,", "'MAIN', five,"),
            "expected a procedure, a number",
        ),
        (lambda text: re.sub(r".*'OUT'.*", "", text), "only in sets"),
        (lambda text: re.sub(r", '(IN|OUT)'", "", text), "found no live sets"),
    ],
)
def test_tuples_that_are_not_understood(change, words):
    with pytest.raises(irlive.IRError, match=words):
        case("call.datalog", change)
