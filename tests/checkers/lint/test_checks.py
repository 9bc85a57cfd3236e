import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from tests.support import reference
from tests.support.files import CASES, CORPUS, each_corpus_entry, needs_corpus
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
        ("keyword-label", "error NOOP", [(0, None)], "error JUMP error"),
        (
            "system-call",
            kanga("PRINT 1 PRINT a0 MOVE v0 1"),
            [(1, "a0")],
            kanga("PRINT a0 MOVE v0 1"),
        ),
        ("system-call", kanga("MOVE v0 1 PRINT 1"), [(2, "v0")], kanga("MOVE v0 HALLOCATE 4")),
        (
            "not-restored",
            kanga("ASTORE SPILLEDARG 0 s0 MOVE s0 1 CJUMP a0 L ALOAD s0 SPILLEDARG 0 L NOOP"),
            [(1, "s0")],
            kanga("MOVE t0 s0 MOVE s0 1 CJUMP a0 L MOVE s1 1 ERROR L MOVE s0 t0"),
        ),
        ("not-restored", kanga("MOVE t0 s0 CALL g MOVE s0 t0"), [(2, "s0")], "MOVE s0 1"),
        (
            "arguments-out-of-frame",
            kanga("PASSARG 1 a0 CALL g"),
            [(1, None)],
            kanga("PASSARG 1 a0 CALL f CALL g"),
        ),
        ("arguments-out-of-frame", kanga("", "f [6][1][0]"), [(0, None)], kanga("", "f [6][2][0]")),
        (
            "passarg-out-of-frame",
            kanga("PASSARG 2 a0"),
            [(0, None)],
            kanga("PASSARG 2 a0", "f [1][0][6]"),
        ),
        (
            "uninitialized",
            kanga("ASTORE SPILLEDARG 0 t0 CALL g ALOAD t1 SPILLEDARG 0 PRINT t1"),
            [(3, "t1")],
            kanga("ASTORE SPILLEDARG 0 t0 CALL g ALOAD t0 SPILLEDARG 0"),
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
    # Saves carry what a register holds to another place, and system calls replace it.
    rows = [
        (labels, re.sub("^ASTORE.*|^PRINT.*|.*HALLOCATE.*", "NOOP", text) if is_kanga else text)
        for labels, text in arbitrary_rows(rng, kanga=is_kanga)
    ]
    source, table = main_text(rows, kanga=is_kanga), reference.table(rows)
    reachable = reached_without_write(table, [0], None)
    after_calls = [pos + 1 for pos in reachable if rows[pos][1].startswith("CALL")]
    unset, clobbered = set(), set()
    for variable in set().union(*table.uses):
        reads = {pos for pos, uses in enumerate(table.uses) if variable in uses}
        if early := reads & reached_without_write(table, [0], variable):
            unset.add((min(early), variable))
        if variable in reference.WRITTEN_BY_CALL - {"v0"}:
            late = reads & reached_without_write(table, after_calls, variable)
            clobbered |= {(pos, variable) for pos in late}
    may_fault = r"CALL|HALLOCATE|DIV (?!(?:TEMP \d+|\w\d) [1-9]\d*$)"
    pure = [pos for pos, (_, text) in enumerate(rows) if re.match("(MOVE|ALOAD) ", text)]
    pure = [pos for pos in pure if not re.search(may_fault, rows[pos][1])]
    dropped = reference.dead_stores(table, pure)
    uses = [() if pos in dropped else each for pos, each in enumerate(table.uses)]
    needed_after = reference.solve(table.succ, table.defs, uses).live_out
    dead = {
        (pos, variable)
        for pos in reachable
        for variable in table.defs[pos] - needed_after[pos]
        if "CALL" not in rows[pos][1]
    }
    for code, expected in (
        ("uninitialized", unset),
        ("clobbered", clobbered),
        ("dead-store", dead),
    ):
        assert sorted(found(source, code)) == sorted(expected)


@each_corpus_entry()
def test_working_programs_get_notes_alone_but_for_three_real_faults(entry):
    faults = {
        "athens/test73.spg": [("unknown-procedure", None)],
        "ucla/BinaryTree.kg": [("uninitialized", "SPILLEDARG 9")],
        "ucla/TreeVisitor.kg": [("uninitialized", "SPILLEDARG 9")],
    }
    suffix = entry["file"].rsplit(".")[-1]
    language = {"spg": "spiglet", "pg": "piglet", "kg": "kanga"}.get(suffix, suffix)
    findings = irlive.check(
        irlive.load(CORPUS / entry["file"]), severity="warning", language=language
    )
    assert [(each.code, each.var) for each in findings] == faults.get(entry["file"], [])


@needs_corpus
def test_the_text_is_short_and_starts_with_the_real_fault(cli):
    assert all(cli("check", path).out.count("\n") <= 60 for path in CORPUS.glob("iitm/*.miniRA"))
    assert "SPILLEDARG 9" in cli("check", CORPUS / "ucla/BinaryTree.kg").out.splitlines()[0]


def test_saving_and_restoring_nothing_is_no_finding():
    saved = "ASTORE SPILLEDARG 0 t0 CALL f ALOAD t0 SPILLEDARG 0"
    source = f"MAIN [0][2][0] ASTORE SPILLEDARG 1 s0 CALL f {saved} {saved} END f [0][0][0] END"
    assert irlive.check(irlive.parse(source)) == []


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("third-number.kg", ("error", "passarg-out-of-frame", 3)),
        ("unsaved-s.kg", ("error", "not-restored", 7)),
        ("wrong-slot.kg", ("error", "not-restored", 11)),
        ("lower-error.spg", ("warning", "keyword-label", 4)),
    ],
)
def test_cases(case, expected):
    findings = irlive.check(irlive.load(CASES / case), severity="warning")
    assert [(each.severity, each.code, each.line) for each in findings] == [expected]


