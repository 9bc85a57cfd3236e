"""The benchmark runs. Its timings are never asserted."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest

import irlive
from benchmarks import growth_shapes
from benchmarks.shapes import SHAPES, generate
from tests.support.files import ROOT


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_are_seeded_sound_and_about_the_size_asked_for(shape):
    text = generate(shape, 2000)
    assert text == generate(shape, 2000) != generate(shape, 2000, seed=2)
    program = irlive.parse(text)
    assert program.dialect == "spiglet"
    assert 1900 < sum(map(len, irlive.analyze(program).values())) < 2400
    assert irlive.check(program, ignore=["dead-store"]) == []


def test_a_small_run(tmp_path):
    options = ["--only=scaling", "--shapes=many", "--sizes", "50", "500", "--repeats=1"]
    peers = ["--peer", "reader=cat", "--peer", "broken=exit 3"]
    command = [sys.executable, "-m", "benchmarks", *options, *peers, "--chart", tmp_path / "c.svg"]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "agrees at every position with textbook" in report
    assert report.count("failed: 3") == 2
    assert len(ElementTree.parse(tmp_path / "c.svg").findall("{*}polyline")) >= 3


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
    assert {"spiglet", "kanga", "the corpus's largest", *growth_shapes.SHAPES} <= rows.keys()
    assert "reader" in rows["kanga"]
    assert "failed" not in done.stdout
    assert "has no piglet file" in done.stderr
