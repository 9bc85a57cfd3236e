"""The two passes in examples/."""

import shutil
import subprocess
import sys
from collections import Counter

import pytest

import irlive
from examples import dead_code, linear_scan
from tests.support.files import CORPUS, ENTRIES, EXAMPLES, needs_corpus

PASSES = {
    "dead_code": lambda text: str(dead_code.eliminate(irlive.lower(irlive.parse(text)))),
    "linear_scan": linear_scan.to_kanga,
}


@needs_corpus
@pytest.mark.parametrize("name", PASSES)
def test_their_output_is_proved(name):
    verdicts = Counter()
    for entry in ENTRIES:
        if entry["dialect"] == "spiglet":
            source = irlive.parse(text := (CORPUS / entry["file"]).read_bytes())
            verdicts[
                verdict := irlive.verify(source, irlive.parse(PASSES[name](text))).verdict
            ] += 1
            assert verdict != "wrong" or irlive.run(source, strict=True).fault
    assert verdicts["proved"] >= 0.95 * verdicts.total()


def test_a_chain_of_dead_code_goes():
    text = "MAIN MOVE TEMP 1 1 JUMP L L MOVE TEMP 2 PLUS TEMP 1 1 PRINT 3 END"
    assert PASSES["dead_code"](text).split() == [
        "MAIN",
        "JUMP",
        "L",
        "L",
        "NOOP",
        "PRINT",
        "3",
        "END",
    ]


@pytest.mark.parametrize("name", PASSES)
def test_they_are_short_filters(name):
    path = EXAMPLES / f"{name}.py"
    assert len(path.read_text().splitlines()) < 100
    done = subprocess.run([sys.executable, path], input="JUMP L", capture_output=True, text=True)
    assert (done.returncode, "'L' is not defined" in done.stderr) == (1, True)


def test_they_pass_strict_mypy_outside_the_checkout(tmp_path):
    pytest.importorskip("mypy")
    for name in PASSES:
        shutil.copy(EXAMPLES / f"{name}.py", tmp_path)
    command = [sys.executable, "-m", "mypy", "--strict", "."]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
