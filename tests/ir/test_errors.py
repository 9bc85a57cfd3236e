import gc
import pickle
import weakref
from contextlib import suppress

import pytest

import irlive
from irlive.base import limits
from irlive.base.source import Source
from irlive.ir.reading.parser import parse_source
from tests.support.files import EXAMPLES


def error_of(source):
    with pytest.raises(irlive.IRError) as caught:
        irlive.parse(source, "a.spg")
    return caught.value


@pytest.mark.parametrize(
    ("source", "place", "words"),
    [
        ("MAIN\n  MOVE 1 2\nEND", (2, 8), "expected a temp (TEMP n), found '1'"),
        ("MAIN\n  MOVE TEMP 1\nEND", (3, 1), "expected an expression"),
        ("MAIN NOOP 5 END", (1, 11), "expected a statement or END, found '5'"),
        ("MAIN END 5", (1, 10), "expected a procedure or the end of the file"),
        ("MAIN\n move TEMP 1 2 END", (2, 7), "write MOVE, not 'move'"),
        ("MAIN move temp 1 2 END", (1, 16), "write MOVE"),
        ("MAIN MOVE temp 1 2 END", (1, 11), "write TEMP"),
        ("MAIN MOVE TEMP 1 plus TEMP 2 3 END", (1, 23), "write PLUS"),
        ("MAIN MOEV TEMP 1 2 END", (1, 11), "did you mean MOVE?"),
        ("MAIN MOVE TEMP 1 GT TEMP 2 3 END", (1, 21), "the operators are"),
        ("MAIN MOVE TEMP1 2 END", (1, 11), "write TEMP 1"),
        ("MAIN MOVETEMP 1 2 END", (1, 15), "space in 'MOVETEMP': MOVE TEMP"),
        ("MAIN MOVE TEMP 1 PLUSTEMP 1 2 END", (1, 27), "PLUS TEMP"),
        ("MAIN L1MOVE TEMP 1 2 END", (1, 13), "L1 MOVE"),
        ("MAIN [0][0][0] MOVEt0 1 END", (1, 23), "MOVE t0"),
        ("MAIN [0][1][0] STORE SPILLEDARG 0 s0 END", (1, 22), "ASTORE?"),
        ("MAIN [0][1][0] LOAD s0 SPILLEDARG 0 END", (1, 21), "ALOAD?"),
        ("MAIN [0][1][0] STORE s1 0 s0 END", (1, 22), "HSTORE or ASTORE?"),
        ("MAIN NOOP\nend\n\n", (2, 4), "write END"),
        ("main NOOP END", (1, 11), "write MAIN"),
        ("NOOP END", (1, 6), "does not start with MAIN"),
        ("MAIN jump L\nL NOOP END", (2, 1), "write JUMP"),
        ("MAIN JUMP lop\nloop NOOP END", (1, 11), "did you mean 'loop'?"),
        ("MAIN JUMP L END f [0] BEGIN L RETURN 0 END", (1, 11), "it is in 'f'"),
        ("MAIN\nL NOOP\nL NOOP END", (3, 1), "first defined at line 2"),
        ("MAIN [0][0][0] L END\nf [0][0][0] L END", (2, 13), "labels are global"),
        ("MAIN END\nf [0] BEGIN RETURN 0 END\nf [0] BEGIN RETURN 0 END", (3, 1), "at line 2"),
        ("MAIN END\nMAIN END", (2, 1), "'MAIN' is defined twice"),
        ("MAIN\n /* oops\nEND", (2, 2), "never closed"),
        ("MAIN END\nf [0]\nBEGIN NOOP\n", (3, 11), "the BEGIN at line 3 is not closed"),
        ("MAIN\nPRINT BEGIN NOOP\nEND", (3, 1), "the BEGIN at line 2 is not closed"),
        ("MAIN NOOP\nf [0] BEGIN RETURN 0 END", (2, 3), "the MAIN at line 1 is not closed"),
        ("MAIN MOVE TEMP 1 1 CALL f ( ) END", (1, 20), "a call is an expression"),
        ("MAIN L: NOOP END", (1, 7), "a label has no colon"),
        ("MAIN PRINT TEMP -1 END", (1, 17), "cannot be negative"),
        ("MAIN a€b NOOP END", (1, 7), "U+20AC"),
        ("MAIN [0][0][0] MOVE TEMP 1 1 END", (1, 21), "not part of Kanga"),
        ("MAIN [0][0][0] MOVE t10 1 END", (1, 21), "the registers are"),
        ("MAIN [0][0][0] PASSARG 0 t0 END", (1, 24), "counts from 1"),
        ("MOVE TEMP 1 1 MOVE t0 1", (1, 20), "belongs to Kanga"),
        ("MAIN\n\x1b[31mNOOP END", (2, 1), "colour codes"),
        ("MAIN NOOP NOOP NOOP NOOP\nE\0N\0D\0", (2, 2), "zero byte"),
        ("/*\nclass A { }\n*/ JUMP lop loop NOOP", (3, 9), "did you mean 'loop'?"),
        ("", (1, 1), "the file is empty"),
        ("// nothing\n", (1, 1), "empty, apart from comments"),
        ("just some words", (1, 1), "reads as a label"),
        (b"\xca\xfe\xba\xbe\0\0\0\x3d\0\x1d\x0a\0\x02\0\x03\x07\0\x04", (1, 5), "binary"),
        ("class A {\n public static void main(String[] a) {} }", (1, 9), "Java source"),
        ("Entry -> B1\nB1\n+ a b c\n", (1, 7), "irlive blocks"),
        ("B1:\n+ a b c\n", (1, 3), "irlive blocks"),
        ("1\n2\na 1\nend\n", (1, 1), "irlive classify"),
        ("PRINT " + "9" * 5000, (1, 7), "limit of 18 digits"),
        ("f [2000000000] BEGIN RETURN 0 END", (1, 4), "limit of 10,000"),
        pytest.param("/*" + " /*" * 300_000, (1, 1), "never closed", id="many open comments"),
        pytest.param("PRINT " + "HALLOCATE " * 300_000, (1, 100_007), "nested", id="too deep"),
    ],
)
def test_errors_name_the_place_and_the_cause(source, place, words):
    error = error_of(source)
    assert (error.path, error.line, error.column) == ("a.spg", *place)
    assert words in str(error)


