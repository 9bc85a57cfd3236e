"""The benchmark runs. Its timings are never asserted."""

import subprocess
import sys
from xml.etree import ElementTree

from benchmarks.sections import GROWTH_COMMANDS
from irlive.fuzz.generate.program import generate
from tests.support.files import ROOT
from tests.support.systems import needs_unix

pytestmark = needs_unix("the benchmark runs its peers with sh")


def test_a_small_run(tmp_path):
    options = [
        "--only",
        "everyday",
        "scaling",
        "--shapes=many",
        "--sizes",
        "50",
        "500",
        "--repeats=1",
    ]
    peers = ["--peer", "reader=cat", "--peer", "broken=sh -c 'exit 3'"]
    command = [sys.executable, "-m", "benchmarks", *options, *peers, "--chart", tmp_path / "c.svg"]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "agrees at every position with textbook" in report
    assert report.count("failed: exited with status 3") == 3
    assert "textbook" in "".join(ElementTree.parse(tmp_path / "c.svg").getroot().itertext())


def test_real_text_growth_and_verify(tmp_path):
    for name, text in {
        "a.spg": "MAIN END f [1] BEGIN L JUMP L RETURN TEMP 0 END",
        "a.kg": "MAIN [0][0][0] END f [1][0][0] L JUMP L END",
        "broken.pg": "MAIN",
    }.items():
        (tmp_path / name).write_text(text)
    options = ["--only", "real", "growth", "verify", "--sizes=1000", "--repeats=1"]
    inputs = ["--real", tmp_path, "--corpus", tmp_path, "--kanga-peer=reader=cat"]
    command = [sys.executable, "-m", "benchmarks", *options, *inputs]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    rows = {line.split(" | ")[0][2:]: line for line in done.stdout.splitlines()}
    assert {"spiglet", "kanga", "the corpus's largest", *GROWTH_COMMANDS} <= rows.keys()
    assert "reader" in rows["kanga"]
    assert "failed" not in done.stdout
    assert "has no piglet file" in done.stderr


def test_turning_the_fast_readers_off_changes_no_output(cli):
    text, command = generate("compiled", 400), [sys.executable, "-m", "benchmarks.ply_alone"]
    done = subprocess.run(command, cwd=ROOT, input=text, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (cli(stdin=text).out, "")
