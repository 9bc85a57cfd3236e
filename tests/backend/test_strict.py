import pytest

import irlive
from tests.support.files import CASES, CORPUS, each_corpus_entry

BLOCK = "MOVE TEMP 1 HALLOCATE 8\n"
RECURSION = """MAIN PRINT CALL f ( {} ) END
    f [1] BEGIN CJUMP LT 1 TEMP 0 L MOVE TEMP 0 CALL f ( MINUS TEMP 0 1 ) L RETURN TEMP 0 END"""


def run(source, **options):
    return irlive.run(irlive.parse(source), **options)


@pytest.mark.parametrize(
    ("case", "line", "words"),
    [
        ("ne-addresses.microIR", 1, "NE is applied to an address"),
        ("halloc-5.spg", 1, "size 5 is not a multiple of 4"),
        ("depth-60.spg", 3, "limit of 50"),
        ("past-block.kg", 4, "outside the block of 4 bytes from line 2"),
        ("branch-on-address.kg", 3, "cannot branch on an address"),
        ("third-number.kg", 3, "third number"),
    ],
)
def test_cases(case, line, words):
    program = irlive.load(CASES / case)
    assert irlive.run(program).fault is None
    fault = irlive.run(program, strict=True).fault
    assert (fault.line, words in fault.message) == (line, True)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (BLOCK + "PRINT TEMP 1", "cannot print an address"),
        (BLOCK + "PRINT HALLOCATE MINUS TEMP 1 TEMP 1", "MINUS is applied"),
        (BLOCK + "MOVE TEMP 2 MINUS 4 TEMP 1", "MINUS is applied"),
        (BLOCK + "MOVE TEMP 2 PLUS TEMP 1 12", "offset 12 is outside"),
        (BLOCK + "MOVE TEMP 2 MINUS TEMP 1 4", "offset -4 is outside"),
        (BLOCK + "MOVE TEMP 2 PLUS 2 TEMP 1", "offset 2 is not a multiple"),
        (BLOCK + "HLOAD TEMP 2 268435456 0", "expected a block's address"),
        (BLOCK + "MOVE TEMP 2 gone", "no procedure is named 'gone'"),
        ("MAIN\nPRINT f END f [0] BEGIN RETURN 0 END", "cannot print"),
        ("MAIN\nPRINT CALL f ( 1 2 3 4 5 ) END f [0] BEGIN RETURN 0 END", "is given 5"),
        ("MOVE a0 1 PRINT 2\nPRINT a0", "system call"),
        ("MOVE v1 1 MOVE t0 HALLOCATE 4\nPRINT v1", "system call"),
        ("MAIN [0][0][5] PASSARG 1 t0\nCALL f END f [5][0][0] END", "frame of 0 slots"),
        ("MAIN [0][0][5] PASSARG 1 t0\nCALL f END f [0][1][0] END", "takes 0 arguments"),
        ("MAIN [0][0][0] CALL f END f [0][1000000][0]\nEND", "999,999 slots"),
        (
            "MOVE t0 HALLOCATE 8 MOVE t0 PLUS t0 4 MOVE t0 MINUS t0 4\nHSTORE t0 0 t0",
            "another word",
        ),
        (
            "MOVE TEMP 1 0 L CJUMP LT TEMP 1 6000 M\nPRINT 123456789\n"
            "MOVE TEMP 1 PLUS TEMP 1 1 JUMP L M NOOP",
            "50,000",
        ),
    ],
)
def test_only_a_strict_run_refuses(source, words):
    assert run(source).fault is None
    fault = run(source, strict=True).fault
    assert (fault.line, words in str(fault)) == (2, True)


def test_the_limits_are_exactly_the_interpreters():
    assert run(RECURSION.format(50), strict=True).fault is None
    assert run(RECURSION.format(51), strict=True).fault
    assert run("L JUMP L", strict=True).executed == 1_000_001
    assert run(BLOCK + "MOVE TEMP 2 PLUS TEMP 1 8", strict=True).fault is None


def test_a_source_that_needs_padding_runs_with_a_warning():
    with pytest.warns(UserWarning, match=":8:1: this takes an address back"):
        assert irlive.run(irlive.load(CASES / "minus-copy.spg"), strict=True).output == ("7",)


def test_saving_a_destroyed_register_is_harmless():
    source = (
        "MAIN [0][1][0] CALL f ASTORE SPILLEDARG 0 t0 ALOAD t0 SPILLEDARG 0 {} END f [0][0][0] END"
    )
    assert run(source.format("NOOP"), strict=True).fault is None
    assert "destroyed t0" in run(source.format("PRINT t0"), strict=True).fault.hint


@each_corpus_entry(lambda entry: entry["dialect"] == "kanga")
def test_the_courses_own_kanga(entry):
    result = irlive.run(irlive.load(CORPUS / entry["file"]), strict=True)
    assert (list(result.output), result.fault) == (entry["prints"], None)


@pytest.mark.parametrize(
    ("source", "origins"),
    [
        (
            BLOCK + "HSTORE TEMP 1 0 0\nHLOAD TEMP 2 TEMP 1 0\nHLOAD TEMP 3 TEMP 2 4",
            ["last written at line 3", "the 0 at line 2"],
        ),
        ("MOVE TEMP 1 0\nHLOAD TEMP 2 PLUS TEMP 1 8 0", ["the 0 at line 1"]),
        (
            BLOCK + "HLOAD TEMP 2 TEMP 1 0\nMOVE TEMP 3 TEMP 2\nPRINT TEMP 3",
            ["line 2 loaded a heap word"],
        ),
        (
            "MAIN\nPRINT CALL f ( TEMP 7 ) END\nf [1] BEGIN RETURN PLUS TEMP 0 1 END",
            ["argument of the call at line 2", "TEMP 7 had not been set"],
        ),
        ("PRINT TEMP 1", ["TEMP 1 was never set"]),
        ((CASES / "wrong-slot.kg").read_text(), ["s0 was last written at line 11"]),
        ((CASES / "unaligned.spg").read_text(), ["the offset 1"]),
    ],
)
def test_faults_say_where_the_value_came_from(source, origins):
    fault = str(run(source).fault)
    assert [origin for origin in origins if origin not in fault] == []
