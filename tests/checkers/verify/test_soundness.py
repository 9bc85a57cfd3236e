"""`proved` is never false, and a right allocation is never `wrong`.

The runs have the last word in a verdict, so these also look where no run goes.
"""

import random
from collections import Counter

import pytest

import irlive
from tests.support.effort import scaled
from tests.support.evaluator import Evaluator
from tests.support.files import CORPUS, each_corpus_entry, needs_corpus
from tests.support.mutations import mutate, points_at
from tests.support.programs import small_procedure, terminating_program

pytestmark = pytest.mark.filterwarnings("ignore:.*its address becomes 0")
MOST_LINES = 120  # of Kanga that is mutated; a longer mutant can take seconds to explain


def findings_of(verdict):
    return [finding for procedure in verdict.procedures for finding in procedure.findings]


def try_mutants(source, kanga, printed, rng, count):
    tally = Counter()
    for text, changed in filter(None, (mutate(kanga, rng) for _ in range(count))):
        mutant = irlive.parse(text)
        # Unless it is lenient, `run` also stops at a copy of a lost value that nothing uses.
        run = irlive.run(mutant, max_steps=100_000, lenient=True)
        verdict = irlive.verify(source, mutant)
        if verdict.grader_note and "plain translation" in verdict.grader_note:
            continue  # the source breaks an assumption of the theorem
        if run.output != printed or verdict.witness:
            # kgi.jar may print the right lines all the same: it never steps to a block's start.
            assert verdict.verdict == "wrong" or verdict.grader == "passes"
            assert verdict.verdict != "proved"
            assert findings_of(verdict), f"the proof passed a change of line {changed}"
            tally["wrong"] += 1
            tally["pointed at"] += points_at(findings_of(verdict)[0], changed, kanga, text)
    return tally


def test_mutants_of_random_programs():
    tally = Counter()
    for seed in range(count := scaled(40)):
        rng = random.Random(seed)
        text = terminating_program(rng, nested=seed % 2)
        source = irlive.parse(text)
        kanga = irlive.allocate(source, registers=rng.choice([None, 2, 6])).kanga
        tally[verdict := irlive.verify(source, irlive.parse(kanga)).verdict] += 1
        assert verdict != "wrong"
        if verdict == "proved" and kanga.count("\n") <= MOST_LINES:
            tally += try_mutants(source, kanga, Evaluator(text).run(), rng, 7)
    assert tally["proved"] >= 0.97 * count
    assert tally["pointed at"] >= 0.9 * tally["wrong"] > count


def test_mutants_where_main_does_not_go():
    """The verdict is given while nothing calls the procedure, and tried by a run that does."""
    tally = Counter()
    for seed in range(count := scaled(30)):
        rng = random.Random(seed)
        # The theorem assumes that no address steps back to its block's start.
        text = terminating_program(rng, nested=seed % 2).replace(" 4 HSTORE", " 0 HSTORE")
        procedures = str(irlive.parse(text.replace(" -4 ", " 0 ")))
        procedures = procedures.replace("MAIN", "hidden [0] BEGIN", 1).replace(
            "END", "RETURN 0 END", 1
        )
        source = irlive.parse(f"MAIN END {procedures}")
        called = irlive.parse(f"MAIN MOVE TEMP 1 CALL hidden ( ) END {procedures}")
        printed, kanga = irlive.run(called).output, irlive.allocate(source, registers=4).kanga
        if kanga.count("\n") > MOST_LINES:
            continue
        for text, changed in filter(None, (mutate(kanga, rng) for _ in range(9))):
            verdict = irlive.verify(source, irlive.parse(text)).verdict
            calling = irlive.parse(text.replace("END", "CALL hidden END", 1))
            run = irlive.run(calling, max_steps=100_000, lenient=True)
            is_faulty = run.output != printed or run.fault is not None
            assert not (is_faulty and verdict == "proved"), f"seed {seed}, line {changed}"
            tally[is_faulty, verdict] += 1
    assert tally[True, "unproved"] > count
    assert tally[False, "proved"] > count / 2


@needs_corpus
def test_mutants_of_the_courses_allocations():
    tally, rng = Counter(), random.Random(1)
    for name in ("Factorial", "MoreThan4", "LinearSearch", "QuickSort"):
        for course, spiglet, kanga in (("ucla", "spg", "kg"), ("iitm", "microIR", "miniRA")):
            source = irlive.load(CORPUS / course / f"{name}.{spiglet}")
            text = str(irlive.load(CORPUS / course / f"{name}.{kanga}"))
            tally += try_mutants(source, text, irlive.run(source).output, rng, scaled(8))
    assert tally["pointed at"] >= 0.9 * tally["wrong"] > 20


@each_corpus_entry(lambda entry: entry["dialect"] != "kanga")
def test_our_own_allocations_are_proved(entry):
    """test_whereabouts.py also proves them with 4 and with 18 registers."""
    registers = random.Random(entry["file"]).choice([None, 2])
    source = irlive.load(CORPUS / entry["file"])
    kanga = irlive.parse(irlive.allocate(source, registers=registers).kanga)
    verdict = irlive.verify(source, kanga)
    assert {each.verdict for each in verdict.procedures} == {"proved"}
    # This one writes past its block, which only the Kanga interpreters mind.
    assert verdict.verdict == ("wrong" if entry["file"] == "iitm/BinarySearch.miniIR" else "proved")


def test_our_allocations_of_small_procedures_are_proved():
    """Their jumps go anywhere, so the allocator drops branches in and beside every kind of loop."""
    verdicts = Counter()
    for seed in range(scaled(500)):
        rng = random.Random(seed)
        source = irlive.parse(small_procedure(rng))
        kanga = irlive.allocate(source, registers=rng.choice([None, 2, 4])).kanga
        verdicts[irlive.verify(source, irlive.parse(kanga)).verdict] += 1
    assert verdicts["proved"] >= 0.996 * verdicts.total()


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("L JUMP L", "proved"),
        ("L HLOAD t0 a0 0 JUMP L", "unproved"),
        ("L PRINT 1 JUMP L", "unproved"),
        ("NOOP", "unproved"),
    ],
)
def test_a_loop_that_does_nothing_for_ever(body, verdict):
    source = irlive.parse("f [1] BEGIN L CJUMP TEMP 0 M M JUMP L RETURN 0 END")
    assert irlive.verify(source, irlive.parse(f"f [1][0][0] {body} END")).verdict == verdict
