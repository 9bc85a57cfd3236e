import csv
import json
import shutil

import pytest

import irlive
from irlive.base import limits
from tests.checkers.verify.test_soundness import findings_of
from tests.support.files import CORPUS, EXAMPLES, FIELD, needs_corpus, needs_field

COUNT = EXAMPLES / "count.spg", EXAMPLES / "count.kg"


def verify(source, kanga, frame="[2] [2] [6]"):
    """Of a procedure that is never called, so that only the proof speaks."""
    source = f"MAIN END f [2] BEGIN\n{source} END g [5] BEGIN RETURN 0 END"
    kanga = f"MAIN [0][0][0] END f {frame}\n{kanga} END g [5][1][0] MOVE v0 0 END"
    return irlive.verify(irlive.parse(source, "a.spg"), irlive.parse(kanga, "a.kg"))


@pytest.mark.parametrize(
    ("source", "right", "wrong"),
    [
        ("RETURN PLUS TEMP 0 TEMP 1", "MOVE v0 PLUS a1 a0", "MOVE v0 PLUS a1 a1"),
        ("RETURN MINUS TEMP 0 TEMP 1", "MOVE v0 MINUS a0 a1", "MOVE v0 MINUS a1 a0"),
        ("RETURN TIMES 6 7", "MOVE v0 42", "MOVE v0 41"),
        ("HLOAD TEMP 2 TEMP 0 0 RETURN 0", "MOVE v0 0", "HLOAD t0 a1 0 MOVE v0 0"),
        (
            "HLOAD TEMP 2 TEMP 0 0 HSTORE TEMP 1 0 TEMP 1 RETURN TEMP 2",
            "HLOAD v0 a0 0 HSTORE a1 0 a1",
            "HSTORE a1 0 a1 HLOAD v0 a0 0",
        ),
        ("RETURN HALLOCATE 8", "MOVE v0 HALLOCATE 12", "MOVE v0 HALLOCATE 4"),
        (
            "RETURN HALLOCATE 8",
            "MOVE v0 HALLOCATE 12 MOVE v0 PLUS v0 4",
            "MOVE v0 HALLOCATE 8 MOVE v0 PLUS v0 4",
        ),
        (
            "RETURN HALLOCATE TEMP 0",
            "MOVE t0 HALLOCATE a0 MOVE v0 HALLOCATE a0",
            "MOVE t0 HALLOCATE a1 MOVE v0 HALLOCATE a0",
        ),
        ("MOVE TEMP 2 HALLOCATE 4 RETURN 0", "MOVE v0 0", "MOVE v0 HALLOCATE 4"),
        (
            "CJUMP TEMP 0 L MOVE TEMP 2 TEMP 1 L RETURN TEMP 2",
            "CJUMP a0 M MOVE t3 a1 M MOVE v0 t3",
            "CJUMP a0 M MOVE t3 a0 M MOVE v0 t3",
        ),
        ("CJUMP 0 L PRINT 1 L RETURN 0", "MOVE v0 0", "PRINT 1 MOVE v0 0"),
        ("CJUMP TEMP 0 L MOVE TEMP 2 1 L RETURN 0", "MOVE v0 0", "CJUMP a0 L MOVE v0 0 L NOOP"),
        ("RETURN HALLOCATE 8", "MOVE v0 HALLOCATE 72", "MOVE v0 HALLOCATE 76"),
        ("RETURN TEMP 0", "MOVE v0 a0", "MOVE v0 TIMES a0 1"),
        (
            "RETURN PLUS PLUS TEMP 0 4 4",
            "MOVE v0 PLUS a0 8",
            "MOVE v0 PLUS a0 12 MOVE v0 MINUS v0 4",
        ),
        ("L CJUMP TEMP 0 L RETURN 0", "L CJUMP a0 L MOVE v0 0", "MOVE v0 0"),
        (
            "L MOVE TEMP 0 PLUS TEMP 0 TEMP 1 MOVE TEMP 1 TIMES TEMP 0 TEMP 1 "
            "CJUMP TEMP 1 L RETURN 0",
            "L MOVE a0 PLUS a1 a0 MOVE a1 TIMES a1 a0 CJUMP a1 L MOVE v0 0",
            "L MOVE a0 PLUS a1 a0 MOVE a1 TIMES a1 a1 CJUMP a1 L MOVE v0 0",
        ),
        ("L JUMP L RETURN 0", "L JUMP M M JUMP L", "NOOP"),
        ("RETURN TEMP 0", "MOVE t0 s0 MOVE s0 a0 MOVE v0 s0 MOVE s0 t0", "MOVE s0 a0 MOVE v0 s0"),
        (
            "RETURN CALL g ( TEMP 0 TEMP 1 TEMP 2 TEMP 3 TEMP 1 )",
            "PASSARG 1 a1 CALL g",
            "PASSARG 1 a1 PASSARG 2 a1 CALL g",
        ),
        (
            "MOVE TEMP 2 CALL g ( ) RETURN TEMP 0",
            "ASTORE SPILLEDARG 1 a0 CALL g ALOAD v0 SPILLEDARG 1",
            "ASTORE SPILLEDARG 2 a0 CALL g ALOAD v0 SPILLEDARG 2",
        ),
    ],
)
def test_liberties_and_near_misses(source, right, wrong):
    assert verify(source, right).verdict == "proved"
    assert verify(source, wrong).verdict == "unproved"


