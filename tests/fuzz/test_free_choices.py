"""Programs vary whatever real ones do, and a failure names the choice that it needs."""

import pytest

import irlive
from irlive.backend.courses.languages import SOURCE_LANGUAGES
from irlive.fuzz.restyling import TextStyle, laid_out, layout_of
from irlive.fuzz.run.probe import language_of
from tests.support.files import CORPUS, FIELD, needs_corpus, needs_field
from tests.support.habits import habits
from tests.support.passes import built
from tests.support.string_bugs import ALLOCATOR, FURTHER, KNOWN

pytestmark = pytest.mark.usefixtures("programs")
BUGS = KNOWN | FURTHER


@needs_corpus
@needs_field
@pytest.mark.parametrize("language", SOURCE_LANGUAGES)
def test_the_default_programs_have_every_habit_of_real_ones(programs, language):
    paths = [*CORPUS.glob("*/*pg"), *CORPUS.glob("*/*IR"), *FIELD.glob("*/*.spg")]
    own = [path for path in paths if language_of(irlive.load(path)._unit) == language]
    lacking = set().union(*(habits(path.read_text("utf-8")) for path in own))
    assert len(lacking) > 100
    for seed in range(100):
        lacking -= habits(programs(seed=seed, language=language))
        if not lacking:
            break
    assert lacking == set()


@pytest.mark.parametrize("name", [*KNOWN, "a reload is skipped across a label"])
def test_a_bug_of_a_pass_on_strings_fails_the_default_run(name):
    assert irlive.test(built(*BUGS[name]), shrink_time=0).failure


@pytest.mark.parametrize(
    ("name", "seed", "words"),
    [
        ("a name with L is a label", 11, "passes once `List_"),
        ("a label's number starts at its second letter", 4, "` is renamed"),
        ("room for 1,000 temps", 2, "passes once its temps are numbered from"),
        ("two spaces after MOVE", 21, "passes once it is written without two spaces after MOVE"),
    ],
)
def test_the_choice_that_a_failure_needs_is_named(name, seed, words):
    assert words in irlive.test(built(*BUGS[name]), seed=seed, count=1).failure.message


def test_a_failure_that_needs_no_choice_is_shown_plainly():
    faulty = built(ALLOCATOR, 'self.write(temp, "v0")', 'self.write(temp, "v1")')
    failure = irlive.test(faulty, seed=27, count=1).failure
    assert "passes once" not in failure.message
    assert failure.program == str(irlive.parse(failure.program))
    assert "TEMP 0" in failure.program


@pytest.mark.parametrize("change", TextStyle)
def test_each_layout_is_recognised_and_keeps_the_program(change):
    plain = "MAIN\nL       NOOP\n        HLOAD TEMP 1 TEMP 1 0\nEND\n\nf [1]\nBEGIN\n"
    plain += "        MOVE TEMP 1 CALL TEMP 0 ( TEMP 0 )\nRETURN TEMP 1\nEND\n"
    text = laid_out(plain, [change])
    assert (layout_of(plain), layout_of(text)) == (set(), {change})
    assert irlive.parse(text)["f"] == irlive.parse(plain)["f"]
