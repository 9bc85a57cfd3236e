import csv
import html
import json
import random
import re
import shutil
import subprocess

import pytest

import irlive
from irlive.base.terminal import Style
from tests.support.files import EXAMPLES
from tests.support.programs import arbitrary_rows, main_text
from tests.support.systems import needs_unix

IR_EXAMPLES = [EXAMPLES / name for name in ("squares.spg", "fibonacci.pg", "clobbered.kg")]
HOSTILE_NAME = '=a|"b\\N<i>,&lt;*\x1b[2J.spg'


def test_json_table(cli):
    source = "MAIN\nMOVE TEMP 10 7\nä B HSTORE TEMP 10 0 TEMP 9\nEND"
    document = json.loads(cli("--format", "json", stdin=source).out)
    (main,) = document.pop("procedures")
    assert document == {"schema": 1, "file": "<stdin>", "dialect": "spiglet", "rules": "sound"}
    assert (main["name"], main["params"], len(main["positions"])) == ("MAIN", 0, 3)
    assert main["positions"][1] == {
        "pos": 1,
        "line": 3,
        "column": 5,
        "labels": ["ä", "B"],
        "text": "HSTORE TEMP 10 0 TEMP 9",
        "succ": [2],
        "def": [],
        "use": ["TEMP 9", "TEMP 10"],
        "in": ["TEMP 9", "TEMP 10"],
        "out": [],
    }


@pytest.mark.parametrize("path", IR_EXAMPLES, ids=lambda path: path.name)
def test_json_of_the_other_commands_matches_the_api(cli, path):
    def procedures(command):
        return json.loads(cli(command, path, "--format", "json").out)["procedures"]

    program = irlive.load(path)
    for index, (name, live) in enumerate(irlive.analyze(program).items()):
        assert procedures("ranges")[index]["ranges"] == [
            {"var": r.var, "segments": list(map(list, r.segments)), "crosses_call": r.crosses_call}
            | {"interval": [r.segments[0][0] // 2, (r.segments[-1][1] - 1) // 2]}
            | {"defs": list(r.defs), "uses": list(r.uses), "weight": r.weight}
            for r in live.ranges()
        ]
        graph, written = live.interference(), procedures("interference")[index]
        assert tuple(written["nodes"]) == graph.nodes
        assert tuple(map(tuple, written["edges"])) == graph.edges
        assert tuple(map(tuple, written["moves"])) == graph.moves
        assert procedures("summary")[index]["statements"] == len(live) - 1
        assert [
            (w["code"], w["pos"], w["var"]) for w in procedures("check")[index]["warnings"]
        ] == [(w.code, w.pos, w.var) for w in irlive.check(program) if w.procedure == name]


def test_allocation_json(cli):
    source = "f [2] BEGIN MOVE TEMP 2 1 RETURN PLUS TEMP 1 TEMP 2 END"
    _, f = json.loads(cli("allocate", "--format", "json", stdin=source).out)["procedures"]
    assert f["locations"] == {"TEMP 0": None, "TEMP 1": "a1", "TEMP 2": None, "TEMP 3": "v0"}


def test_piglet_shows_what_was_written_and_marks_new_temps(cli):
    out = cli("--width=99", stdin="PRINT PLUS TEMP 1 2").out
    assert re.search(r"> PRINT PLUS TEMP 1 2\n.*MOVE TEMP 2\* PLUS TEMP 1 2 .* 2\*\n", out)


def test_wide_characters_keep_the_columns_aligned(cli):
    *_, first, second, _ = cli(stdin="循环 JUMP 循环 next JUMP next").out.splitlines()
    assert first.replace("循环", "next")[10:] == second[10:].replace("1", "0")


def test_register_runs_are_abbreviated(cli):
    assert "a0-a3 t0-t9 v0 v1" in cli(stdin="CALL s0").out


@pytest.fixture
def hostile(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / HOSTILE_NAME).write_text("MAIN _x_ JUMP _x_ $a$ NOOP END")
    return HOSTILE_NAME


@needs_unix("Windows allows no such file name")
def test_names_stay_text(cli, hostile):
    rows = list(csv.DictReader(cli(hostile, hostile, "--format", "csv").out.splitlines()))
    assert [row["file"] for row in rows] == ["'" + hostile.replace("\x1b", "\ufffd")] * 6
    markdown = cli(hostile, "--format", "markdown").out
    assert r'## =a\|"b\\N\<i\>,\&lt;\*' in markdown
    assert r"| 0 | 1 | \_x\_ | JUMP \_x\_ | 0 |" in markdown
    assert json.loads(cli(hostile, "--format", "json").out)["file"] == hostile
    assert "<i>" not in cli("report", hostile).out
    for command in ("table", "summary", "ranges", "interference", "check"):
        assert "\x1b" not in cli(command, hostile).out
    assert "\x1b" not in cli(stdin="MAIN ? // \x1b[2J").err


def rendered(dot):
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    result = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, encoding="utf-8")
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def test_graphviz_renders_the_flow_graph(cli):
    svg = rendered(cli(EXAMPLES / "sum.spg", "--format", "dot").out)
    assert (svg.count('class="node"'), svg.count('class="edge"')) == (4, 4)
    assert [words for words in ("in: TEMP 1, TEMP 2", ">= 1<", ">else<") if words not in svg] == []


def test_graphviz_renders_a_long_block(cli):
    source = main_text(arbitrary_rows(random.Random(1), size=900, jumpiness=0))
    assert "900: END" in rendered(cli("--format", "dot", stdin=source).out)


@pytest.mark.parametrize("path", IR_EXAMPLES, ids=lambda path: path.name)
def test_graphviz_renders_interference(cli, path):
    graphs = [live.interference() for live in irlive.analyze(irlive.load(path)).values()]
    svg = rendered(cli("interference", path, "--format", "dot").out)
    assert svg.count('class="edge"') == sum(len(g.edges) + len(g.moves) for g in graphs)


@needs_unix("Windows allows no such file name")
def test_names_stay_text_in_dot(cli, hostile):
    assert hostile[:15] in html.unescape(rendered(cli(hostile, "--format", "dot").out))


@pytest.mark.parametrize("command", ["check", "why --line 4 --var s0"])
def test_messages_break_between_words(cli, monkeypatch, command):
    arguments = (*command.split(), "-")
    text = (EXAMPLES / "clobbered.kg").read_text()
    whole = cli(*arguments, stdin=text).out
    monkeypatch.setattr("irlive.cli.job.style_for", lambda *_: Style(False, 60, True))
    narrow = cli(*arguments, stdin=text).out
    assert max(map(len, whole.splitlines())) > 60 >= max(map(len, narrow.splitlines()))
    assert narrow.split() == whole.split()


def test_ranges_have_source_lines(cli):
    out = cli("ranges", stdin="MOVE TEMP 1 1\n\nNOOP\nPRINT TEMP 1").out
    assert out.splitlines()[-1].split() == ["TEMP", "1", "2", "0-2", "-", "1-4", "[1,5)"]
    assert irlive.solve([[1], []], ["x", ""], ["", "x"]).ranges()[0].interval == (0, 1)