@pytest.mark.parametrize(
    "statement", ["CJUMP TEMP 5 L L NOOP", "PRINT TEMP 5", "HLOAD TEMP 2 TEMP 5 0"]
)
def test_nothing_is_proved_by_default(statement):
    kanga = statement.replace("TEMP 5", "t0").replace("TEMP 2", "t1")
    (finding,) = verify(f"{statement} RETURN 0", f"{kanga} MOVE v0 0").findings
    assert (finding.code, finding.var) == ("unset-source", "TEMP 5")


@pytest.mark.parametrize(
    ("target", "verdict"),
    [
        ("CJUMP TEMP 0 L PRINT 5 L MOVE TEMP 9 PLUS TEMP 1 5 RETURN TEMP 9", "proved"),
        ("CJUMP TEMP 0 L PRINT 5 L MOVE TEMP 9 PLUS TEMP 0 5 RETURN TEMP 9", "unproved"),
        ("CJUMP TEMP 0 L PRINT 5 L NOOP RETURN PLUS TEMP 1 5", "wrong"),
    ],
)
def test_spiglet_as_the_target(target, verdict):
    source = "MOVE TEMP 2 5 MOVE TEMP 3 TEMP 1 CJUMP TEMP 0 M PRINT TEMP 2 "
    source += "M NOOP RETURN PLUS TEMP 3 TEMP 2"
    pair = (irlive.parse(f"MAIN END f [2] BEGIN {body} END") for body in (source, target))
    assert irlive.verify(*pair).verdict == verdict


def test_every_argument_by_passarg():
    source = irlive.parse(
        "MAIN PRINT CALL f ( 3 4 ) END f [2] BEGIN RETURN MINUS TEMP 0 TEMP 1 END"
    )
    text = """MAIN [0][0][2] MOVE t0 3 PASSARG 1 t0 MOVE t0 4 PASSARG 2 t0 CALL f PRINT v0 END
        f [2][2][0] ALOAD t0 SPILLEDARG 0 ALOAD t1 SPILLEDARG 1 MOVE v0 MINUS t0 t1 END"""
    verdict = irlive.verify(source, irlive.parse(text))
    assert (verdict.verdict, verdict.grader) == ("wrong", "passes")
    assert [each.code for each in verdict.findings] == ["argument-passing"]
    assert irlive.verify(source, irlive.parse(text), lenient=True).verdict == "proved"
    broken = irlive.parse(text.replace("t0 t1 END", "t1 t1 END"))
    assert [each.code for each in irlive.verify(source, broken).findings] == [
        "wrong-value",
        "argument-passing",
    ]


def test_procedures_may_be_renamed_and_reordered():
    source = "MAIN PRINT CALL f ( ) PRINT CALL g ( ) END"
    source += " f [0] BEGIN RETURN 1 END g [0] BEGIN RETURN 2 END"
    kanga = "MAIN [0][0][0] CALL y PRINT v0 CALL x PRINT v0 END"
    kanga += " x [0][0][0] MOVE v0 2 END y [0][0][0] MOVE v0 1 END"
    verdict = irlive.verify(irlive.parse(source), irlive.parse(kanga))
    assert verdict.verdict == "proved"
    assert [each.kanga_name for each in verdict.procedures] == ["MAIN", "y", "x"]


