"""Each file under cases/verify and cases/courses stands for a kind of fault."""

import json
import re

import pytest

import irlive
from tests.support.files import CASES, FIELD, needs_field


def verify(name, **options):
    return irlive.verify(
        *(irlive.load(CASES / "verify" / f"{name}.{end}") for end in ("spg", "kg")), **options
    )


def course_case(name):
    return irlive.load(CASES / "courses" / name)


@pytest.mark.parametrize(
    ("name", "verdict", "grader", "code"),
    [
        ("back-to-start", "wrong", "differs", None),
        ("unset-branch", "wrong", "differs", "different-statement"),
        ("beyond-header", "wrong", "differs", "beyond-header"),
        ("two-labels", "wrong", "refuses", "not-in-dialect"),
        ("negative", "wrong", "refuses", "not-in-dialect"),
        ("label-as-procedure", "wrong", "differs", "name-clash"),
        ("missing-procedure", "wrong", "fails", "unknown-procedure"),
        ("plus-zero", "unproved", "passes", "extra-statement"),
        ("size-wraps", "unproved", "passes", "extra-statement"),
        ("spin", "unproved", None, "different-statement"),
        ("long-run", "wrong", "differs", "wrong-value"),
        ("callee-saves", "wrong", "passes", "wrong-value"),
        ("caller-saves", "wrong", "passes", "wrong-value"),
        ("own-output", "proved", None, None),
        ("dropped-branch", "proved", None, None),
    ],
)
def test_verdicts(name, verdict, grader, code):
    result = verify(name)
    assert (result.verdict, result.grader) == (verdict, grader)
    assert next((each.code for each in result.findings), None) == code
    assert bool(result.witness) == (verdict == "wrong")
    assert grader or result.grader_note


@pytest.mark.parametrize("name", ["back-to-start", "missing-procedure"])
def test_a_cause_in_the_source_is_named(name):
    assert "any plain translation fail" in verify(name).grader_note


@pytest.mark.parametrize("name", ["callee-saves", "caller-saves"])
def test_another_convention(cli, name):
    assert verify(name, lenient=True).verdict == "proved"
    result = cli("verify", *(CASES / "verify" / f"{name}.{end}" for end in ("spg", "kg")))
    assert result.out.splitlines()[-1].startswith("wrong: the output is right")


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("unread-write", "an unread write still needs a register of its own", "both live"),
        ("first-overwrite", "line 8 overwrites it", "line 14"),
        ("dropped-statement", "dropped-statement.spg:6) has no counterpart", "overwrites"),
        ("wrong-register", "line 3 put TEMP 1 in t0, where it still is", "TEMP 1 in t1"),
        ("no-reload", "still in SPILLEDARG 0, and was not reloaded", "unread"),
    ],
)
def test_what_a_finding_says(name, said, unsaid):
    (finding,) = verify(name).findings
    assert (said in finding.message, unsaid in finding.message) == (True, False)


def test_a_procedure_without_a_counterpart(cli):
    pair = [CASES / "verify" / f"no-counterpart.{end}" for end in ("spg", "kg")]
    assert cli("verify", *pair).out.endswith("(1 procedure)\n")
    result = cli("verify", *pair, "--proc", "f")
    assert (result.status, "[missing-procedure]" in result.out) == (1, True)
    assert result.out.endswith("the programs were not run\n")


def test_check_and_strict_know_of_a_name_clash():
    kanga = irlive.load(CASES / "verify" / "label-as-procedure.kg")
    assert "name-clash" in [each.code for each in irlive.check(kanga, severity="error")]
    assert "last of a name counts" in irlive.run(kanga, strict=True).fault.message


def test_an_unset_argument_shifts_the_rest():
    source = course_case("unset-argument.spg")
    with pytest.warns(UserWarning, match="drop it and shift the rest"):
        assert irlive.run(source, strict=True).output == ("7",)
    verdict = irlive.verify(source, irlive.parse(irlive.allocate(source).kanga))
    assert (verdict.grader, "prints 8 and the Kanga 7" in verdict.witness) == ("differs", True)
    assert "shift the rest" in verdict.grader_note


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("21-arguments.spg", "20 arguments"),
        ("backslash-u.spg", "\\u"),
        ("empty-comment.spg", "/**/"),
    ],
)
def test_sources_that_the_course_cannot_run(name, words):
    source = course_case(name)
    (finding,) = irlive.check(source, language="spiglet", severity="error")
    assert words in finding.message
    assert irlive.verify(source, irlive.parse(irlive.allocate(source).kanga)).grader is None


