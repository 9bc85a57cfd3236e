"""No output is ever written over an input, or over another output."""

import os
import shutil
import subprocess
import sys

import pytest

import irlive
from irlive.cli.arguments import COMMANDS
from tests.support.files import EXAMPLES, ROOT

PASS = ["--", sys.executable, "scan.py"]
# For each command, its arguments and the input that they read.
READS = {
    **{
        name: (["P"], "P/a.spg")
        for name in ("table", "summary", "ranges", "interference", "check", "report")
    },
    **{name: (["P/*.spg"], "P/a.spg") for name in ("lower", "allocate", "run")},
    **{name: (["T/a.csv"], "T/a.csv") for name in ("blocks", "classify")},
    "why": (["P/a.spg", "--pos=0", "--var=1"], "P/a.spg"),
    "diff": (["P", "T"], "T/a.csv"),
    "verify": (["P", "K*"], "K/a.kg"),
    "test": (PASS, "scan.py"),
    "bench": (["--", "sh", "-c", "python scan.py<in"], "scan.py"),
}


@pytest.fixture(autouse=True)
def coursework(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"P/a.spg": "sum.spg", "K/a.kg": "sum_mended.kg", "T/a.csv": "sum_mine.csv"}
    for path, example in {**files, "scan.py": "linear_scan.py"}.items():
        (tmp_path / path).parent.mkdir(exist_ok=True)
        shutil.copy(EXAMPLES / example, path)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "generate"])
def test_each_command_spares_its_input(cli, tmp_path, command):
    (arguments, read), before = READS[command], contents(tmp_path)
    result = cli(command, "-o", os.path.join("K", "..", read), *arguments)
    assert (result.status, "would overwrite an input" in result.err) == (2, True)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("arguments", [["allocate", "-o", "P/a.spg"], ["lower", "P/a.spg"]])
def test_the_standard_streams_count_too(tmp_path, arguments):
    before, environment = contents(tmp_path), {**os.environ, "PYTHONPATH": str(ROOT)}
    with open("P/a.spg") as stdin, open("P/a.spg", "a") as stdout:
        command = [sys.executable, "-m", "irlive", *arguments]
        done = subprocess.run(command, stdin=stdin, stdout=stdout, env=environment)
    assert (done.returncode, contents(tmp_path)) == (2, before)


def test_a_verdict_may_go_beside_the_files_again_and_again(cli):
    assert [cli("verify", "P", "K", "-o", "K/grades.csv").status for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    "arguments",
    [["bench", "--chart=x.svg", "-o", "./x.svg"], ["test", "--save=F", "-oF/findings.txt", *PASS]],
)
def test_two_outputs_cannot_share_a_name(cli, arguments):
    assert "two outputs" in cli(*arguments).err


def test_saving_failures_spares_a_given_program(cli):
    shutil.copy("P/a.spg", "P/program.spg")
    assert "would overwrite an input" in cli("test", "P", "--save=P", *PASS).err
    with pytest.raises(irlive.IRError, match="would overwrite an input"):
        irlive.test(str, ["P/program.spg"], save="P")


def test_a_chart_that_cannot_be_written_loses_no_results(cli, monkeypatch, tmp_path):
    def fail(*_, **__):
        raise OSError(28, "No space left on device")

    pytest.importorskip("matplotlib")
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", fail)
    result = cli("bench", "--sizes=9", "--repeats=1", "-fcsv", "-or.csv", "--chart=x.svg")
    assert (result.status, (tmp_path / "r.csv").read_text()[:5]) == (2, "size,")
    assert not (tmp_path / "x.svg").exists()