def test_a_finding_teaches(cli):
    result = cli("verify", *COUNT, "--format", "json")
    document = json.loads(result.out)
    assert (result.status, document["verdict"]) == (1, "wrong")
    assert "the source prints 4" in document["witness"]
    (finding,) = document["procedures"][0]["findings"]
    message = finding.pop("message")
    assert finding == {
        "code": "wrong-value",
        "line": 5,
        "column": 9,
        "source_line": 5,
        "var": "TEMP 2",
        "location": "t1",
    }
    for words in (
        "puts TEMP 4",
        "line 8 overwrites",
        "leads back",
        "is live because",
        "different locations",
    ):
        assert words in message


def test_a_wrong_constant_is_traced_to_the_operand_that_made_it():
    kanga = "MOVE v1 3\nMOVE v1 2\nMOVE t0 TIMES v1 v1\nMOVE v0 t0"
    (finding,) = findings_of(
        verify("MOVE TEMP 2 3 MOVE TEMP 3 2 RETURN TIMES TEMP 2 TEMP 3", kanga)
    )
    assert (finding.line, finding.var, "line 3" in finding.message) == (4, "TEMP 2", True)


def test_a_value_kept_across_a_system_call_is_proved_with_a_warning():
    verdict = verify("PRINT 1 RETURN TEMP 0", "PRINT 1 MOVE v0 a0")
    assert verdict.verdict == "proved"
    assert [each.code for each in verdict.procedures[1].warnings] == ["system-call"]


def test_witnesses():
    def judge(source, kanga):
        return irlive.verify(irlive.parse(source), irlive.parse(f"MAIN [0][0][0] {kanga} END"))

    assert "has not stopped" in judge("NOOP", "L JUMP L").witness
    assert "faults at line 1" in judge("NOOP", "PRINT t0").witness
    assert "the source prints ERROR" in judge("PRINT DIV 1 0", "PRINT 2").witness
    other = judge("HSTORE HALLOCATE 4 0 5", "MOVE t0 HALLOCATE 4 HSTORE t0 0 t0")
    assert (other.verdict, "stores 5" in other.first_difference) == ("unproved", True)


def test_past_its_bound_the_proof_gives_up_and_says_so(monkeypatch):
    monkeypatch.setattr(limits, "PROOF_WORK", 5)
    monkeypatch.setattr(limits, "PROOF_WORK_A_STATEMENT", 0)
    source = irlive.load(COUNT[0])
    verdict = irlive.verify(source, irlive.parse(irlive.allocate(source).kanga))
    assert (verdict.verdict, [each.code for each in findings_of(verdict)]) == (
        "unproved",
        ["gave-up"],
    )


def test_standard_input_proc_and_swapped_files(cli):
    squares = EXAMPLES / "squares.spg"
    kanga = cli("allocate", squares).out
    assert cli("verify", squares, "-", stdin=kanga).status == 0
    broken = kanga.replace("PRINT", "PRINT 1 PRINT")
    assert cli("verify", squares, "-", stdin=broken).status == 1
    assert cli("verify", squares, "-", "--proc", "square", stdin=broken).status == 0
    swapped = cli("verify", *COUNT[::-1])
    assert (swapped.status, "source comes first" in swapped.err) == (2, True)


def test_two_folders(cli, tmp_path):
    for name in "abcde":
        shutil.copy(COUNT[0], tmp_path / f"{name}.spg")
    (out := tmp_path / "out").mkdir()
    (out / "a.miniRA").write_text(cli("allocate", COUNT[0]).out)
    (out / "b.kg").write_text("")
    (out / "c.kg").write_text("Exception in thread")
    shutil.copy(COUNT[1], out / "e.kg")
    result = cli("verify", tmp_path, out)
    *lines, totals = result.out.splitlines()
    verdicts = ["proved", "unreadable", "unreadable", "missing", "wrong"]
    assert (result.status, [line.split()[0] for line in lines]) == (1, verdicts)
    assert totals == "5 pairs: 1 proved, 0 unproved, 1 wrong, 2 unreadable, 1 missing"
    documents = cli("verify", tmp_path, out, "-f", "json").out.splitlines()
    assert [json.loads(each)["verdict"] for each in documents] == verdicts