def test_dividing_by_zero_prints_error():
    source = course_case("divide-by-zero.microIR")
    graders = {
        body: irlive.verify(source, irlive.parse(f"MAIN [0][0][0] {body} END")).grader
        for body in ("ERROR", "PRINT 5", "MOVE t0 7 MOVE t0 DIV t0 0 PRINT 5")
    }
    assert list(graders.values()) == ["passes", "differs", "fails"]


def test_the_other_courses_operator_as_a_label():
    with pytest.raises(irlive.IRError, match="one course takes DIV for a label"):
        course_case("label-div.pg")


@pytest.mark.parametrize(
    ("kanga", "verdict", "grader"),
    [
        ("CALL f JUMP L L PRINT 1 END f [0][0][0] MOVE v0 0 END", "proved", "passes"),
        ("CALL f JUMP L L PRINT 1 END f [0][0][0] L MOVE v0 0 END", "wrong", "differs"),
        ("CALL f L PRINT 1 END f [0][0][0] L MOVE v0 0 END", "proved", "passes"),
        ("CALL f JUMP M PRINT 1 END f [0][0][0] MOVE v0 0 END", "wrong", "fails"),
    ],
)
def test_labels_are_judged_as_the_interpreters_read_them(cli, tmp_path, kanga, verdict, grader):
    (source := tmp_path / "a.spg").write_text(
        "MAIN MOVE TEMP 1 CALL f ( ) PRINT 1 END f [0] BEGIN RETURN 0 END"
    )
    document = json.loads(
        cli("verify", source, "-", "-f", "json", stdin=f"MAIN [0][0][0] {kanga}").out
    )
    assert (document["verdict"], document["grader"]) == (verdict, grader)


@pytest.mark.parametrize(
    ("source", "kanga", "language", "verdict", "grader"),
    [
        ("PRINT 1", "MOVE t0 1 MOVE t1 LE t0 1 PRINT 1", None, "proved", "passes"),
        ("PRINT 1", "MOVE t0 1 MOVE t1 LE t0 1 PRINT 1", "spiglet", "wrong", "refuses"),
        ("PRINT LT 0 1", "MOVE t0 1 MOVE t1 LE t0 1 PRINT 1", None, "wrong", "refuses"),
        ("PRINT LE 0 1", "MOVE t0 0 MOVE t1 LT t0 1 PRINT t1", None, "proved", "passes"),
        ("PRINT -1", "PRINT -1", None, "proved", None),
        ("PRINT HALLOCATE 4", "MOVE t0 HALLOCATE 4 PRINT t0", None, "unproved", None),
        ("MOVE TEMP 10000 1 PRINT TEMP 10000", "PRINT 1", None, "proved", None),
        ("MOVE TEMP 10000 1 PRINT TEMP 10000", "PRINT 2", None, "wrong", "differs"),
        ("PRINT 1 PRINT TEMP 1", "PRINT 2", None, "wrong", "differs"),
        ("PRINT 1 PRINT TEMP 1", "PRINT 1 PRINT 2", None, "unproved", None),
        ("CJUMP TEMP 1 L PRINT 1 L NOOP", "CJUMP t0 L PRINT 1 L NOOP", None, "wrong", "fails"),
        ("PRINT BEGIN JUMP L RETURN 1 END L NOOP", "NOOP", None, "unproved", None),
        ("PRINT BEGIN JUMP L RETURN 1 END L NOOP", "PRINT 1", None, "unproved", None),
        ("/**/ PRINT 1 /* */ PRINT 2", "PRINT 2", None, "unproved", None),
        ("/**/ PRINT 1 /* */ PRINT 2", "PRINT 1 PRINT 2", None, "unproved", None),
        ("/**/ /* */ PRINT 2", "PRINT 2", None, "proved", None),
    ],
)
def test_the_grader(source, kanga, language, verdict, grader):
    pair = irlive.parse(f"MAIN {source} END"), irlive.parse(f"MAIN [0][0][0] {kanga} END")
    result = irlive.verify(*pair, language=language)
    assert (result.verdict, result.grader) == (verdict, grader)


