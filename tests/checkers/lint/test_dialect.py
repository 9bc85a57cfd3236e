import pytest
from hypothesis import given

import irlive
from tests.support.files import CASES
from tests.support.programs import rngs, terminating_program

F = "f [0] BEGIN RETURN 0 END"


def refused(source, language):
    findings = irlive.check(irlive.parse(source), language=language)
    return [each for each in findings if each.code == "not-in-dialect"]


@pytest.mark.parametrize(
    ("source", "language", "column", "words", "accepted_by"),
    [
        ("NOOP", "piglet", 1, "MAIN and END", None),
        (F, "spiglet", 1, "starts with MAIN", None),
        (F + " MAIN END", "spiglet", 1, "starts with MAIN", None),
        ("MAIN MOVE t0 1 END", "kanga", 1, "three numbers", None),
        ("MAIN PRINT HALLOC 4 END", "piglet", 12, "HALLOCATE", None),
        ("MAIN MOVE TEMP 1 CALL f END " + F, "piglet", 18, "parentheses", None),
        ("MAIN A B NOOP END", "spiglet", 6, "'A'", None),
        ("MAIN PRINT BEGIN A RETURN 1 END END", "piglet", 18, "'A'", None),
        ("MAIN PRINT 007 END", "spiglet", 12, "leading 0", None),
        ("MAIN PRINT 2147483648 END", "spiglet", 12, "above", None),
        ("MAIN END // done", "spiglet", 10, "line break", None),
        ("MAIN\xa0END", "spiglet", 5, "white space", None),
        (b"\xef\xbb\xbfMAIN END", "spiglet", 1, "byte-order mark", None),
        ("MAIN 한 NOOP END", "spiglet", 6, "U+D55C", None),
        ("MAIN PRINT LE 1 2 END", "piglet", 12, "no LE", "miniIR"),
        ("MAIN PRINT LT 1 2 END", "miniIR", 12, "no LT", "piglet"),
        ("MAIN NOT NOOP END", "microIR", 6, "reserves", "miniIR"),
        ("MAIN PRINT PLUS TEMP 1 2 END", "spiglet", 12, "needs a temp", "piglet"),
        ("MAIN PRINT BEGIN RETURN 1 END END", "microIR", 12, "BEGIN", "miniIR"),
        ("MAIN [0][0][0] BITOR NOOP END", "miniRA", 16, "reserves", "kanga"),
        ("MAIN [0][0][0] // x\nEND // SPILLED\n", "miniRA", 16, "spill note", "kanga"),
        ("MAIN [0][0][0] END", "spiglet", 1, "temps", "kanga"),
        ("MAIN END", "kanga", 1, "registers", "spiglet"),
    ],
)
def test_what_a_grammar_refuses(source, language, column, words, accepted_by):
    (finding,) = refused(source, language)
    assert (finding.column, words in finding.message) == (column, True)
    assert not accepted_by or refused(source, accepted_by) == []


@pytest.mark.parametrize(
    ("case", "language"), [("negative.kg", "kanga"), ("not-microir.spg", "microir")]
)
def test_cases(cli, case, language):
    assert cli("check", CASES / case).status == 0
    result = cli("check", CASES / case, "--as", language)
    assert (result.status, "[not-in-dialect]" in result.out) == (1, True)


@given(rngs)
def test_what_irlive_writes_is_in_the_dialect(rng):
    program = irlive.parse(terminating_program(rng, nested=True).replace("LT ", "LE "))
    assert refused(str(irlive.lower(program)), "microIR") == []
    assert refused(irlive.allocate(program).kanga, "miniRA") == []
