"""`bench`. No time that was measured is asserted."""

import csv
import json
import random
import sys
from statistics import median
from xml.etree import ElementTree

import pytest

import irlive
from irlive.base.escaping import command_line
from irlive.bench.growth import growth
from irlive.bench.timing import Measurement
from tests.support.files import EXAMPLES
from tests.support.systems import needs_unix

QUICK = "bench", "--as=spiglet", "--repeats=1"
ECHO = "print(open(0).read())"
SUM = EXAMPLES / "sum.spg"


def python(script, *more):
    return "--", sys.executable, "-S", "-c", script, *more


def named(name, script):
    return "--pass", f"{name}={command_line([sys.executable, '-S', '-c', script])}"


def runs(result):
    return json.loads(result.out)["runs"]


def test_the_others_go_on_without_a_pass_that_times_out(cli):
    slow = "import sys, time; print(t := sys.stdin.read()); time.sleep(60 if len(t) > 9000 else 0)"
    seconds = 8 if sys.platform == "win32" else 1  # a process is slow to start there
    options = "--sizes", 50, 900, 2000, "--timeout", seconds, "-f", "csv"
    result = cli(*QUICK, *options, *named("echo", ECHO), *named("slow", slow))
    rows = list(csv.DictReader(result.out.splitlines()))
    assert [(row["size"], row["tool"], row["failure"], bool(row["ratio"])) for row in rows] == [
        ("50", "echo", "", False),
        ("50", "slow", "", True),
        ("900", "echo", "", False),
        ("900", "slow", f"over {seconds} s", False),
        ("2000", "echo", "", False),
    ]
    assert (result.status, rows[3]["growth"], rows[0]["shape"]) == (0, "", "typical")


def test_statements_are_counted_and_not_taken_from_the_size(cli):
    (ours,) = runs(cli(*QUICK, "--shape=ladder", "--sizes=300", "-fjson"))
    made = irlive.parse(cli("generate", "--shape=ladder", "--size=300").out)
    assert (ours["size"], ours["statements"]) == (300, len(made["MAIN"]) - 1)


def test_passes_need_names_of_their_own(cli):
    assert "NAME=COMMAND" in cli("bench", "--pass", "java P4").err
    assert "two passes are named 'a'" in cli("bench", "--pass=a=x", "--pass=a=y").err
    assert "--pass" in cli("bench", SUM, "--repeats=1", *python(ECHO, "--", "java", "B")).err


def test_output_that_does_not_grow_is_a_failure_unless_it_is_allowed(cli):
    arguments = *QUICK, "--sizes=100", "-fjson", *named("a", "print('Error: out of registers')")
    failed, allowed = cli(*arguments), cli(*arguments, "--any-output")
    assert (failed.status, runs(failed)[1]["seconds"], allowed.status) == (1, None, 0)


def test_irlive_runs_in_a_folder_that_hides_pythons_modules(cli, monkeypatch, tmp_path):
    for name in ("ast", "token", "re"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('mine')")
    monkeypatch.chdir(tmp_path)
    assert cli("bench", SUM, "--repeats=1").status == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands over orphans")
@pytest.mark.parametrize(("seconds", "least"), [(0, 60), (30, None)])
def test_a_child_that_nobody_waits_for_counts_or_leaves_no_figures(cli, seconds, least):
    script = f"""import os, time
print(open(0).read())
done, writer = os.pipe()
if not os.fork():
    held = b'x' * 60 * 2**20
    os.write(writer, b'1')
    time.sleep({seconds})
    os._exit(0)
os.read(done, 1)"""
    _, theirs = runs(cli("bench", SUM, "--repeats=1", "-fjson", *python(script)))
    assert (theirs["megabytes"] and min(60, theirs["megabytes"])) == least


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (
            "raise SystemExit('java.lang.Error: full\\n\\tat Scan.go(Scan.java:7)')",
            "(at Scan.java:7)",
        ),
        ("pass", "it printed nothing"),
        ("print('ParseException: at line 1')", "ParseException"),
    ],
)
def test_a_pass_without_a_result_gets_no_time(cli, script, words):
    _, theirs = runs(result := cli("bench", SUM, "--repeats=1", "-fjson", *python(script)))
    assert result.status == 1
    assert (theirs["seconds"], theirs["ratio"], words in theirs["failure"]) == (None, None, True)


