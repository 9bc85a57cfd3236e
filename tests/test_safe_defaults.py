"""With no flags, `verify`, `test` and the API give no false pass and no false failure."""

import dataclasses
import pickle
import re
import shutil
import sys

import pytest

import irlive
from irlive import Procedure, Statement
from tests.support.files import CASES, EXAMPLES

SUM = EXAMPLES / "sum.spg"
NOT_KANGA = {"spiglet": SUM.read_text(), "piglet": "MAIN PRINT PLUS 50 5 END"}


@pytest.mark.parametrize("source", [SUM.read_text(), "MOVE TEMP 1 -5 PRINT 55"])
@pytest.mark.parametrize("dialect", NOT_KANGA)
@pytest.mark.parametrize(("name", "language"), [("a.kg", None), ("A.MINIRA", None), ("a", "kanga")])
def test_what_is_asked_to_be_kanga_must_be(source, dialect, name, language):
    target = irlive.parse(NOT_KANGA[dialect], name)
    verdict = irlive.verify(irlive.parse(source), target, language=language)
    assert (verdict.verdict, verdict.grader) == ("wrong", "refuses")


def test_a_lowering_pass_must_lower_whatever_grammar_the_source_has():
    text = "PRINT PLUS -1 PLUS 2 3"
    assert irlive.verify(irlive.parse(text), irlive.parse(text, "a.spg")).verdict == "wrong"


@pytest.mark.parametrize(("name", "row"), [("sum.kg", ",wrong,refuses,"), ("sum.spg", ",missing,")])
def test_a_submission_that_copies_its_source_gets_no_marks(cli, tmp_path, name, row):
    for path in (tmp_path / "tests" / "sum.spg", tmp_path / "student" / name):
        path.parent.mkdir()
        shutil.copy(SUM, path)
    result = cli("verify", tmp_path / "tests", tmp_path / "student", "-fcsv")
    assert (result.status, row in result.out) == (1, True)


def allocated(text):
    return irlive.allocate(irlive.parse(text)).kanga


def gives_up(text):
    if irlive.parse(text).dialect == "piglet":
        raise NotImplementedError
    return text


def all_live(text):
    lines = []
    for name, live in irlive.analyze(irlive.parse(text)).items():
        temps = sorted(int(each.var.split()[1]) for each in live.ranges())
        lines += [name, *(f"{row.pos}: in={temps} out={temps}" for row in live)]
    return "\n".join(lines)


def test_a_pass_from_spiglet_to_spiglet_is_not_guessed_to_be_an_optimiser():
    with pytest.raises(irlive.IRError, match=r"--as piglet .* --as spiglet"):
        irlive.test(gives_up, strict=True)


@pytest.mark.parametrize(
    ("function", "to_mend"),
    [
        (lambda text: f"DEBUG: starting\n{allocated(text)}", "text around its Kanga"),
        (all_live, "larger than they need be"),
        (str, "changed no program"),
        (lambda text: " ".join(text.split()), "changed no program"),
    ],
)
def test_a_pass_with_a_doubt_of_its_own_making_may_not_be_handed_in(function, to_mend):
    outcome = irlive.test(function, count=2, language="spiglet", shrink_time=0)
    (problem,) = outcome.to_mend
    assert (outcome.ok, outcome.failure, to_mend in problem) == (False, None, True)
    assert f"To mend: {problem}" in str(outcome)


def test_the_exit_status_says_whether_it_may(cli):
    echo = [sys.executable, "-S", "-c", "import sys; print(sys.stdin.read())"]
    assert cli("test", "--as=spiglet", "--count=1", "--", *echo).status == 1
    assert irlive.test(allocated, count=2).ok


def test_an_allocator_that_echoes_what_it_cannot_do_fails():
    outcome = irlive.test(lambda text: text if len(text) > 300 else allocated(text), shrink_time=0)
    assert outcome.failure.kind == "wrong"


def test_what_the_interpreter_runs_is_only_a_warning():
    program = irlive.load(CASES / "verify" / "less-than.miniRA")
    assert [each.severity for each in irlive.check(program, language="miniRA")] == ["warning"]


def test_an_undefined_label_has_its_own_code():
    source, kanga = (CASES / "verify" / f"lost-label.{end}" for end in ("spg", "kg"))
    assert (
        irlive.verify(irlive.load(source), kanga.read_text()).findings[0].code == "undefined-label"
    )


