import csv
import gc

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from irlive.base.gc_pause import gc_paused
from tests.support import reference

RELEASED = """IRError Liveness Procedure Program Statement allocate analyze analyze_blocks
    check classify diff load lower parse run solve test verify"""


def test_the_public_names():
    assert irlive.__all__ == RELEASED.split()
    assert all(getattr(irlive, name).__name__ == name for name in irlive.__all__)
    assert not hasattr(irlive, "Unit")


@given(st.integers(0, 8), st.data())
def test_solve_takes_any_graph_and_any_hashable(size, data):
    def column(elements):
        return [data.draw(st.lists(elements, max_size=3)) for _ in range(size)]

    variables = st.sampled_from(["x", -1, -2, None, (1, 2)])
    succ, defs, uses = (
        column(st.integers(0, max(0, size - 1))),
        column(variables),
        column(variables),
    )
    live, table = irlive.solve(succ, defs, uses), reference.solve(succ, defs, uses)
    assert [row.succ for row in live] == list(map(set, succ))
    assert [row.live_in for row in live] == table.live_in
    assert list(map(live.live_out, range(size))) == table.live_out
    assert all(each.segments == reference.segments(table, each.var) for each in live.ranges())
    assert set(live.interference().nodes) == set().union(*defs, *uses)


@pytest.mark.parametrize(
    ("succ", "words"), [([[], []], "differ in length"), ([[1]], "range"), ([[-1]], "range")]
)
def test_solve_refuses_a_broken_graph(succ, words):
    with pytest.raises(irlive.IRError, match=words):
        irlive.solve(succ, [[]], [[]])


def test_misuse_raises_the_usual_exceptions():
    program = irlive.parse("NOOP")
    with pytest.raises(ValueError, match="sound, literal"):
        irlive.analyze(program, rules="Sound")
    with pytest.raises(KeyError):
        irlive.analyze(program)["f"]
    for pos in (-1, 2):
        with pytest.raises(IndexError):
            irlive.analyze(program)["MAIN"].live_in(pos)


def test_a_missing_file_is_an_ir_error(tmp_path):
    with pytest.raises(irlive.IRError) as caught:
        irlive.load(tmp_path / "absent.spg")
    assert (caught.value.path, caught.value.line) == (str(tmp_path / "absent.spg"), None)


def test_the_collector_is_left_running():
    with pytest.raises(irlive.IRError):
        irlive.parse("?")
    assert gc.isenabled()


def test_pauses_that_overlap_as_those_of_threads_do():
    first, second = gc_paused(), gc_paused()
    first.__enter__(), second.__enter__()
    assert not gc.isenabled()
    first.__exit__(None, None, None), second.__exit__(None, None, None)
    assert gc.isenabled()


def test_diff_leaves_the_csv_module_alone(tmp_path):
    limit = csv.field_size_limit()
    (tmp_path / "t.csv").write_text(f'procedure,pos,in,out\nMAIN,0,"{" " * 2 * limit}",')
    assert irlive.diff(irlive.parse("NOOP"), tmp_path / "t.csv").equal
    assert csv.field_size_limit() == limit
