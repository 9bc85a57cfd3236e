import re
from itertools import product
from statistics import geometric_mean
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irlive
from benchmarks.code_quality import executed_ratios
from irlive.backend.regalloc.emit import sequence_moves
from tests.support.effort import scaled
from tests.support.evaluator import Evaluator
from tests.support.files import CASES, CORPUS, each_corpus_entry, needs_corpus
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*its address becomes 0", "ignore:.*kgi.jar ignores"
)
ID = " id [1] BEGIN RETURN TEMP 0 END"


def allocate(source, **options):
    return irlive.allocate(irlive.parse(source), **options)


def run_allocated(program, strict=True, **options):
    result = irlive.run(irlive.parse(irlive.allocate(program, **options).kanga), strict=strict)
    assert result.fault is None
    return result


def assert_fit_for_the_courses_tools(kanga):
    assert kanga.isascii()
    assert kanga.startswith("MAIN [0]")
    assert not re.search(r"-\d|\b(?:at|zero|sp|ra)\b|(?m:^\S+ END)", kanga)
    for slots, most, body in re.findall(r"(?s)\] \[(\d+)\] \[(\d+)\](.*?)END", kanga):
        assert all(int(k) < int(slots) for k in re.findall(r"SPILLEDARG (\d+)", body))
        assert all(int(k) + 4 <= int(most) for k in re.findall(r"PASSARG (\d+)", body))


@each_corpus_entry(lambda entry: entry["dialect"] != "kanga")
@pytest.mark.parametrize("registers", [None, 2])
def test_corpus(entry, registers):
    program = irlive.load(CORPUS / entry["file"])
    strict = irlive.run(program, strict=True).fault is None
    assert strict or entry["file"] in ("athens/test73.spg", "iitm/BinarySearch.miniIR")
    assert list(run_allocated(program, strict, registers=registers).output) == entry["prints"]


@needs_corpus
def test_the_code_is_better_than_the_peers():
    assert geometric_mean(executed_ratios(CORPUS)) <= 0.92


@settings(max_examples=scaled(30))
@given(rngs, st.booleans())
def test_random_programs_behave_the_same(rng, nested):
    source = terminating_program(rng, nested=nested)
    program, expected = irlive.parse(source), Evaluator(source).run()
    for registers in (None, rng.randint(3, 22), rng.randint(1, 2)):
        allocation = irlive.allocate(program, registers=registers)
        kanga = irlive.parse(allocation.kanga)
        result = irlive.run(kanga, strict=True)
        assert (result.output, result.fault) == (expected, None)
        assert {finding.code for finding in irlive.check(kanga, severity="warning")} <= {
            "uninitialized"
        }
        assert irlive.verify(program, kanga).verdict != "wrong"
        assert_fit_for_the_courses_tools(allocation.kanga)
        places = {place for each in allocation.locations.values() for place in each.values()}
        assert len({place for place in places if place and len(place) == 2}) <= (registers or 23)


@given(rngs, st.sampled_from([None, 1, 3]))
def test_any_flow_graph_behaves_the_same(rng, registers):
    rows = [
        (labels, re.sub(r"^H.*|.*CALL.*|.*HALLOCATE.*|.*DIV.*|.* f$", "PRINT TEMP 0", text))
        for labels, text in arbitrary_rows(rng, temps=5)
    ]
    setup = [([], f"MOVE TEMP {number} {rng.randrange(3)}") for number in range(5)]
    program = irlive.parse(main_text(setup + rows))
    kanga = irlive.parse(irlive.allocate(program, registers=registers).kanga)
    before, after = irlive.run(program, max_steps=300), irlive.run(kanga, max_steps=2000)
    assert after.output[: len(before.output)] == before.output
    assert before.fault or (after.output, after.fault) == (before.output, None)


def test_every_way_to_move_four_registers():
    for sources in product(range(5), repeat=4):
        values = list(range(6))
        for dest, source in sequence_moves(dict(enumerate(sources)), scratch=5):
            values[dest] = values[source]
        assert values[:5] == [*sources, 4]


def test_a_callee_in_an_argument_register_survives_the_moves():
    source = """MAIN PRINT CALL apply ( id 7 ) END
        apply [2] BEGIN RETURN CALL TEMP 0 ( TEMP 1 ) END"""
    assert run_allocated(irlive.parse(source + ID)).output == ("7",)


def test_the_address_of_a_missing_procedure_becomes_zero():
    with pytest.warns(UserWarning, match="1:24: no procedure is named 'gone'"):
        kanga = allocate("HSTORE HALLOCATE 4 0   gone PRINT CALL outside ( )").kanga
    assert "gone" not in kanga
    assert "CALL outside" in kanga


@pytest.mark.parametrize(("operator", "size"), [("MINUS", 12), ("PLUS", 8)])
def test_blocks_are_padded_where_an_address_may_go_back_to_the_start(operator, size):
    kanga = allocate(f"HSTORE {operator} PLUS HALLOCATE 8 4 4 0 1").kanga
    assert f"HALLOCATE {size}" in kanga


