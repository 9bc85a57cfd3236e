"""The side-by-side page says where each temp really is, and findings claim only real faults."""

import random
import re
from collections import Counter

import pytest
from hypothesis import given, settings

import irlive
from irlive.fuzz.generate.program import generate
from irlive.pages.entry import pair_page
from tests.support.files import CASES, CORPUS, EXAMPLES, needs_corpus
from tests.support.paired_run import paired_states
from tests.support.passes import ALLOCATOR, built
from tests.support.programs import rngs
from tests.support.slips import slip

_ROW = re.compile(r'<tr data-kanga="(\d+)"[^>]*><td class="line">(\d+)<td class="source">(.*)')


def places(source, kanga):
    """Each row's temps and their locations, by its lines in the source and in the Kanga."""
    page = pair_page(irlive.parse(source)._unit, irlive.parse(kanga)._unit, None, lenient=False)
    return {
        (int(source_line), int(line)): dict(re.findall(r">(\d+)&rarr;<b>([^<]*)</b>", rest))
        for line, source_line, rest in _ROW.findall(page)
    }


def case(name, folder=CASES / "verify", suffixes=(".spg", ".kg")):
    return [(folder / f"{name}{suffix}").read_text() for suffix in suffixes]


def test_a_temp_is_not_shown_where_a_later_line_moves_it():
    by_line = {line: temps for (_, line), temps in places(*case("late-move")).items()}
    assert by_line[9] == by_line[11] == {"5": "t0"}


def test_a_jump_back_has_its_live_temps():
    by_line = {line: temps for (_, line), temps in places(*case("count", EXAMPLES)).items()}
    assert by_line[10] == {"1": "t0", "2": "nowhere"}


@settings(max_examples=30)
@given(rngs)
def test_each_location_holds_its_temp_when_the_kanga_runs(rng):
    source = str(irlive.lower(irlive.parse(generate(seed=rng.randrange(10_000), size=30))))
    kanga = irlive.allocate(irlive.parse(source), registers=rng.choice([None, 2, 5])).kanga
    kanga = rng.choice([kanga, built(ALLOCATOR)(source)])
    shown, counts = places(source, kanga), Counter()
    for lines, temps, locations in paired_states(source, kanga, shown.keys()):
        for temp, names in shown[lines].items():
            for name in re.findall(r"\b[astv]\d|\[\d+\]", names) if temp in temps else ():
                assert locations.get(name) == temps[temp], (lines, temp, name)
                counts["checked"] += 1
    assert counts["checked"] or not any(shown.values())


@pytest.mark.parametrize("seed", range(4))
def test_nowhere_is_nowhere_when_the_kanga_runs(seed):
    """Values may be equal by chance, so small ones do not count, and the programs call nothing."""
    rng, checked = random.Random(seed), 0
    while checked < 5:
        if "CALL" in (source := generate(seed=28 + 15 * rng.randrange(500))):
            continue
        source = str(irlive.lower(irlive.parse(source)))
        kanga = irlive.allocate(irlive.parse(source), registers=rng.choice([None, 4])).kanga
        kanga, _ = slip(kanga, "destination", rng)
        if irlive.run(irlive.parse(kanga), max_steps=10_000, lenient=True).fault:
            continue
        shown = places(source, kanga)
        for lines, temps, locations in paired_states(source, kanga, shown.keys()):
            for temp in (temp for temp, where in shown[lines].items() if where == "nowhere"):
                value = temps.get(temp)
                if (
                    isinstance(value, int)
                    and abs(value) > 20
                    and [*temps.values()].count(value) == 1
                ):
                    assert value not in locations.values(), (source, kanga, lines, temp)
                    checked += 1


@needs_corpus
@pytest.mark.parametrize("registers", ["the course's", 4, 18])
def test_every_proved_page_is_in_order_and_loses_nothing(registers):
    proved = 0
    for path in sorted([*CORPUS.glob("ucla/*pg"), *CORPUS.glob("iitm/*.microIR")]):
        source = irlive.load(path)
        if isinstance(registers, int):
            target = irlive.parse(irlive.allocate(source, registers=registers).kanga)
        else:
            target = irlive.load(path.with_suffix(".kg" if "pg" in path.suffix else ".miniRA"))
        page = pair_page(source._unit, target._unit, None, lenient=False)
        for name, section in re.findall(
            r'(?s)<section data-name="(\w+)"><h2>\w+: proved(.*?)</s[e]', page
        ):
            lines = [int(each) for each in re.findall(r'data-kanga="(\d+)', section)]
            assert lines[1:] == [each.line for each in target[name]]
            written = re.findall(r'(\d+)(?::\d+)?<td class="source">', section)
            assert list(map(int, written[1:])) == [each.line for each in source[name]]
            assert not re.search("nowhere|exposed", section)
            proved += 1
    assert proved > 100


def findings(*texts):
    verdict = irlive.verify(irlive.parse(texts[0]), texts[1])
    assert (verdict.verdict, verdict.grader) == ("unproved", "passes")
    return verdict.findings


def test_a_temp_that_is_safe_in_its_slot_lacks_a_reload():
    (finding,) = findings(*case("reload"))
    assert "still in SPILLEDARG 0, and was not reloaded" in finding.message
    assert "by the jump at line 11" in finding.message
    assert "different locations" not in finding.message


def test_right_code_that_the_proof_cannot_follow_is_blamed_for_nothing():
    source, folded = case("folded-offset")
    recomputed = folded.replace("HLOAD t0 s1 4", "MOVE t0 PLUS s1 4 HLOAD t0 t0 0")
    doubling = """MAIN MOVE TEMP 1 CALL f ( ) MOVE TEMP 2 TIMES TEMP 1 2 PRINT TEMP 2 END
        f [0] BEGIN RETURN 3 END"""
    doubled = "MAIN [0][0][0] CALL f MOVE t0 PLUS v0 v0 PRINT t0 END f [0][0][0] MOVE v0 3 END"
    for pair in (source, folded), (source, recomputed), (doubling, doubled):
        for finding in findings(*pair):
            assert finding.code in ("not-shown", "extra-statement")


def test_a_label_that_lowering_lost_gets_a_verdict():
    (finding,) = findings(*case("lost-label", suffixes=(".miniIR", ".microIR")))
    assert (finding.line, "it has become `MOVE TEMP 21 L1`" in finding.message) == (6, True)
