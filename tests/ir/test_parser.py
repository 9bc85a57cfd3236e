from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from tests.support.files import CORPUS, each_corpus_entry
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program


def texts(source, name="MAIN"):
    live = irlive.analyze(irlive.parse(source))[name]
    return [live.text(pos) for pos in range(len(live))]


@each_corpus_entry()
def test_corpus_dialects(entry):
    assert irlive.load(CORPUS / entry["file"]).dialect == entry["dialect"]


@pytest.mark.parametrize(
    ("source", "dialect"),
    [
        ("MAIN END", "spiglet"),
        ("MAIN /* x */ [0][0][0] END", "kanga"),
        ("f [0] [0] [0] END", "kanga"),
        ("MOVE t0 1", "kanga"),
        ("MAIN MOVE t0 1 END", "kanga"),
        ("PRINT v0", "kanga"),
        ("CALL f", "kanga"),
        ("t0 ALOAD MOVE TEMP 1 s0 JUMP t0", "spiglet"),
        ("PRINT t0 PRINT TEMP 1", "spiglet"),
        ("// MAIN [0]\nMOVE TEMP 1 PLUS TEMP 1 1", "spiglet"),
        ("MOVE TEMP 1 PLUS 1 TEMP 1", "piglet"),
        ("PRINT CALL f ( )", "piglet"),
        ("HSTORE TEMP 1 0 5", "piglet"),
        ("PRINT BEGIN RETURN 1 END", "piglet"),
    ],
)
def test_content_decides_the_dialect(source, dialect):
    assert irlive.parse(source).dialect == dialect


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("MOVE TEMP // c\n /* d */ 1 1MOVE TEMP 2 007", ["MOVE TEMP 1 1", "MOVE TEMP 2 7"]),
        ("MOVE TEMP 1 HALLOC 4", ["MOVE TEMP 1 HALLOCATE 4"]),
        (
            "MOVE TEMP 1 CALL f TEMP 2 TEMP 3 L NOOP",
            ["MOVE TEMP 1 CALL f ( TEMP 2 TEMP 3 )", "NOOP"],
        ),
        ("MOVE TEMP 1 CALL TEMP 2", ["MOVE TEMP 1 CALL TEMP 2 ( )"]),
        ("HLOAD TEMP 1 TEMP 2 -4", ["HLOAD TEMP 1 TEMP 2 -4"]),
        ("end main error JUMP main", ["JUMP main"]),
        ("JUMP नमस्ते नमस्ते", ["JUMP नमस्ते"]),
        ("MAIN JUMP $_9 $_9 END", ["JUMP $_9"]),
        ("PRINT TEMP 2000000000", ["PRINT TEMP 2000000000"]),
    ],
)
def test_also_accepted(source, expected):
    assert texts(source) == [*expected, "END"]


def test_procedures_need_no_main_and_labels_are_local():
    source = "f [1] BEGIN JUMP L L RETURN TEMP 0 END g [0] BEGIN L RETURN 1 END"
    assert irlive.parse(source).procedures == ("f", "g")
    assert texts(source, "f") == ["JUMP L", "RETURN TEMP 0"]


@given(rngs, st.booleans())
def test_statements_read_as_written(rng, kanga):
    rows = arbitrary_rows(rng, kanga=kanga)
    assert texts(main_text(rows, kanga=kanga)) == [text for _, text in rows]


@given(rngs, st.sampled_from(["spiglet", "piglet", "kanga"]))
def test_printing_and_parsing_again_gives_the_same_program(rng, dialect):
    def contents(program):
        procedures = program._unit.procedures.values()
        return [(p.name, p.params, p.frame, p.labels, list(p)) for p in procedures]

    if dialect == "kanga":
        program = irlive.parse(main_text(arbitrary_rows(rng, kanga=True), kanga=True))
    else:
        program = irlive.parse(terminating_program(rng, nested=dialect == "piglet"))
    assert contents(irlive.parse(str(program))) == contents(program)


def test_parsing_from_several_threads():
    sources = [f"MAIN {f'PRINT PLUS {n} TEMP {n} ' * 300} END" for n in range(8)]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(texts, sources)) == list(map(texts, sources))
