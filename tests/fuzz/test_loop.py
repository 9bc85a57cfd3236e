"""The loop of fix and rerun: repeating a failure, saving it, and testing a whole folder."""

import json
import sys

import pytest

import irlive
from irlive.base.escaping import command_line
from irlive.fuzz.run import campaign, reduction, subject
from tests.support.files import EXAMPLES
from tests.support.passes import ALLOCATOR, LIVENESS, built, statements

right = built(ALLOCATOR)
TWO_BUGS = """
import sys
text = sys.stdin.read()
if "TIMES" in text:
    raise KeyError("times")
print(text.replace("MINUS", "PLUS"))
"""
COMMAND = "--", sys.executable, "-S", "-c", TWO_BUGS


def crashing_on(word, runs=None):
    def function(text):
        if runs is not None:
            runs.append(text)
        assert word not in text
        return right(text)

    return function


def test_the_command_that_repeats_a_failure(cli):
    options = "-f", "json", "--shrink-time", 0
    first = json.loads(cli("test", *options, "--as", "spiglet", "--lenient", *COMMAND).out)
    own, _, command = first["failure"]["repeat"].partition(" -- ")
    _, _, *arguments = own.split()
    assert command == command_line(COMMAND[1:])
    again = json.loads(cli("test", *options, *arguments, *COMMAND).out)
    assert (again["tried"], again["failure"], "--lenient" in arguments) == (
        1,
        first["failure"],
        True,
    )


def test_a_saved_failure_is_tried_first_and_not_shrunk_again(tmp_path):
    first = irlive.test(crashing_on("TIMES"), save=tmp_path).failure
    again = irlive.test(crashing_on("TIMES", runs := []), save=tmp_path)
    assert (again.failure.program, again.tried, len(runs) <= 3) == (first.program, 0, True)
    assert again.saved == {str(tmp_path / "program.spg"): "crash"}
    assert not (tmp_path / "1").exists()


def test_a_fixed_failure_is_kept_and_catches_its_bug_again(tmp_path):
    first = irlive.test(crashing_on("TIMES"), save=tmp_path).failure
    second = irlive.test(crashing_on("HSTORE"), save=tmp_path)
    assert list(second.saved.values()) == ["passed"]
    assert (tmp_path / "program.spg").read_text() == second.failure.program
    assert (tmp_path / "1" / "program.spg").read_text() == first.program
    third = irlive.test(crashing_on("TIMES"), save=tmp_path)
    assert third.failure.origin == str(tmp_path / "1" / "program.spg")


def test_the_words_for_a_saved_failure(cli, tmp_path):
    options = "--as", "spiglet", "--count", 1, "--save", tmp_path
    (tmp_path / "program.spg").write_text("MAIN MOVE TEMP 1 2 MOVE TEMP 1 TIMES TEMP 1 3 END")
    (tmp_path / "findings.txt").write_text("")
    failing = cli("test", *options, *COMMAND)
    assert (failing.status, "is still failing" in " ".join(failing.out.split())) == (1, True)
    fixed = cli(
        "test", *options, *COMMAND[:-1], "print(open(0).read().replace('MAIN', 'MAIN NOOP'))"
    )
    assert (fixed.status, "is fixed" in " ".join(fixed.out.split())) == (0, True)


@pytest.fixture
def folder(tmp_path):
    for name, op in {"a": "TIMES", "b": "MINUS", "c": "PLUS", "d": "TIMES"}.items():
        text = f"MAIN\nMOVE TEMP 1 5\nPRINT TEMP 1\nMOVE TEMP 2 {op} TEMP 1 3\nPRINT TEMP 2\nEND\n"
        (tmp_path / f"{name}.spg").write_text(text)
    return tmp_path


def test_keep_going_groups_a_folder_by_cause(cli, folder):
    document = json.loads(cli("test", folder, "--keep-going", "-f", "json", *COMMAND).out)
    groups = [
        (each["kind"], [name[-5] for name in each["origins"]]) for each in document["failures"]
    ]
    assert groups == [("crash", ["a", "d"]), ("wrong", ["b"])]
    assert (document["failure"], document["tried"]) == (document["failures"][0], 4)
    assert all(statements(each["program"]) < 4 for each in document["failures"])


def test_keep_going_gives_a_line_for_each_file_and_passes_over_a_bad_one(cli, folder):
    (folder / "bad.spg").write_text("MAIN MOVE END")
    result = cli("test", folder, "--keep-going", "--shrink-time", 0, *COMMAND)
    words = [line.split()[0] for line in result.out.splitlines()[1:5]]
    assert (words, result.status) == (["crash", "wrong", "passed", "crash"], 2)
    assert ("bad.spg:1" in result.err, result.out.count("To repeat it")) == (True, 2)


def test_typical_programs_come_first():
    assert irlive.test(crashing_on("HSTORE"), seed=98, shrink_time=0).failure.origin == "seed 100"


def test_a_run_in_which_nothing_passed_says_so(cli):
    script = (EXAMPLES / LIVENESS[0]).read_text().replace(" - {code[pos].dest}", "")
    result = cli("test", "--as", "spiglet", "--count", 2, "--", sys.executable, "-c", script)
    assert (result.status, "nothing passed" in result.out) == (1, True)
    assert result.out.count("\n") < 25


@pytest.mark.parametrize(("body", "failure"), [("", None), ("PRINT 1", "unreadable")])
def test_only_a_program_with_statements_needs_rows(body, failure):
    def table(text):
        return built(LIVENESS)(text) if "MOVE" in text else "MAIN\n"

    outcome = irlive.test(table, [irlive.parse(f"MAIN {body} END")], shrink_time=0)
    assert (outcome.failure and outcome.failure.kind, outcome.passed) == (failure, 0)


@pytest.mark.parametrize("limit", [5, 20, 75])
def test_shrinking_keeps_to_its_time(monkeypatch, limit):
    """The clock is a mock, on which each run takes 8 seconds."""
    runs, started = [], []

    def clock():
        return 8.0 * len(runs)

    def clock_of_shrinking():
        started.append(clock())
        return clock()

    def slow(text):
        runs.append(text)
        return right(text).replace("TIMES", "PLUS")

    monkeypatch.setattr(subject, "perf_counter", clock)
    monkeypatch.setattr(reduction, "monotonic", clock)
    monkeypatch.setattr(campaign, "monotonic", clock_of_shrinking)
    outcome = irlive.test(slow, shrink_time=limit)
    assert max(0, limit - 32) <= clock() - started[0] <= limit
    assert "--shrink-time" in outcome.notes[0]
