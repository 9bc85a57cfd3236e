import csv
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irlive
from irlive.liveness.bit_vectors import TILE_BITS
from irlive.liveness.live_sets import LONGEST_PIECE
from irlive.liveness.pressure import summarize
from tests.support import reference
from tests.support.evaluator import Evaluator
from tests.support.files import CORPUS, each_corpus_entry
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program
from tests.support.thresholds import cut_small

both_rules = st.sampled_from(["sound", "literal"])


def assert_agrees(rows, rules="sound", kanga=False):
    live = irlive.analyze(irlive.parse(main_text(rows, kanga=kanga)), rules)["MAIN"]
    expected = reference.table(rows, rules)
    expected_rows = list(zip(*expected, strict=True))
    assert [(r.succ, r.defs, r.uses, r.live_in, r.live_out) for r in live] == expected_rows
    for pos in random.Random(0).sample(range(len(rows)), min(len(rows), 100)):
        asked = (live.succ, live.defs, live.uses, live.live_in, live.live_out)
        assert tuple(ask(pos) for ask in asked) == expected_rows[pos]
    pressure = reference.pressures(expected, [text for _, text in rows])
    summary = summarize(live._sets)
    assert summary.statements == len(rows) - 1
    assert summary.variables == len(set().union(*expected.defs, *expected.uses))
    assert summary.max_pressure == max(pressure)
    assert summary.max_pressure_pos == pressure.index(max(pressure))
    return summary


@given(rngs, both_rules, st.booleans())
def test_random_procedures(rng, rules, kanga):
    with cut_small(rng):
        assert_agrees(arbitrary_rows(rng, kanga=kanga), rules, kanga)


@given(rngs)
def test_huge_temp_numbers(rng):
    rows = arbitrary_rows(rng)
    assert_agrees([(labels, text.replace("TEMP 1", "TEMP 200000000000")) for labels, text in rows])


@settings(max_examples=3)
@given(rngs, both_rules)
def test_more_temps_than_one_tile_holds(rng, rules):
    rows = arbitrary_rows(rng, size=1500, temps=3 * TILE_BITS, jumpiness=0.05)
    reads = " ".join(f"TEMP {number}" for number in range(TILE_BITS + 100))
    rows.insert(700, ([], f"MOVE TEMP 0 CALL f ( {reads} )"))
    assert assert_agrees(rows, rules).max_pressure > TILE_BITS


@pytest.mark.parametrize("size", [LONGEST_PIECE - 1, LONGEST_PIECE, 3 * LONGEST_PIECE + 7])
def test_blocks_that_are_solved_in_pieces(size):
    rows = arbitrary_rows(random.Random(size), size=size, temps=40, jumpiness=0)
    rows[5:5] = [(["top"], "NOOP")]
    rows[-1:-1] = [([], "CJUMP TEMP 1 top")]
    assert assert_agrees(rows).blocks == 3


@pytest.mark.parametrize(
    "body",
    [
        "",
        "A:PRINT TEMP 1;JUMP A",
        "ERROR;PRINT TEMP 1;A:MOVE TEMP 2 TEMP 3;JUMP A",
        "CJUMP TEMP 1 A;A:JUMP B;B:PRINT TEMP 2",
        "CJUMP TEMP 0 B;A:MOVE TEMP 1 TEMP 2;B:MOVE TEMP 2 TEMP 3;CJUMP TEMP 1 A",
    ],
    ids=["empty", "no exit", "unreachable", "jump to next", "irreducible"],
)
def test_awkward_flow(body):
    parts = [statement.split(":") for statement in f"{body};END".split(";") if statement]
    assert_agrees([(part[:-1], part[-1]) for part in parts])


@each_corpus_entry(lambda entry: (CORPUS / f"{entry['file']}.tsv").exists())
def test_corpus_tables(entry, cli):
    with open(CORPUS / f"{entry['file']}.tsv") as stream:
        expected = list(csv.DictReader(stream, delimiter="\t"))
    ours = csv.DictReader(cli(CORPUS / entry["file"], "--format", "csv").out.splitlines())
    assert [{key: row[key] for key in expected[0]} for row in ours] == expected


def run_discarding_dead_temps(text, rules):
    tables = irlive.analyze(irlive.parse(text), rules)

    def discard(procedure, pos, temps):
        for temp in temps.keys() - tables[procedure].live_in(pos):
            del temps[temp]

    return Evaluator(text, discard).run()


@given(rngs)
def test_discarding_what_is_not_live_changes_no_output(rng):
    text = terminating_program(rng)
    assert run_discarding_dead_temps(text, "sound") == Evaluator(text).run()


def test_the_literal_rules_fail_that_test():
    text = "MAIN MOVE TEMP 1 HALLOCATE 4 MOVE TEMP 2 5 HSTORE TEMP 1 0 TEMP 2 END"
    with pytest.raises(TypeError):
        run_discarding_dead_temps(text, "literal")