def test_blocks_are_followed_if_all_are_larger_by_the_same_amount():
    source, kanga = ((CASES / "verify" / f"padded.{end}").read_text() for end in ("spg", "kg"))
    assert irlive.verify(irlive.parse(source), kanga).verdict == "unproved"
    padded = kanga.replace("HALLOCATE 4", "HALLOCATE 8")
    assert irlive.verify(irlive.parse(source), padded).verdict == "proved"


@pytest.mark.parametrize(
    ("command", "other"), [("verify", "sum_mine.kg"), ("diff", "sum_mine.csv")]
)
def test_an_editor_can_read_a_finding(cli, command, other):
    assert re.search(
        r"(?m)^.+:\d+:\d+: error: .* \[[a-z-]+\]$", cli(command, SUM, EXAMPLES / other).out
    )


@pytest.mark.parametrize("name", ["test", "bench", "generate"])
def test_a_commands_name_always_means_the_command(cli, monkeypatch, tmp_path, name):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SUM, name)
    assert f"usage: irlive {name}" in cli(name, "--width=80").err
    assert "MAIN [0]: 8 statements" in cli(f"./{name}").out


CALLING = [
    Statement("MOVE", "a0", (5,)),
    Statement("MOVE", "TEMP 1", (7,)),
    Statement("PRINT", None, ("TEMP 1",)),
    Statement("CALL", None, ("g",)),
    Statement("END"),
]


def test_a_call_reads_each_argument_register_that_may_be_set():
    assert "a0" in irlive.analyze(Procedure("f", 0, CALLING, (0, 0))).interference().neighbours(
        "TEMP 1"
    )
    passing_on = irlive.analyze(Procedure("f", 2, CALLING[1:], (0, 0)))
    assert passing_on.live_in(0) >= {"a0", "a1"}


@pytest.mark.parametrize("name", ["MAIN", "f"])
@pytest.mark.parametrize("first", [CALLING[0], Statement("MOVE", "TEMP 1", ("a0",))])
def test_a_register_needs_a_frame(name, first):
    last = Statement("END") if name == "MAIN" else Statement("RETURN", None, (0,))
    with pytest.raises(irlive.IRError, match="give it a frame"):
        irlive.analyze(Procedure(name, 0, [first, last]))


def test_results_are_frozen_dataclasses_with_every_attribute_and_no_other():
    program = irlive.load(EXAMPLES / "squares.spg")
    live = irlive.analyze(program)["MAIN"]
    comparison = irlive.diff(irlive.load(SUM), EXAMPLES / "sum_mine.csv")
    verdict = irlive.verify(irlive.load(SUM), irlive.load(EXAMPLES / "sum_mine.kg"))
    for result, names in [
        (live.ranges()[0], "var interval segments crosses_call defs uses weight"),
        (live.blocks()[0], "index positions succ pred loop_depth defs uses live_in live_out"),
        (live.interference(), "nodes edges moves"),
        (live.why(3, "TEMP 1"), "live path writes"),
        (irlive.check(program)[0], "code severity procedure pos line column var message"),
        (comparison.differences[0], "kind procedure pos line side var inherited reason"),
        (verdict.findings[0], "code line source_line var location message column"),
        (irlive.analyze_blocks("B\n+ a b c")["B"], "name gen kill facts_in facts_out"),
    ]:
        assert list(dataclasses.asdict(result)) == names.split()
        assert re.findall(r"(?:\(|, )(\w+)=", repr(result)) == names.split()
        assert pickle.loads(pickle.dumps(result)) == dataclasses.replace(result) == result
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(result, names.split()[-1], None)
    assert dataclasses.replace(irlive.check(program)[0], line=1).severity == "note"
    assert dataclasses.replace(comparison, notes=("x",)).causes == comparison.causes


def test_a_variable_is_spelt_in_the_same_ways_in_every_method():
    graph = irlive.analyze(irlive.load(SUM))["MAIN"].interference()
    assert graph.neighbours(3) == graph.neighbours("t3") == {"TEMP 1", "TEMP 2"}
    for absent in (99, "no temp"):
        with pytest.raises(KeyError):
            graph.neighbours(absent)


def test_replacing_a_statement_with_many_labels_compares_each_once():
    class Label(str):
        comparisons = 0
        __hash__ = str.__hash__

        def __eq__(self, other):
            Label.comparisons += 1
            return str.__eq__(self, other)

    noop = Statement("NOOP", labels=tuple(Label(f"L{n}") for n in range(500)))
    replaced = Procedure("MAIN", 0, [noop, Statement("END")]).replaced({0: [noop]})
    assert (len(replaced[0].labels), Label.comparisons < 1000) == (500, True)