def test_all_undefined_labels_are_reported_up_to_a_cap():
    few = error_of("JUMP a JUMP b JUMP a CJUMP TEMP 1 c")
    assert [each.column for each in (few, *few.others)] == [6, 13, 35]
    many = error_of(" ".join(f"JUMP L{n}" for n in range(1000)))
    assert len(many.others) == limits.REPORTED_ERRORS
    assert "more errors" in many.others[-1].message


def test_an_ordinary_label_is_not_taken_for_a_misspelt_keyword():
    assert error_of("loop NOOP\nloop NOOP").hint == "it was first defined at line 1"


@pytest.mark.parametrize("statement", ["JUMP", "PRINT CALL f ( TEMP 1", "MOVE TEMP 1"])
def test_an_unfinished_statement_is_not_blamed_on_main(statement):
    assert error_of(f"MAIN {statement} END").hint is None


def test_lines_are_the_same_before_and_after_they_are_indexed():
    for offset, line in enumerate([1, 1, 2, 3, 3, 4]):
        source = Source("a", "a\n\nb\n")
        assert {source.line(offset) for _ in range(10)} == {line}


def test_a_long_line_is_shown_through_a_window():
    text, index = error_of("NOOP " * 5000 + "? " + "NOOP " * 5000).excerpt
    assert len(text) < 120
    assert text[index] == "?"


def test_an_error_survives_pickling():
    error = error_of("MAIN move TEMP 1 2 END")
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_refused_source_is_not_kept_alive():
    source = Source("a", "MAIN JUMP END")
    alive = weakref.ref(source)
    with suppress(irlive.IRError):
        parse_source(source)
    del source
    gc.collect()
    assert alive() is None


@pytest.mark.parametrize("name", ["fibonacci.pg", "squares.spg", "count.kg"])
def test_a_file_that_is_cut_short_anywhere_gives_no_traceback(name):
    text, refused = (EXAMPLES / name).read_text(), 0
    for end in range(len(text)):
        try:
            irlive.parse(text[:end])
        except irlive.IRError as error:
            refused += error.line is not None
    assert refused > len(text) / 2


def test_piglet_that_ends_among_a_calls_arguments():
    text = "MAIN " + "PRINT PLUS 1 PLUS 2 3 " * 20 + "PRINT CALL f ( 1"
    with pytest.raises(irlive.IRError, match="found the end of the file"):
        irlive.parse(text)
