"""Work that could be quadratic is counted, not timed: ten times the input, in lines run."""

import sys
import tracemalloc

import pytest

import irlive
from benchmarks import other_shapes
from benchmarks.sections import GROWTH_COMMANDS
from irlive.fuzz.generate.program import generate
from irlive.liveness import live_cells
from irlive.table import parts
from irlive.table.bulk.joined import Joined
from tests.support.thresholds import in_bulk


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
def test_ten_times_the_input_is_about_ten_times_the_work(cli, monkeypatch, shape, vary):
    # A block is walked once more beyond its first part, so both inputs need many parts.
    monkeypatch.setattr(live_cells, "LONGEST_WALK", 100)

    def work(size):
        text = vary(
            "".join(other(size))
            if (other := other_shapes.SHAPES.get(shape))
            else generate(shape, size)
        )
        return lambda: cli(*GROWTH_COMMANDS[shape].split(), stdin=text)

    work(1200)()  # imports and the parser's tables
    assert lines_run(work(12_000)) < 11 * lines_run(work(1200))


def bytes_made(work):
    """Add up what each line of the bulk way allocates, which shows NumPy's work."""
    total = held = 0

    def trace(frame, event, argument):
        nonlocal total, held
        if "bulk" not in frame.f_code.co_filename:
            return None
        now, peak = tracemalloc.get_traced_memory()
        total, held = total + peak - held, now
        tracemalloc.reset_peak()
        return trace

    outer = sys.gettrace()
    tracemalloc.start()
    sys.settrace(trace)
    try:
        assert work().status == 0
    finally:
        sys.settrace(outer)
        tracemalloc.stop()
    return total


@pytest.fixture
def growth_in_bulk(cli, monkeypatch):
    def growth(measure, shape, command):
        def work(size):
            text = generate(shape, size)
            return lambda: cli(*command.split(), stdin=text)

        monkeypatch.setattr(parts, "ROWS_IN_A_PART", 100)
        with in_bulk(rows=200):
            work(600)()
            return measure(work(6000)) / measure(work(600))

    return growth


@pytest.mark.parametrize("measure", [lines_run, bytes_made])
@pytest.mark.parametrize(
    ("shape", "command"),
    [("tangled", "table"), ("many", "table -fjson"), ("nest", "summary"), ("compiled", "table")],
)
def test_the_bulk_way_grows_with_its_input(growth_in_bulk, measure, shape, command):
    assert growth_in_bulk(measure, shape, command) < 13


def test_an_array_of_every_row_for_each_batch_would_be_noticed(growth_in_bulk, monkeypatch):
    def wasteful(joined, *rows):
        joined.starts.repeat(100)
        return blocks_at(joined, *rows)

    blocks_at = Joined.blocks_at
    monkeypatch.setattr(Joined, "blocks_at", wasteful)
    assert growth_in_bulk(bytes_made, "tangled", "table") > 13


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
