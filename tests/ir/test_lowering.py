import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from tests.support.evaluator import Evaluator
from tests.support.files import CASES
from tests.support.programs import rngs, terminating_program


def lowered(source):
    return " ".join(str(irlive.lower(irlive.parse(source))).split()[1:-1])


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("MOVE TEMP 1 BEGIN NOOP RETURN PLUS TEMP 2 3 END", "NOOP MOVE TEMP 1 PLUS TEMP 2 3"),
        (
            "PRINT PLUS TEMP 7 TIMES TEMP 2 3",
            "MOVE TEMP 8 TIMES TEMP 2 3 MOVE TEMP 9 PLUS TEMP 7 TEMP 8 PRINT TEMP 9",
        ),
        (
            "MOVE TEMP 2 PLUS TEMP 1 BEGIN MOVE TEMP 0 5 RETURN TEMP 0 END",
            "MOVE TEMP 0 5 MOVE TEMP 2 PLUS TEMP 1 TEMP 0",
        ),
        (
            "A MOVE TEMP 2 PLUS TEMP 1 BEGIN B MOVE TEMP 1 5 RETURN TEMP 1 END",
            "A MOVE TEMP 3 TEMP 1 B MOVE TEMP 1 5 MOVE TEMP 2 PLUS TEMP 3 TEMP 1",
        ),
        ("MAIN A B NOOP C END", "A NOOP B NOOP C NOOP"),
        ("MOVE TEMP 1 -5", "MOVE TEMP 1 0 MOVE TEMP 1 MINUS TEMP 1 5"),
    ],
)
def test_lowering_adds_only_what_is_needed(source, expected):
    assert lowered(source) == expected


def test_new_temps_are_above_the_arguments():
    assert "MOVE TEMP 5 1" in lowered("f [5] BEGIN RETURN PLUS 1 TEMP 0 END")


def test_rows_point_to_the_lines_they_came_from():
    live = irlive.analyze(irlive.parse("PRINT\nPLUS\n4\nTIMES TEMP 1 2"))["MAIN"]
    assert [live.line(pos) for pos in range(4)] == [3, 4, 2, 1]


@pytest.mark.parametrize(
    ("opening", "closing"), [("PLUS 1 ", ""), ("BEGIN NOOP RETURN PLUS 1 ", " END")]
)
def test_deep_nesting(opening, closing):
    program = irlive.parse(f"PRINT {opening * 3000} 0 {closing * 3000}")
    assert irlive.run(program).output == ("3000",)


@given(rngs, st.booleans())
def test_lowered_text_is_plain_and_behaves_the_same(rng, nested):
    source = terminating_program(rng, nested=nested)
    text = str(irlive.lower(irlive.parse(source)))
    assert irlive.parse(text).dialect == "spiglet"
    assert not re.search(r"-\d|(?m:^\S+ (RETURN|END))", text)
    assert Evaluator(text.replace("[", "[ ").replace("]", " ]")).run() == Evaluator(source).run()


def test_kanga_cannot_be_lowered():
    with pytest.raises(irlive.IRError, match="Kanga already"):
        irlive.lower(irlive.parse("MOVE t0 1"))


def test_reserved_names_are_changed_and_others_kept():
    source = "MAIN MEM JUMP MEM MEM_1 PRINT CALL ARG ( ) größe NOOP END ARG [0] BEGIN RETURN 1 END"
    program = irlive.lower(irlive.parse(source))
    assert program.procedures == ("MAIN", "ARG_1")
    assert re.findall(r"MEM\w*|größe", str(program)) == ["MEM_2", "MEM_2", "MEM_1", "größe"]
    assert irlive.check(irlive.parse(str(program)), language="spiglet", severity="error") == []


def test_a_temp_that_pgi_has_no_room_for():
    with pytest.warns(UserWarning, match="TEMP 10000"):
        irlive.lower(irlive.load(CASES / "temp-9999.pg"))
