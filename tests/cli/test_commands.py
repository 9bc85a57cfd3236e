import json
import os

import pytest

import irlive
from irlive.cli.arguments import COMMANDS
from tests.support.files import EXAMPLES
from tests.support.systems import needs_unix

SUM, SQUARES = EXAMPLES / "sum.spg", EXAMPLES / "squares.spg"


def test_table_is_the_default_and_a_dash_or_nothing_is_standard_input(cli):
    assert cli(SUM) == cli("table", SUM)
    assert cli(stdin="NOOP") == cli("-", stdin="NOOP") == cli("table", stdin="NOOP")
    assert cli("--rules", "literal", SUM, "-f", "csv", SUM) == cli(SUM, SUM, "--format=csv")


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(cli, command):
    result = cli(command, "--help")
    assert result.status == 0
    assert f"examples:\n  irlive {command} " in result.out
    assert f"\n  {command} " in cli("--help").out


def test_version(cli):
    assert cli("--version") == (0, f"irlive {irlive.__version__}\n", "")


def test_an_error_shows_the_line_and_a_caret(cli):
    assert cli(stdin="MAIN\n\t字 JUMP lop\nloop END") == (
        2,
        "",
        "<stdin>:2:9: error: label 'lop' is not defined in 'MAIN'\n"
        "     字 JUMP lop\n"
        "             ^\n"
        "    hint: did you mean 'loop'?\n",
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["sumary", SUM], "did you mean 'summary'?"),
        (["absent.spg"], "absent.spg: error: cannot read"),
        ([EXAMPLES.parent / "grammar"], "no file to read"),
        (["absent*.spg"], "no file matches"),
        (["why", EXAMPLES, "--pos", 0, "--var", 1], "takes one"),
        ([SQUARES, "--proc", "sqare", "-f", "json"], "did you mean 'square'?"),
        ([SUM, "-o", EXAMPLES / "absent" / "x"], "cannot write"),
        ([EXAMPLES / "loop.blocks"], "irlive blocks"),
        ([EXAMPLES / "branches.classify"], "irlive classify"),
        (["why", SUM, "--pos", 9, "--var", 1], "only 0 to 8"),
        (["why", SUM, "--line", 99, "--var", 1], "no statement starts on line 99"),
        (["why", SUM, "--pos", 0, "--var", "x"], "expected a temp"),
        (["check", SUM, "--ignore", "dead"], "no warning is named 'dead'"),
        (["allocate", SUM, "--registers", 0], "at least 1"),
        (["allocate", EXAMPLES / "clobbered.kg"], "Kanga already"),
        (["diff", "-", "-"], "both be standard input"),
        (["blocks", SUM, SUM, SUM], "one file, or two"),
    ],
)
def test_bad_usage(cli, arguments, words):
    result = cli(*arguments)
    assert (result.status, result.out) == (2, "")
    assert words in result.err


def test_a_bad_file_does_not_stop_the_others(cli):
    result = cli("check", "absent.spg", SQUARES, "--format", "json")
    assert result.status == 2
    assert json.loads(result.out)["file"] == str(SQUARES)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["check", SUM], 0),
        (["check", SQUARES], 1),
        (["check", SQUARES, "--proc", "square"], 0),
        (["check", SQUARES, "--ignore", "unreachable,dead-store"], 0),
        (["diff", SUM, EXAMPLES / "sum_mine.csv"], 1),
        (["run", SUM], 0),
        (["run", SUM, "--max-steps", 3], 1),
        (["run", EXAMPLES / "clobbered.kg"], 1),
        (["run", EXAMPLES / "clobbered.kg", "--lenient"], 0),
        (["run", "-"], 1),
    ],
)
def test_exit_status(cli, arguments, status):
    assert cli(*arguments, stdin="ERROR").status == status


def test_counts_and_timings_go_to_standard_error(cli):
    assert cli("run", SUM, "--count") == (0, "55\n", "executed 55 statements\n")
    timed = cli("summary", "--timings", SUM)
    assert timed.out == cli("summary", SUM).out
    phases = [line.split()[0] for line in timed.err.splitlines()]
    assert phases == ["read", "flow", "solve", "summary", "total"]


