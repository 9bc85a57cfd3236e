"""Work that could be quadratic is counted, not timed: ten times the input, in lines run."""

import sys

import pytest

import irlive
from benchmarks import other_shapes
from benchmarks.sections import GROWTH_COMMANDS
from irlive.fuzz.generate.program import generate


def lines_run(work):
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    outer = sys.gettrace()
    sys.settrace(trace)
    try:
        assert getattr(work(), "status", 0) == 0
    finally:
        sys.settrace(outer)
    return count


def with_a_message(text):
    return text.replace("\tERROR\n", "\tHLOAD TEMP 0 TEMP 1 0\n\tPRINT TEMP 0\n\tERROR\n")


@pytest.mark.parametrize(
    ("shape", "vary"), [*((shape, str) for shape in GROWTH_COMMANDS), ("checked", with_a_message)]
)
def test_ten_times_the_input_is_about_ten_times_the_work(cli, shape, vary):
    def work(size):
        text = vary(
            "".join(other(size))
            if (other := other_shapes.SHAPES.get(shape))
            else generate(shape, size)
        )
        return lambda: cli(*GROWTH_COMMANDS[shape].split(), stdin=text)

    work(12_000)()  # imports, the parser's tables and the memos of names
    assert lines_run(work(12_000)) < 11 * lines_run(work(1200))


@pytest.mark.parametrize("command", ["table", "summary", "ranges"])
@pytest.mark.parametrize("shape", ["tangled", "many", "compiled", "checked", "one block"])
def test_each_view_of_the_walk_grows_with_its_input(cli, shape, command):
    def work(size):
        block = "".join(f"MOVE TEMP {n + 1} TEMP {n}\n" for n in range(size))
        text = block if shape == "one block" else generate(shape, size)
        return lambda: cli(*command.split(), stdin=text)

    work(400)()
    assert lines_run(work(4000)) < 13 * lines_run(work(400))


@pytest.mark.parametrize("shape", ["dead chain", "wide", "nest", "tangled"])
def test_webs_and_dead_stores_grow_with_their_input(shape):
    def work(size):
        chain = "".join(f"MOVE TEMP {n} TEMP {n + 1}\n" for n in range(size))
        text = f"top {chain} JUMP top" if shape == "dead chain" else generate(shape, size)
        live = irlive.analyze(irlive.parse(text))["MAIN"]
        return lambda: (live.webs(), live.dead_stores(range(len(live))))

    assert lines_run(work(6000)) < 13 * lines_run(work(600))


@pytest.mark.parametrize("shape", ["spilled", "half-set"])
def test_a_proof_grows_with_its_input(cli, tmp_path, shape):
    def work(size):
        (source := tmp_path / "a.spg").write_text(generate(shape, size))
        kanga = irlive.allocate(irlive.load(source)).kanga
        return lambda: cli("verify", source, "-", stdin=kanga)

    work(600)()
    assert lines_run(work(6000)) < 11 * lines_run(work(600))


@pytest.mark.parametrize("name", [int, str])
def test_a_graph_of_another_ir_grows_with_its_size(name):
    def work(size):
        succ = {name(at): [name((at + 1) % size), name(at - at % 9)] for at in range(size)}
        defs = {name(at): [f"t{at}"] if at % 3 == 0 else [] for at in range(size)}
        uses = {name(at): [f"t{at - at % 3}", "n"] if at % 3 else [] for at in range(size)}
        arguments = [list(each.values()) if name is int else each for each in (succ, defs, uses)]
        return lambda: str(irlive.solve(*arguments))

    work(600)()
    assert lines_run(work(6000)) < 12 * lines_run(work(600))