@pytest.mark.parametrize(
    ("source", "severity"),
    [
        ("PRINT TEMP 1", "error"),
        ("CJUMP 1 L MOVE TEMP 1 1 L PRINT TEMP 1", "warning"),
        (kanga("CALL g PRINT t0 MOVE v0 0"), "error"),
        (kanga("MOVE t0 1 CJUMP a0 L CALL g L PRINT t0 MOVE v0 0"), "warning"),
    ],
)
def test_an_error_is_wrong_on_every_path(source, severity):
    assert [each.severity for each in irlive.check(irlive.parse(source), severity="warning")] == [
        severity
    ]


def test_ranking_folding_and_counting(cli):
    source = "".join(f"MOVE TEMP {n} 1\n" for n in range(9)) + "PRINT TEMP 99"
    lines = cli("check", stdin=source).out.splitlines()
    assert lines[0].startswith("<stdin>:10:1: error: TEMP 99")
    assert "8 more like it, at lines 2, 3," in lines[-2]
    assert lines[-1].startswith("<stdin>: 1 error, 9 notes")
    assert cli("check", "--all", stdin=source).out.count("note:") == 9
    assert cli("check", "--severity", "warning", stdin="MOVE TEMP 1 1").status == 0
    (main,) = json.loads(cli("check", "--severity=error", "-fjson", stdin=source).out)["procedures"]
    assert [each["severity"] for each in main["warnings"]] == ["error"]


@pytest.mark.parametrize(("divisor", "dead"), [(2, 2), (0, 1), (2**32, 1), ("f", 1)])
def test_a_division_that_may_fault_needs_its_operand(divisor, dead):
    source = f"MAIN MOVE TEMP 1 5 MOVE TEMP 2 DIV TEMP 1 {divisor} END f [0] BEGIN RETURN 0 END"
    assert len(found(source, "dead-store")) == dead