def test_dead_pure_code_goes_and_what_can_fault_stays():
    source = """f [2] BEGIN MOVE TEMP 2 PLUS TEMP 0 TEMP 1 MOVE TEMP 3 TIMES TEMP 2 TEMP 2
        MOVE TEMP 4 DIV TEMP 0 TEMP 1 HLOAD TEMP 5 TEMP 0 0 RETURN TEMP 1 END"""
    assert re.findall("PLUS|TIMES|DIV|HLOAD", allocate(source).kanga) == ["DIV", "HLOAD"]


def test_only_values_that_cross_calls_take_s_registers_and_only_those_are_saved():
    allocation = allocate("f [2] BEGIN RETURN PLUS TEMP 0 CALL id ( TEMP 1 ) END" + ID)
    assert allocation.locations["f"]["TEMP 0"] == "s0"
    assert re.findall(r"ASTORE.*", allocation.kanga) == ["ASTORE SPILLEDARG 0 s0"]
    assert "f [2] [1] [1]" in allocation.kanga


def test_the_value_used_in_a_loop_keeps_the_register():
    source = """f [2] BEGIN PRINT TEMP 0 PRINT TEMP 0 PRINT TEMP 0
        L CJUMP TEMP 1 L PRINT TEMP 0 RETURN 0 END"""
    assert allocate(source, registers=1).locations["f"] == {
        "TEMP 0": "SPILLEDARG 0",
        "TEMP 1": "t0",
    }


def test_slots_are_shared():
    crossing = "MOVE TEMP {0} CALL id ( 5 ) PRINT CALL id ( 5 ) PRINT TEMP {0} "
    source = f"MAIN {''.join(map(crossing.format, range(9)))} END"
    assert allocate(source + ID, registers=1).kanga.startswith("MAIN [0] [1] [1]")


@pytest.mark.parametrize(
    ("operator", "flag", "notes"),
    [("LT", None, 2), ("LT", True, 2), ("DIV", False, 0)],
)
def test_spill_notes(operator, flag, notes):
    source = f"f [2] BEGIN RETURN {operator} TEMP 0 TEMP 1 END"
    kanga = allocate(source, registers=1, spill_notes=flag).kanga
    assert re.findall(r"END\n// (\w+)", kanga) == ["NOTSPILLED", "SPILLED"][:notes]


@pytest.mark.parametrize(
    ("case", "printed"),
    [
        ("a0-across-print.microIR", "1 7 2 8"),
        ("minus-copy.spg", "7"),
        ("label-bitor.microIR", "7"),
        ("extra-args.spg", "3"),
    ],
)
def test_cases_survive_the_next_stage(case, printed):
    program = irlive.load(CASES / case)
    assert " ".join(run_allocated(program).output) == printed
    kanga = irlive.parse(irlive.allocate(program).kanga)
    assert irlive.check(kanga, language="miniRA", severity="warning") == []


@pytest.mark.parametrize(
    "way_back",
    [
        "MOVE TEMP 3 MINUS TEMP 2 4 JUMP B A JUMP C B JUMP A C NOOP",
        "MOVE TEMP 3 CALL id ( MINUS TEMP 2 4 )",
        "MOVE TEMP 3 CALL back ( TEMP 2 )",
        "HSTORE TEMP 2 0 MINUS TEMP 2 4 HLOAD TEMP 3 TEMP 2 0",
        "HSTORE TEMP 2 0 TEMP 2 HLOAD TEMP 3 TEMP 2 0 MOVE TEMP 3 MINUS TEMP 3 4",
        "MOVE TEMP 3 PLUS TEMP 2 -4",
        "MOVE TEMP 3 PLUS CALL id ( MINUS 0 4 ) TEMP 2",
    ],
)
def test_padding_however_the_address_is_computed(way_back):
    source = f"""MAIN MOVE TEMP 1 HALLOCATE 8 HSTORE TEMP 1 0 7 MOVE TEMP 2 PLUS TEMP 1 4 {way_back}
        HLOAD TEMP 4 TEMP 3 0 PRINT TEMP 4 END back [1] BEGIN RETURN MINUS TEMP 0 4 END"""
    assert run_allocated(irlive.parse(source + ID)).output == ("7",)


def test_surplus_arguments_of_a_call_through_a_temp():
    source = """MAIN MOVE TEMP 1 six MOVE TEMP 1 CALL id ( four )
        PRINT CALL TEMP 1 ( 1 2 3 4 5 6 7 8 ) END
        four [4] BEGIN RETURN TEMP 3 END six [6] BEGIN RETURN TEMP 5 END"""
    assert run_allocated(irlive.parse(source + ID)).output == ("4",)


def test_a0_holds_nothing_at_an_operator():
    kanga = allocate("f [2] BEGIN RETURN CALL f ( TEMP 0 MINUS TEMP 1 1 ) END").kanga
    assert kanga.index("MINUS") < kanga.index("MOVE a0")


def test_eighteen_registers_are_the_s_and_t_ones():
    temps = " ".join(f"TEMP {number}" for number in range(30))
    places = allocate(f"f [30] BEGIN RETURN CALL f ( {temps} ) END", registers=18).locations["f"]
    assert {place[0] for place in places.values()} == {"s", "t", "S"}


@given(rngs)
def test_bridged_ranges_give_right_code(rng):
    source = terminating_program(rng, nested=True)
    program = irlive.parse(source)
    with patch("irlive.liveness.ranges._BRIDGED_FROM", 1):
        assert (
            run_allocated(program, registers=rng.choice([2, 22])).output == Evaluator(source).run()
        )