def test_files_and_a_result_beside_the_input(cli, tmp_path):
    (tmp_path / "bad.spg").write_text("JUMP")
    (tmp_path / "a$b.spg").write_text("NOOP NOOP")
    script = "import sys; open(sys.argv[1] + '.kg', 'w').write('MAIN')"
    result = cli("bench", tmp_path, "--repeats=2", "-fjson", *python(script, "{}"))
    ours, theirs = json.loads(result.out)["runs"]
    assert (result.status, "bad.spg:1" in result.err, len(list(tmp_path.iterdir()))) == (2, True, 2)
    assert (theirs["file"], theirs["size"], theirs["repeats"]) == (str(tmp_path / "a$b.spg"), 2, 2)
    assert theirs["least"] <= theirs["seconds"] <= theirs["greatest"]
    assert theirs["ratio"] == pytest.approx(theirs["seconds"] / ours["seconds"], rel=0.05)
    assert "--sizes is for generated" in cli("bench", SUM, "--sizes=5").err


@needs_unix("Windows does not tell")
def test_memory_is_that_of_the_command_alone(cli):
    script = "held = b'x' * 60 * 2**20; print(1)"
    ours, theirs = json.loads(cli("bench", SUM, "--repeats=1", "-fjson", *python(script)).out)[
        "runs"
    ]
    assert 9 < ours["megabytes"] < 40 < 60 < theirs["megabytes"] < 90
    assert theirs["cpu_seconds"] > 0


@pytest.mark.parametrize("form", ["text", "markdown"])
def test_the_report_names_the_machine_and_the_method(cli, form):
    text = " ".join(cli("bench", SUM, "--repeats=1", "-f", form).out.split())
    for words in ("over 1 run", "peak of its largest", sys.version.split()[0].rstrip("+"), " core"):
        assert words in text


def measured(seconds, cpu=None, noise=lambda: 1, repeats=3):
    times = sorted(seconds * noise() for _ in range(repeats))
    return Measurement(median(times), times[0], times[1], times[-1], cpu)


@pytest.mark.parametrize(
    ("before", "after", "step", "words"),
    [
        (1.1, 2, 10, "too quick to tell"),
        (3, 21, 10, "about linear"),
        (3, 1 + 2 * 10**1.25, 10, "about linear"),
        (3, 1 + 2 * 10**1.5, 10, "worse than linear"),
        (3, 1 + 2 * 1.87**2, 1.87, "about quadratic"),
        (3, 2001, 10, "cubic or worse"),
        (3, 4, 1.1, "too close in size to tell"),
    ],
)
def test_growth_in_words(before, after, step, words):
    assert growth(measured(1), measured(before), measured(after), step).words == words


@pytest.mark.parametrize("power", [1, 1.4, 2])
def test_noise_seldom_hides_the_exponent_and_more_repeats_help(power):
    def share_found(repeats):
        rng, found = random.Random(repeats), 0
        for _ in range(200):
            times = [0.1, 0.4, 0.1 + 0.3 * 3**power]
            results = (measured(t, None, lambda: 1 + rng.expovariate(10), repeats) for t in times)
            found += abs((growth(*results, 3).exponent or 0) - power) <= 0.15
        return found / 200

    assert 0.9 <= share_found(3) <= share_found(30)


@pytest.mark.parametrize(("power", "wrong"), [(1, "about quadratic"), (2, "about linear")])
def test_a_size_that_was_slowed_throughout_shows_in_the_cpu_time(power, wrong):
    rng, cpu = random.Random(power), [1, 3, 1 + 2 * 3**power]
    told = {growth(*(measured(t * rng.uniform(1, 4), t) for t in cpu), 3).words for _ in range(500)}
    assert ("too noisy to tell" in told, wrong in told) == (True, False)


def test_a_chart_keeps_names_as_text(cli, tmp_path):
    pytest.importorskip("matplotlib")
    path, command = tmp_path / "c.svg", named("$x_1$ <b>", ECHO)
    assert cli(*QUICK, "--sizes=9", "--chart", path, *command).status == 0
    text = "".join(ElementTree.parse(path).getroot().itertext())
    assert ("$x_1$ <b>" in text, text.count("The typical shape")) == (True, 1)
    assert cli("bench", SUM, "--repeats=1", "--chart", tmp_path / "c.pdf").status == 0
    assert (tmp_path / "c.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("c.png", 'pip install ".[plot]"'),
        ("c.txt", ".svg"),
        (".svg", "name"),
        ("no/c.png", "folder"),
    ],
)
def test_an_impossible_chart_is_refused_before_any_timing(cli, monkeypatch, tmp_path, name, words):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    result = cli("bench", "--chart", tmp_path / name)
    assert (result.status, result.out, words in result.err) == (2, "", True)
