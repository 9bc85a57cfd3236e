import io
import pickle
import re
from dataclasses import FrozenInstanceError, replace

import pytest
from hypothesis import given

import irlive
from irlive import Procedure, Program, Statement
from tests.support.files import CORPUS, EXAMPLES, each_corpus_entry
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program

END = Statement("END")


def check_round_trip(text):
    program = irlive.parse(text)
    again = Program.of(program[name] for name in program.procedures)
    assert str(again) == str(program)
    lines = re.split(r"\r\n?|\n", text)
    for name in program.procedures:
        live = irlive.analyze(program)[name]
        assert list(irlive.analyze(again)[name]) == list(live)
        assert again[name] == program[name]
        for pos, statement in enumerate(program[name]):
            assert (str(statement), statement.line) == (live.text(pos), live.line(pos))
            written = lines[statement.line - 1][statement.column - 1 :]
            # Lowering's statements start where their expression does.
            assert written.startswith(str(statement).split()[0]) or (
                program.dialect == "piglet" and written[0].strip()
            )


@each_corpus_entry()
def test_every_corpus_file(entry):
    check_round_trip((CORPUS / entry["file"]).read_bytes().decode("utf-8", "surrogateescape"))


@given(rngs)
def test_random_programs(rng):
    check_round_trip(terminating_program(rng, nested=rng.random() < 0.5))
    check_round_trip(main_text(arbitrary_rows(rng, kanga=True), kanga=True))
    check_round_trip("MAIN MOVE t0 1 END")


@pytest.mark.parametrize(
    ("text", "op", "dest", "args"),
    [
        ("MOVE TEMP 5 PLUS TEMP 2 1", "PLUS", "TEMP 5", ("TEMP 2", 1)),
        ("MOVE TEMP 5 CALL f ( TEMP 1 TEMP 1 )", "CALL", "TEMP 5", ("f", "TEMP 1", "TEMP 1")),
        ("MOVE TEMP 5 HALLOCATE 4", "HALLOCATE", "TEMP 5", (4,)),
        ("HSTORE TEMP 1 -4 TEMP 2", "HSTORE", None, ("TEMP 1", -4, "TEMP 2")),
        ("HLOAD TEMP 1 TEMP 2 0", "HLOAD", "TEMP 1", ("TEMP 2", 0)),
        ("L CJUMP TEMP 1 L", "CJUMP", None, ("TEMP 1", "L")),
        ("ASTORE SPILLEDARG 2 t0", "ASTORE", "SPILLEDARG 2", ("t0",)),
        ("PASSARG 1 t0", "PASSARG", None, (1, "t0")),
        ("CALL t0", "CALL", None, ("t0",)),
    ],
)
def test_operands(text, op, dest, args):
    match irlive.parse(text)["MAIN"]:
        case [Statement(found_op, found_dest, found_args), Statement("END")]:
            assert (found_op, found_dest, found_args) == (op, dest, args)
        case other:
            pytest.fail(repr(other))


def test_they_are_values():
    procedure = irlive.load(EXAMPLES / "sum.spg")["MAIN"]
    copy = Procedure("MAIN", 0, list(procedure))
    assert procedure == copy == pickle.loads(pickle.dumps(procedure))
    assert len({procedure, copy}) == 1
    assert (procedure[-1], procedure[7:], Statement("NOOP").line) == (
        END,
        (procedure[7], END),
        None,
    )
    with pytest.raises(FrozenInstanceError):
        procedure[0].op = "NOOP"
    with pytest.raises(IndexError):
        procedure[9]
    with pytest.raises(TypeError, match="labels must be a tuple"):
        Statement("NOOP", labels="L1")


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        (
            [Statement("PLUS", "TEMP 1", (1, 2)), END],
            r"position 0 .*args\[0\] of PLUS must be a variable",
        ),
        ([Statement("MOVE", None, ("TEMP 1", 2)), END], "wrong number of args"),
        ([Statement("MOVE", "TEMP 1", (True,)), END], "not True"),
        ([Statement("PRINT", None, ("5",)), END], "not '5'"),
        ([Statement("ADD"), END], "no op 'ADD'"),
        (
            [Statement("NOOP"), Statement("JUMP", None, ("L",)), END],
            "position 1 .*'L' is not defined",
        ),
        ([Statement("NOOP", labels=("L",)), Statement("END", labels=("L",))], "defined twice"),
        ([Statement("NOOP")], "lacks its exit"),
        ([], "not even its exit"),
        ([END, END], "position 0 .*only the last"),
        ([Statement("PRINT", None, ("f PRINT 1",)), END], "must be a variable, a number or a name"),
        ([Statement("PRINT", None, ("TEMP 1\nERROR",)), END], r"TEMP 1\\nERROR"),
        ([Statement("NOOP", labels=("ERROR",)), END], "cannot be a label"),
        ([Statement("NOOP", labels=("L ERROR",)), END], "cannot be a label"),
        ([Statement("NOOP", labels=("L//",)), END], "cannot be a label"),
        ([Statement("NOOP ERROR"), END], "no op"),
    ],
)
def test_what_is_refused(statements, words):
    with pytest.raises(irlive.IRError, match=words):
        Program.of([Procedure("MAIN", 0, statements)])


def test_bad_procedures():
    main = Procedure("MAIN", 0, [END])
    for procedures, words in [
        ([], "needs a procedure"),
        ([main, main], "can only be the first"),
        ([replace(main, name="f [0] BEGIN RETURN 0 END MAIN")], "cannot be a procedure's name"),
        ([replace(main, name="f")], "must be RETURN"),
        ([replace(main, frame=(0, -1))], "whole numbers"),
        ([replace(main, frame=(0, 0)), replace(main, name="f")], "needs a frame"),
    ]:
        with pytest.raises(irlive.IRError, match=words):
            Program.of(procedures)


@pytest.mark.parametrize("name", ["analyze", "check", "lower", "allocate", "run", "diff", "verify"])
def test_anything_but_a_program_is_named(name):
    program = irlive.parse("NOOP")
    more = {"diff": ["0: []\n"], "verify": [program]}.get(name, [])
    for other in ("NOOP", None) if name == "analyze" else ("NOOP", program["MAIN"], None):
        with pytest.raises(
            TypeError, match=f"must be an irlive.Program, not {type(other).__name__}"
        ):
            getattr(irlive, name)(other, *more)
    with pytest.raises(TypeError, match=r"kanga must be .* use irlive.parse\(text\)"):
        irlive.verify(program, "out/sum.kg")


def test_a_table_in_memory():
    program, path = irlive.load(EXAMPLES / "sum.spg"), EXAMPLES / "sum_mine.csv"
    text, expected = path.read_text(), irlive.diff(program, path)
    for table in (text, text.encode(), io.StringIO(text), str(path)):
        assert irlive.diff(program, table) == expected
    with pytest.raises(irlive.IRError, match="cannot read"):
        irlive.diff(program, "absent.csv")
