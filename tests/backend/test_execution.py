import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from irlive.base import limits
from tests.support.evaluator import Evaluator
from tests.support.files import CORPUS, each_corpus_entry
from tests.support.programs import rngs, terminating_program


def run(source, **options):
    return irlive.run(irlive.parse(source), **options)


@each_corpus_entry()
def test_corpus(entry):
    result = irlive.run(irlive.load(CORPUS / entry["file"]))
    assert (list(result.output), result.fault) == (entry["prints"], None)
    if entry["dialect"] != "piglet":
        assert result.executed == entry["executed"]


@given(rngs, st.booleans())
def test_agrees_with_a_tree_evaluator(rng, nested):
    source = terminating_program(rng, nested=nested)
    result = run(source)
    assert (result.output, result.fault) == (Evaluator(source).run(), None)


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("PRINT PLUS 2147483647 1", "-2147483648"),
        ("PRINT DIV -7 2 PRINT DIV -2147483648 -1", "-3 -2147483648"),
        ("CJUMP 2 L PRINT 1 L CJUMP 1 M PRINT 2 M NOOP", "2"),
        ("MOVE TEMP 1 HALLOCATE 4 HSTORE TEMP 1 4 1 PRINT 2", "2"),
        ("PRINT 1 ERROR PRINT 2", "1 ERROR"),
        ("MOVE TEMP 1 1 PRINT PLUS TEMP 1 BEGIN MOVE TEMP 1 5 RETURN TEMP 1 END", "6"),
        ("MOVE TEMP 1 TEMP 2 HSTORE HALLOCATE 4 0 TEMP 1 PRINT 3", "3"),
    ],
)
def test_rules(source, printed):
    result = run(source)
    assert (" ".join(result.output), result.fault) == (printed, None)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("NOOP\nPRINT TEMP 1", "TEMP 1 is unset"),
        ("HLOAD TEMP 1 HALLOCATE 4 0\nCJUMP TEMP 1 L L NOOP", "TEMP 1 is unset"),
        ("NOOP\nPRINT DIV 1 0", "division by zero"),
        ("NOOP\nHLOAD TEMP 1 0 0", "outside the heap"),
        ("MOVE TEMP 1 HALLOCATE 8\nHSTORE TEMP 1 12 1", "outside"),
        ("NOOP\nHLOAD TEMP 1 HALLOCATE 8 2", "multiple of 4"),
        ("NOOP\nPRINT HALLOCATE -4", "cannot allocate"),
        ("NOOP\nPRINT HALLOCATE 2000000000", "heap's limit"),
        ("NOOP\nPRINT CALL 5 ( )", "not a procedure's address"),
        ("NOOP\nPRINT CALL f ( )", "no procedure is named 'f'"),
        ("MAIN PRINT CALL f ( ) END f [0] BEGIN\nRETURN CALL f ( ) END", "call depth"),
        ("MAIN [0][1][0]\nALOAD t0 SPILLEDARG 1 END", "outside the frame of 1 slot"),
    ],
)
def test_faults_name_their_line(source, words):
    fault = run(source).fault
    assert fault.line == 2
    assert words in fault.message


@pytest.mark.parametrize(
    ("after_call", "callee", "words", "lenient_output"),
    [
        ("PRINT t0", "NOOP", "t0 is read, but the call at line 1 destroyed it", "1"),
        ("MOVE s1 t0 PRINT s1", "NOOP", "destroyed", "1"),
        ("PRINT s0", "MOVE s0 2", "'f' returns with s0 changed", "2"),
        ("NOOP", "PRINT t0", "t0 is unset", "1"),
    ],
)
def test_the_calling_convention(after_call, callee, words, lenient_output):
    source = f"MAIN [0][0][0] MOVE t0 1 MOVE s0 1 CALL f {after_call} END f [0][0][0] {callee} END"
    assert words in run(source).fault.message
    assert run(source, lenient=True).output == (lenient_output,)


def test_step_limit():
    result = run("L PRINT 1 JUMP L", max_steps=5)
    assert (result.output, result.executed) == (("1",) * 3, 5)
    assert "limit of 5 steps" in result.fault.message
    assert run("NOOP NOOP", max_steps=2).fault is None


def test_deep_recursion_uses_no_python_stack():
    source = """MAIN PRINT CALL f ( 50000 ) END
        f [1] BEGIN CJUMP LT 0 TEMP 0 L
        MOVE TEMP 0 PLUS 1 CALL f ( MINUS TEMP 0 1 ) L RETURN TEMP 0 END"""
    assert run(source).output == ("50000",)


def test_large_frames_are_bounded(monkeypatch):
    monkeypatch.setattr(limits, "RUN_STACK_VALUES", 100)
    fault = run("MAIN PRINT CALL f ( 1 ) END f [1] BEGIN RETURN CALL f ( 1 ) END").fault
    assert "limit of 100 values" in fault.message


def test_no_main():
    with pytest.raises(irlive.IRError, match="no MAIN"):
        run("f [0] BEGIN RETURN 0 END")