def verify_files(source, target):
    return irlive.verify(*(irlive.load(CASES / "verify" / name) for name in (source, target)))


@pytest.mark.parametrize(
    ("source", "target", "verdict", "grader"),
    [
        ("forget.pg", "forget.kept.spg", "wrong", "differs"),
        ("forget.pg", "forget.lost.spg", "proved", "passes"),
        ("untaken.spg", "untaken.large-temp.spg", "proved", "passes"),
        ("uncalled.spg", "uncalled.large-temp.spg", "proved", "passes"),
    ],
)
def test_the_interpreter_is_the_truth(source, target, verdict, grader):
    result = verify_files(source, target)
    assert (result.verdict, result.grader) == (verdict, grader)


def test_a_large_temp_fails_once_it_is_executed():
    files = (CASES / "verify" / name for name in ("uncalled.spg", "uncalled.large-temp.spg"))
    called = (irlive.parse(each.read_text().replace("TEMP 1 0", "TEMP 1 1")) for each in files)
    result = irlive.verify(*called)
    assert (result.grader, "from 10,000 up at line 8" in result.witness) == ("fails", True)


SET = "BEGIN MOVE TEMP 21 {} RETURN 7 END".format
COUNT = "BEGIN L MOVE TEMP 21 PLUS TEMP 21 1 CJUMP LT 3 TEMP 21 L RETURN TEMP 21 END"


@pytest.mark.parametrize(
    ("call", "printed"),  # as pgi.jar prints them
    [
        ("CALL BEGIN MOVE TEMP 21 5 RETURN f END ( TEMP 21 )", [5, 5]),
        (f"BEGIN MOVE TEMP 21 4 RETURN CALL f ( {SET(5)} ) END", [7, 4]),
        (f"PLUS CALL f ( {SET(5)} ) CALL f ( {SET(6)} )", [14, 1]),
        (f"CALL f ( PLUS {SET(5)} PLUS CALL f ( {SET(6)} ) TEMP 21 )", [19, 1]),
        (f"CALL f ( {COUNT} )", [4, 1]),
    ],
)
def test_which_writes_a_call_forgets(call, printed):
    text = f"MAIN MOVE TEMP 21 1 MOVE TEMP 22 {call} PRINT TEMP 22 PRINT TEMP 21 END"
    source = irlive.parse(f"{text} f [1] BEGIN RETURN TEMP 0 END")
    kanga = irlive.parse("MAIN [0][0][0] PRINT {} PRINT {} END".format(*printed))
    assert irlive.verify(source, kanga).grader == "passes"


def test_a_finding_quotes_piglet_as_it_was_written():
    (finding,) = verify_files("operand-order.pg", "operand-order.spg").findings
    assert "`PLUS TEMP 1 BEGIN MOVE TEMP 1 2 RETURN 0 END`" in finding.message
    assert "TEMP 1 is read before the operand that changes it" in finding.message
    assert (finding.var, set(re.findall(r"TEMP \d+", finding.message))) == ("TEMP 1", {"TEMP 1"})


def test_columns_where_a_line_has_several_statements(cli):
    source = CASES / "verify" / "no-reload.spg"
    kanga = source.with_suffix(".kg").read_text().replace("\n", " ")
    column = kanga.index("PRINT") + 1
    assert cli("verify", source, "-", stdin=kanga).out.startswith(
        f"<stdin>:1:{column}: error: v1 should"
    )
    (finding,) = json.loads(cli("verify", source, "-", "-f", "json", stdin=kanga).out)["findings"]
    assert list(finding)[-1] == "column"
    assert finding["column"] == column
    assert f'data-kanga="1:{column}" class="faulty"' in cli("report", source, "-", stdin=kanga).out


@needs_field
def test_both_operands_in_one_register():
    pair = (irlive.load(FIELD / "pairs" / f"wrong-print.{end}") for end in ("spg", "kg"))
    message = irlive.verify(*pair).findings[0].message
    assert ("both operands are loaded into v1" in message, "line 51" in message) == (True, False)