@pytest.mark.parametrize(
    ("place", "variable", "words"),
    [
        (["--pos", 5], "TEMP 1", "is live before position 5"),
        (["--line", 8], "1", "is live before position 5"),
        (["--pos", 2], "3", "but is live after"),
        (["--pos", 4], "3", "one of these writes"),
        (["--pos", 7], "2", "no path from there"),
        (["--pos", 7], "99", "never mentions it"),
    ],
)
def test_why(cli, place, variable, words):
    result = cli("why", SUM, *place, "--var", variable)
    assert result.status == 0
    assert words in result.out


def test_output_is_written_whole_or_not_at_all(cli, tmp_path):
    path = tmp_path / "out.txt"
    path.write_text("old")
    path.chmod(0o640)
    mode = path.stat().st_mode
    failed = cli(SUM, "absent.spg", "-o", path)
    assert (failed.status, path.read_text()) == (2, "old")
    assert "not written" in failed.err
    assert cli(SUM, "-o", path) == (0, "", "")
    assert (path.read_text(), path.stat().st_mode) == (cli(SUM).out, mode)
    assert os.listdir(tmp_path) == ["out.txt"]


@needs_unix("it makes a symbolic link and a named pipe")
def test_output_never_replaces_an_input_a_link_or_a_device(cli, tmp_path):
    source, link = tmp_path / "a.spg", tmp_path / "link"
    source.write_text("NOOP")
    link.symlink_to(source)
    assert (cli(source, "-o", link).status, source.read_text()) == (2, "NOOP")
    assert cli(SUM, "-o", link).status == 0
    assert link.is_symlink()
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    assert cli("run", SUM, "-o", pipe).status == 0
    assert os.read(reader, 99) == b"55\n"
    os.close(reader)


def test_why_folds_straight_runs_and_shows_the_path_on_which_a_read_is_unset(cli):
    source = "MOVE t0 1\n" + "NOOP\n" * 200 + "ALOAD t0 SPILLEDARG 0"
    out = cli("why", "--line", 202, "--var", "[0]", stdin=source).out
    assert ("from the entry" in out, "through 200 statements" in out) == (True, True)
    assert len(out.splitlines()) < 10
    assert cli("why", "--line", 1, "--var", "[0]", "--all", stdin=source).out.count("NOOP") == 200


@pytest.mark.parametrize(("line", "pos"), [(2, 2), (3, 1), (4, 0), (9, 3)])
def test_why_takes_the_lines_that_the_table_shows(cli, line, pos):
    source = "MAIN\nPRINT\nPLUS\nBEGIN NOOP\nRETURN TEMP 1\nEND\nTEMP 2\nL\nPRINT\nTEMP 1\nEND"
    assert f"position {pos} " in cli("why", "--line", line, "--var", 1, stdin=source).out


def test_folders_and_wildcards(cli, tmp_path):
    for name in ("b.microIR", "a[1].spg", "notes.txt", "._a.spg"):
        (tmp_path / name).write_text("NOOP")
    expected = cli("summary", tmp_path / "a[1].spg", tmp_path / "b.microIR", "-f", "csv")
    assert (
        cli("summary", tmp_path, "-f", "csv")
        == cli("summary", tmp_path / "[ab]*", "-f", "csv")
        == expected
    )
    assert expected.out.splitlines()[:2] == [
        "procedure,params,statements,blocks,variables,max_pressure,max_pressure_pos,"
        "max_pressure_line,file",
        f"MAIN,0,1,1,0,0,0,1,{tmp_path / 'a[1].spg'}",
    ]
    assert "overwrite an input" in cli(tmp_path, "-o", tmp_path / "b.microIR").err


def test_output_to_a_folders_name_makes_nothing(cli, tmp_path):
    assert cli(SUM, "-o", f"{tmp_path}/new/").status == 2
    assert os.listdir(tmp_path) == []
