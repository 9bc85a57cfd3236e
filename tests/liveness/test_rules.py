"""Each row of the flow, def and use tables."""

import pytest

import irlive
from irlive.liveness.flow import flow
from tests.support.reference import WRITTEN_BY_CALL


def temps(numbers):
    return {f"TEMP {number}" for number in numbers}


@pytest.mark.parametrize("rules", ["sound", "literal"])
@pytest.mark.parametrize(
    ("statement", "succ", "defs", "uses"),
    [
        ("NOOP", {1}, "", ""),
        ("ERROR", set(), "", ""),
        ("JUMP L", {2}, "", ""),
        ("CJUMP TEMP 1 L", {1, 2}, "", "1"),
        ("HLOAD TEMP 1 TEMP 2 0", {1}, "1", "2"),
        ("MOVE TEMP 1 7", {1}, "1", ""),
        ("MOVE TEMP 1 f", {1}, "1", ""),
        ("MOVE TEMP 1 TEMP 2", {1}, "1", "2"),
        ("MOVE TEMP 1 HALLOCATE TEMP 2", {1}, "1", "2"),
        ("MOVE TEMP 1 CALL TEMP 2 ( TEMP 3 TEMP 1 )", {1}, "1", "123"),
        *(
            (f"MOVE TEMP 1 {operator} TEMP 2 TEMP 3", {1}, "1", "23")
            for operator in ("LT", "LE", "NE", "PLUS", "MINUS", "TIMES", "DIV")
        ),
        ("PRINT TEMP 1", {1}, "", "1"),
        ("PRINT 1", {1}, "", ""),
    ],
)
def test_spiglet(statement, succ, defs, uses, rules):
    live = irlive.analyze(irlive.parse(f"{statement} NOOP L NOOP"), rules)["MAIN"]
    assert (live.succ(0), live.defs(0), live.uses(0)) == (succ, temps(defs), temps(uses))


@pytest.mark.parametrize(("rules", "defs", "uses"), [("sound", "", "12"), ("literal", "1", "2")])
def test_hstore(rules, defs, uses):
    live = irlive.analyze(irlive.parse("HSTORE TEMP 1 0 TEMP 2"), rules)["MAIN"]
    assert (live.succ(0), live.defs(0), live.uses(0)) == ({1}, temps(defs), temps(uses))


@pytest.mark.parametrize(
    ("source", "uses"),
    [
        ("MAIN END", set()),
        ("f [0] BEGIN RETURN TEMP 1 END", {"TEMP 1"}),
        ("f [0] BEGIN RETURN 1 END", set()),
        ("MAIN [0][0][0] END", set()),
        ("f [0][0][0] END", {"v0", "s0", "s1", "s2", "s3", "s4", "s5", "s6", "s7"}),
    ],
)
def test_exits(source, uses):
    (live,) = irlive.analyze(irlive.parse(source)).values()
    assert (live.succ(0), live.defs(0), live.uses(0)) == (set(), set(), uses)


@pytest.mark.parametrize(
    ("statement", "defs", "uses"),
    [
        ("ALOAD t0 SPILLEDARG 2", {"t0"}, {"SPILLEDARG 2"}),
        ("ASTORE SPILLEDARG 2 t0", {"SPILLEDARG 2"}, {"t0"}),
        ("PASSARG 1 t0", set(), {"t0"}),
        ("CALL one", WRITTEN_BY_CALL, {"a0"}),
        ("CALL six", WRITTEN_BY_CALL, {"a0", "a1", "a2", "a3"}),
        ("CALL unknown", WRITTEN_BY_CALL, {"a0", "a1", "a2", "a3"}),
        ("CALL s1", WRITTEN_BY_CALL, {"s1", "a0", "a1", "a2", "a3"}),
    ],
)
def test_kanga(statement, defs, uses):
    source = f"MAIN [0][3][0] {statement} END one [1][0][0] END six [6][2][0] END"
    live = irlive.analyze(irlive.parse(source))["MAIN"]
    assert (live.succ(0), live.defs(0), live.uses(0)) == ({1}, defs, uses)


@pytest.mark.parametrize(
    ("statement", "successors"),
    [
        ("NOOP", (2,)),
        ("JUMP L", (0,)),
        ("CJUMP TEMP 1 L", (2, 0)),
        ("CJUMP TEMP 1 M", (2,)),
        ("ERROR", ()),
    ],
)
def test_the_flow_of_each_kind_of_statement(statement, successors):
    main = irlive.parse(f"MAIN L NOOP {statement} M NOOP END")._unit.procedures["MAIN"]
    assert (flow(main, 1), flow(main, 3)) == (successors, ())
