"""`bench`. No time that was measured is asserted."""

import csv
import json
import random
import sys
from xml.etree import ElementTree

import pytest

from irlive.bench.growth import Series
from irlive.bench.timing import Measurement
from tests.support.files import EXAMPLES
from tests.support.systems import needs_unix

QUICK = "bench", "--as=spiglet", "--repeats=1"
SUM = EXAMPLES / "sum.spg"


def python(script, *more):
    return "--", sys.executable, "-S", "-c", script, *more


def test_it_stops_at_the_time_out(cli):
    script = "import sys, time; time.sleep(60 if len(sys.stdin.read()) > 9000 else 0); print(1)"
    seconds = 8 if sys.platform == "win32" else 2  # a process is slow to start there
    options = "--sizes", 50, 900, 5000, "--timeout", seconds, "-f", "csv"
    rows = list(csv.DictReader(cli(*QUICK, *options, *python(script)).out.splitlines()))
    assert [(row["size"], row["tool"], row["failure"], row["repeats"]) for row in rows] == [
        ("50", "irlive", "", "1"),
        ("50", "command", "", "1"),
        ("900", "irlive", "", "1"),
        ("900", "command", f"over {seconds} s", ""),
    ]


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
    _, theirs = json.loads(cli("bench", SUM, "--repeats=1", "-fjson", *python(script)).out)["runs"]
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


def growths(times, cpu=None, spread=1.0):
    series = Series("command", Measurement(1, 1, 1, 1), 999)
    results = [
        Measurement(each, each / spread, each * spread, cpu_seconds)
        for each, cpu_seconds in zip(times, cpu or times, strict=True)
    ]
    return [series.point(10**power, each).growth for power, each in enumerate(results)][1:]


def test_growth_in_words():
    assert growths([1.1, 1.1, 3, 21, 2001]) == ["too quick to tell"] * 2 + [
        "about linear",
        "about quadratic",
    ]
    assert growths([3, 21], spread=2) == growths([3, 201], [3, 21]) == ["too noisy to tell"]


@pytest.mark.parametrize(
    ("power", "right"),
    [(1, ["about linear", "no worse than linear"]), (2, ["about quadratic", "worse than linear"])],
)
def test_a_busy_machine_never_gives_the_wrong_growth(power, right):
    """Each size is slowed by its own factor, and each run by a little more."""
    rng, told = random.Random(power), set()
    for _ in range(500):
        cpu = [1 + 10 ** (power * step) for step in range(3)]
        told.update(growths([each * rng.uniform(1, 6) for each in cpu], cpu, rng.uniform(1, 1.3)))
    assert told > {"too noisy to tell"}
    assert told - {"too noisy to tell"} <= set(right)


def test_a_chart_keeps_names_as_text(cli, tmp_path):
    pytest.importorskip("matplotlib")
    path, command = tmp_path / "c.svg", python("print(1)", "$x_1$ <b>")
    assert cli(*QUICK, "--sizes=9", "--chart", path, *command).status == 0
    assert "$x_1$" in "".join(ElementTree.parse(path).getroot().itertext())
    assert cli("bench", SUM, "--repeats=1", "--chart", tmp_path / "c.pdf").status == 0
    assert (tmp_path / "c.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("name", "words"),
    [("c.png", 'pip install ".[plot]"'), ("c.txt", ".svg"), ("no/c.png", "folder")],
)
def test_an_impossible_chart_is_refused_before_any_timing(cli, monkeypatch, tmp_path, name, words):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    result = cli("bench", "--chart", tmp_path / name)
    assert (result.status, result.out, words in result.err) == (2, "", True)