def test_many_submissions(cli, tmp_path, monkeypatch):
    for folder in ("tests", "ann", "=bob"):
        (tmp_path / folder).mkdir()
    for name in "ab":
        shutil.copy(COUNT[0], tmp_path / "tests" / f"{name}.spg")
        (tmp_path / "ann" / f"{name}.kg").write_text(cli("allocate", COUNT[0]).out)
    shutil.copy(COUNT[1], tmp_path / "=bob" / "a.kg")
    shutil.copy(COUNT[0], tmp_path / "=bob" / "b.spg")
    monkeypatch.chdir(tmp_path)
    result = cli("verify", "tests", "ann", "=bob")
    assert (result.status, [line.split() for line in result.out.splitlines()]) == (
        1,
        [
            ["submission", "proved", "unproved", "wrong", "unreadable", "missing", "passes"],
            ["ann", "2", "0", "0", "0", "0", "2"],
            ["=bob", "0", "0", "1", "0", "1", "0"],
        ],
    )
    rows = csv.DictReader(cli("verify", "tests", "ann", "=b*", "-f", "csv").out.splitlines())
    assert [(row["submission"], row["verdict"], row["grader"]) for row in rows] == [
        *[("ann", "proved", "passes")] * 2,
        ("'=bob", "wrong", "differs"),
        ("'=bob", "missing", ""),
    ]


@needs_field
@pytest.mark.parametrize("name", ["callee-saves-all", "caller-saves-all"])
def test_a_convention_of_its_own(cli, name):
    pair = [FIELD / "pairs" / f"{name}.{end}" for end in ("spg", "kg")]
    lines = cli("verify", *pair).out.splitlines()
    assert (len(lines) <= 15, "the output is right" in lines[-1]) == (True, True)
    assert len(cli("verify", *pair, "--all").out.splitlines()) > len(lines)
    assert cli("verify", *pair, "--lenient").status == 0


@needs_field
def test_a_lost_value_comes_before_any_breach():
    pair = (irlive.load(FIELD / "pairs" / f"buried.{end}") for end in ("spg", "kg"))
    lost, breach = irlive.verify(*pair).findings
    assert (lost.var, "unread write" in lost.message) == ("TEMP 96", True)
    assert "the caller's s0" in breach.message


@needs_corpus
def test_the_courses_lowering():
    pairs = [(path, path.with_suffix(".spg")) for path in CORPUS.glob("*/*.pg")]
    pairs += [(path, path.with_suffix(".microIR")) for path in CORPUS.glob("*/*.miniIR")]
    verdicts = [
        irlive.verify(*map(irlive.load, pair)).verdict for pair in pairs if pair[1].exists()
    ]
    assert (verdicts.count("proved"), verdicts.count("wrong")) == (15, 0)


@needs_field
@pytest.mark.parametrize(
    ("name", "expected", "first"),
    [
        *((name, "proved", None) for name in ("plain-spills", "plain-arguments", "plain-loops")),
        ("spare-blocks", "proved", None),
        ("larger-blocks", "proved", None),
        ("other-front-end", "unproved", (5, None)),
        ("restores-wrong-slot", "wrong", (274, "SPILLEDARG 0")),
        ("t-across-call", "wrong", (651, "t0")),
        ("loses-result", "wrong", (39, "v1")),
        ("wrong-print", "wrong", (175, "v1")),
        ("wrong-argument", "wrong", (198, "SPILLEDARG 8")),
        ("bad-frame", "wrong", (677, "SPILLEDARG 85")),
    ],
)
def test_students_pairs(name, expected, first):
    verdict = irlive.verify(
        *(irlive.load(FIELD / "pairs" / f"{name}.{end}") for end in ("spg", "kg"))
    )
    assert verdict.verdict == expected
    assert next(((each.line, each.location) for each in findings_of(verdict)), None) == first


@needs_corpus
def test_the_courses_own_pairs(cli):
    assert "6 proved, 2 unproved, 0 wrong" in cli("verify", CORPUS / "ucla", CORPUS / "ucla").out
    assert "8 proved, 1 unproved, 0 wrong" in cli("verify", CORPUS / "iitm", CORPUS / "iitm").out
    for name in ("BinaryTree", "TreeVisitor"):
        verdict = irlive.verify(
            *(irlive.load(CORPUS / "ucla" / f"{name}.{end}") for end in ("spg", "kg"))
        )
        assert [each.location for each in findings_of(verdict)] == ["SPILLEDARG 9"]
