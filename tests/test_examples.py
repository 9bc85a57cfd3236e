"""The passes in examples/."""

import shutil
import subprocess
import sys
from collections import Counter

import pytest

import irlive
from examples import dead_code, graph_colouring, linear_scan, own_language
from tests.support.files import CORPUS, ENTRIES, EXAMPLES, needs_corpus

PASSES = {
    "dead_code": lambda text: str(dead_code.eliminate(irlive.lower(irlive.parse(text)))),
    "linear_scan": linear_scan.to_kanga,
    "graph_colouring": graph_colouring.to_kanga,
}
CALLER_OF_SOLVE = """
import irlive
plain: irlive.Liveness[str] = irlive.solve([[1], []], [["x"], []], [[], ["x"]], calls=[0])
start: int = plain.blocks()[0].positions.start + plain.why(0, "x").writes[0]
succ: dict[str, list[str]] = {"a": ["b"], "b": []}
named = irlive.solve(succ, defs={"a": {1}}, uses={"b": {1}}, text={"a": "x = 1"})
after: frozenset[str] = named.succ("a") | named.rounds()[0][0].succ
first: str = named.blocks()[0].positions[0] + named.why("a", 1).writes[0]
out: frozenset[int] = named.live_out("a")
named.live_out(0)  # type: ignore[arg-type]
"""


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


def test_graph_colouring_passes_irlive_test():
    outcome = irlive.test(graph_colouring.to_kanga, count=25)
    assert (outcome.passed, outcome.failure) == (25, None)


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
def test_they_are_filters(name):
    path = EXAMPLES / f"{name}.py"
    done = subprocess.run([sys.executable, path], input="JUMP L", capture_output=True, text=True)
    assert (done.returncode, "'L' is not defined" in done.stderr) == (1, True)


def test_they_pass_strict_mypy_outside_the_checkout(tmp_path):
    pytest.importorskip("mypy")
    for name in (*PASSES, "own_language"):
        shutil.copy(EXAMPLES / f"{name}.py", tmp_path)
    (tmp_path / "caller.py").write_text(CALLER_OF_SOLVE)
    command = [sys.executable, "-m", "mypy", "--strict", "."]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def run_own_language(program, place):
    """Run a program of own_language.py, with each variable kept in its place."""
    lines = [line.rpartition(": ")[::2] for line in program.splitlines()]
    labels, store, at = [label for label, _ in lines], {}, 0

    def value(word):
        return store[place(word)] if word.isidentifier() else word

    while True:
        words, at = lines[at][1].split(), at + 1
        if words[0] == "return":
            return value(words[1])
        if words[0] == "if":
            at = labels.index(words[3]) if value(words[1]) else at
        elif words[2] == "call":
            result = value(words[4]) ** 2
            store = {key: held for key, held in store.items() if key not in own_language.UNSAVED}
            store[place(words[0])] = result
        else:
            store[place(words[0])] = eval(" ".join(str(value(word)) for word in words[2:]))


@pytest.mark.parametrize("extra", [0, 9])
def test_own_language_runs_the_same_in_registers(extra):
    first = "".join(f"x{number} = {number}\n" for number in range(extra))
    last = "".join(f"total = total + x{number}\n" for number in range(extra))
    program = first + own_language.PROGRAM.replace("return", f"{last}return")
    chosen = own_language.registers(own_language.liveness(program))
    assert run_own_language(program, chosen.get) == 14 + sum(range(extra))
    assert extra or chosen["sum"] == chosen["total"]
