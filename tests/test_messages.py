"""Messages that once said something false, or too little."""

import sys

import pytest

import irlive
from irlive.fuzz.unusual import traits_of
from tests.support.files import CASES, EXAMPLES
from tests.support.passes import ALLOCATOR, built


@pytest.mark.parametrize(
    ("source", "target", "words", "false_words"),
    [
        ("equal-by-chance.spg", "equal-by-chance.kg", "both operands are loaded into v1", "in s2"),
        ("call-result.pg", "call-result.spg", "but line 3 overwrites it", "may destroy"),
        ("inner-call.pg", "inner-call.spg", "of `CALL pick ( 1 )` (", "( 1 ) ( 2 )"),
    ],
)
def test_an_explanation_is_true(cli, source, target, words, false_words):
    text = cli("verify", CASES / "verify" / source, CASES / "verify" / target).out
    assert (words in text, false_words in text) == (True, False)


@pytest.mark.parametrize(
    ("name", "text", "hint"),
    [
        ("a.kg", "MAIN [0][0][0] END f [1]\nNOOP END", "a header has three numbers"),
        ("a.kg", "MAIN [0][0][0] ALOAD s3 (SPILLEDARG 1) END", "a slot with no brackets"),
        ("a.miniRA", "MAIN [0][0][0] BEGIN END", "not part of miniRA"),
    ],
)
def test_hints_say_what_to_write(name, text, hint):
    with pytest.raises(irlive.IRError, match=hint):
        irlive.parse(text, name)


def test_what_a_graded_test_has_is_typical():
    text = "MAIN\nMOVE TEMP 0 CALL f ( )\nEND\nf [0] BEGIN\nMOVE TEMP 1 1\nRETURN TEMP 1 END"
    assert (len(traits_of(text, "microIR")), len(traits_of(text, "spiglet"))) == (0, 2)


def test_the_error_of_a_command_that_cannot_work_comes_first(cli):
    text = cli("test", "--", sys.executable, "-S", "-c", "raise SystemExit('no class P4')").err
    assert text.index("no class P4") < text.index("MAIN")


def test_every_program_is_counted_and_no_time_is_no_limit():
    right = built(ALLOCATOR)
    saves_nothing = built(ALLOCATOR, "if r in homes.values()}", "if False}")
    first = "MAIN PRINT CALL f ( 1 ) END f [1] BEGIN PRINT CALL g ( ) RETURN TEMP 0 END"
    texts = first + " g [0] BEGIN RETURN 2 END", "MAIN PRINT 77 END"

    def allocate(text):
        return right(text.replace("77", "78")) if "77" in text else saves_nothing(text)

    files = [irlive.lower(irlive.parse(text)) for text in texts]
    text = str(irlive.test(allocate, files, shrink_time=0))
    assert ("1 with another failure" in text, "time limit" in text) == (True, False)


def test_a_folder_of_submissions_gets_a_hint(cli, tmp_path):
    (tmp_path / "student").mkdir()
    assert '*"' in cli("verify", EXAMPLES, tmp_path).err


def test_a_small_size_is_not_ignored(cli):
    for seed in range(5):
        assert cli("generate", "--size=8", "--seed", seed).out.count("\n") < 24
    assert "cannot be made so small" in cli("generate", "--size=8", "--shape=compiled").err


def test_lowering_makes_no_temp_that_cannot_be_read():
    with pytest.raises(irlive.IRError, match="over 18 digits"):
        irlive.lower(irlive.parse(f"PRINT PLUS TEMP {10**18 - 1} PLUS 1 1"))


@pytest.mark.parametrize("piece", ["=", "-", "in "])
def test_a_very_long_line_in_a_table(piece):
    """It would take minutes if the time grew with the square of the line."""
    table = f"0: in=[] out=[1]\n1: in=[1] out=[]\n{piece * (100_000 // len(piece))}."
    assert irlive.diff(irlive.parse("MOVE TEMP 1 1 PRINT TEMP 1"), table).equal
