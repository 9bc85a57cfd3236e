"""The side-by-side page says where each temp really is, and findings claim only real faults."""

import re
from collections import Counter

from hypothesis import given, settings

import irlive
from irlive.fuzz.generate.program import generate
from irlive.pages.entry import pair_page
from tests.support.files import CASES, EXAMPLES
from tests.support.paired_run import paired_states
from tests.support.passes import ALLOCATOR, built
from tests.support.programs import rngs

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
