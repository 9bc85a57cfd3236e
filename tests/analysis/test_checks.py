import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from tests.support import reference
from tests.support.files import CORPUS, each_corpus_entry
from tests.support.programs import arbitrary_rows, main_text, rngs

F = " f [1] BEGIN RETURN TEMP 0 END"


def kanga(body, header="f [1][1][1]"):
    return f"{header} {body} END g [4][0][0] END"


def found(source, code):
    return [(w.pos, w.var) for w in irlive.check(irlive.parse(source)) if w.code == code]


@pytest.mark.parametrize(
    ("code", "fires", "expected", "near_miss"),
    [
        (
            "uninitialized",
            "MOVE TEMP 0 1 CJUMP TEMP 0 L MOVE TEMP 1 1 PRINT TEMP 1 L PRINT TEMP 1",
            [(4, "TEMP 1")],
            "MOVE TEMP 0 1 MOVE TEMP 1 2 CJUMP TEMP 0 L MOVE TEMP 1 1 L PRINT TEMP 1",
        ),
        ("uninitialized", "f [1] BEGIN RETURN TEMP 1 END", [(0, "TEMP 1")], F),
        ("uninitialized", "PRINT TEMP 1", [(0, "TEMP 1")], "ERROR PRINT TEMP 1"),
        ("uninitialized", kanga("PRINT a1"), [(0, "a1")], kanga("PRINT a0 PRINT s0 CALL g")),
        (
            "uninitialized",
            kanga("ALOAD t0 SPILLEDARG 1", "f [5][2][0]"),
            [(0, "SPILLEDARG 1")],
            kanga("ALOAD t0 SPILLEDARG 0", "f [5][2][0]"),
        ),
        ("uninitialized", "PRINT s0", [(0, "s0")], "ASTORE SPILLEDARG 0 s0"),
        ("dead-store", "MOVE TEMP 1 1", [(0, "TEMP 1")], "MOVE TEMP 1 CALL f ( )"),
        (
            "dead-store",
            "L HLOAD TEMP 1 TEMP 2 0 JUMP L",
            [(0, "TEMP 1")],
            "L HLOAD TEMP 1 TEMP 1 0 JUMP L",
        ),
        ("dead-store", kanga("MOVE t0 1 CALL g"), [(0, "t0")], kanga("MOVE a3 1 CALL g MOVE v0 1")),
        ("unreachable", "JUMP L NOOP ERROR NOOP L NOOP", [(1, None)], "L NOOP JUMP L"),
        (
            "unknown-procedure",
            "MAIN MOVE TEMP 1 g END" + F,
            [(0, None)],
            "MAIN MOVE TEMP 1 f END" + F,
        ),
        ("unknown-procedure", kanga("CALL h"), [(0, None)], kanga("L CALL g JUMP L")),
        (
            "wrong-arity",
            "MAIN MOVE TEMP 1 CALL f ( ) END" + F,
            [(0, None)],
            "MAIN MOVE TEMP 2 f MOVE TEMP 1 CALL TEMP 2 ( ) PRINT CALL f ( 1 ) END" + F,
        ),
        (
            "clobbered",
            kanga("CALL g CJUMP v0 L MOVE t0 1 L PRINT t0"),
            [(3, "t0")],
            kanga("CALL g MOVE t0 1 PRINT t0 PRINT v0 PRINT s0 CALL g"),
        ),
        (
            "clobbered",
            kanga("MOVE v1 g L CALL v1 JUMP L"),
            [(1, "v1")],
            kanga("L MOVE v1 g CALL v1 JUMP L"),
        ),
        (
            "slot-out-of-frame",
            kanga("ASTORE SPILLEDARG 1 a0"),
            [(0, "SPILLEDARG 1")],
            kanga("ASTORE SPILLEDARG 0 a0"),
        ),
    ],
)
def test_fires_and_near_miss(code, fires, expected, near_miss):
    assert found(fires, code) == expected
    assert found(near_miss, code) == []


def reached_without_write(table, starts, variable):
    seen, pending = set(), list(starts)
    while pending:
        if (pos := pending.pop()) not in seen:
            seen.add(pos)
            pending += [] if variable in table.defs[pos] else table.succ[pos]
    return seen


@given(rngs, st.booleans())
def test_flow_warnings_agree_with_searching_paths(rng, is_kanga):
    rows = arbitrary_rows(rng, kanga=is_kanga)
    source, table = main_text(rows, kanga=is_kanga), reference.table(rows)
    reachable = reached_without_write(table, [0], None)
    after_calls = [pos + 1 for pos in reachable if rows[pos][1].startswith("CALL")]
    unset, clobbered = set(), set()
    for variable in set().union(*table.uses):
        reads = {pos for pos, uses in enumerate(table.uses) if variable in uses}
        saves = {pos for pos in reads if rows[pos][1].startswith("ASTORE") and variable[0] == "s"}
        if early := (reads - saves) & reached_without_write(table, [0], variable):
            unset.add((min(early), variable))
        if variable in reference.WRITTEN_BY_CALL - {"v0"}:
            late = reads & reached_without_write(table, after_calls, variable)
            clobbered |= {(pos, variable) for pos in late}
    dead = {
        (pos, variable)
        for pos in reachable
        for variable in table.defs[pos] - table.live_out[pos]
        if "CALL" not in rows[pos][1]
    }
    for code, expected in (
        ("uninitialized", unset),
        ("clobbered", clobbered),
        ("dead-store", dead),
    ):
        assert sorted(found(source, code)) == sorted(expected)


@each_corpus_entry()
def test_working_programs_get_no_warning_of_a_sure_fault(entry):
    codes = {warning.code for warning in irlive.check(irlive.load(CORPUS / entry["file"]))}
    assert codes.isdisjoint({"wrong-arity", "clobbered", "slot-out-of-frame"})
