"""Predecessors, blocks and neighbours, and results that print as the commands do."""

import pickle
import runpy
import sys

import pytest
from hypothesis import given

import irlive
from irlive import Procedure, Program, Statement
from tests.support import reference
from tests.support.files import EXAMPLES
from tests.support.programs import arbitrary_rows, main_text, rngs

COUNT = EXAMPLES / "count.spg", EXAMPLES / "count.kg"


@given(rngs)
def test_pred_and_blocks_follow_from_succ(rng):
    rows = arbitrary_rows(rng)
    right, live = reference.table(rows), irlive.analyze(irlive.parse(main_text(rows)))["MAIN"]
    everywhere = range(len(rows))
    for pos in everywhere:
        assert live.pred(pos) == {before for before in everywhere if pos in right.succ[before]}
    blocks = live.blocks()
    assert [pos for block in blocks for pos in block.positions] == list(everywhere)
    for index, block in enumerate(blocks):
        first, *rest = block.positions
        last = block.positions[-1]
        assert block.index == index
        assert all(live.pred(pos) == {pos - 1} and live.succ(pos - 1) == {pos} for pos in rest)
        assert {blocks[after].positions[0] for after in block.succ} == right.succ[last]
        assert {blocks[before].positions[-1] for before in block.pred} == live.pred(first)
        assert (block.live_in, block.live_out) == (right.live_in[first], right.live_out[last])


def test_neighbours():
    live = irlive.solve([[1], [2], [3], []], ["a", "b", "c", ""], ["", "", ["a", "b"], "c"])
    graph = live.interference()
    assert [graph.neighbours(var) for var in "abc"] == [{"b"}, {"a"}, set()]
    assert graph == live.interference()
    with pytest.raises(KeyError):
        graph.neighbours("d")


def test_verify_takes_the_text_of_an_allocation():
    program = irlive.load(EXAMPLES / "squares.spg")
    assert irlive.verify(program, irlive.allocate(program).kanga).verdict == "proved"
    with pytest.raises(TypeError, match=r"irlive.load\(path\)"):
        irlive.verify(program, "squares.kg")


def test_a_verdict_prints_as_the_command_does(cli):
    verdict = irlive.verify(*map(irlive.load, COUNT))
    assert f"{verdict}\n" == cli("verify", *COUNT).out
    assert str(pickle.loads(pickle.dumps(verdict))) == str(verdict)


def test_a_comparison_prints_as_the_command_does(cli):
    program, table = EXAMPLES / "sum.spg", EXAMPLES / "sum_mine.csv"
    assert f"{irlive.diff(irlive.load(program), table)}\n" == cli("diff", program, table).out


def test_a_test_result_prints_as_the_command_does(cli, tmp_path):
    script = tmp_path / "one.py"
    script.write_text(
        "def one(text):\n    return 'MAIN [0] [0] [0] END'\n"
        "if __name__ == '__main__':\n    print(one(''), end='')\n"
    )
    outcome = irlive.test(runpy.run_path(str(script))["one"], [COUNT[0]], shrink_time=0)
    shown = cli("test", COUNT[0], "--shrink-time", "0", "--", sys.executable, script).out
    assert "failed (wrong)" in shown
    assert str(outcome).splitlines()[:-1] == shown.splitlines()[:-1]  # the last repeats it


@pytest.mark.parametrize("huge", [10**18, -(10**5000)], ids=["19 digits", "5,001 digits"])
def test_a_huge_number_is_refused_at_its_place(huge):
    end = Statement("END")
    for wrong in (Statement("PRINT", args=(huge,)), Statement("MOVE", huge, (1,))):
        with pytest.raises(irlive.IRError, match=r"position 1 of 'MAIN': .* at most 18 digits"):
            Program.of([Procedure("MAIN", 0, [Statement("NOOP"), wrong, end])])
    for wrong in (Procedure("MAIN", huge, [end]), Procedure("MAIN", 0, [end], (0, huge))):
        with pytest.raises(irlive.IRError, match=r"procedure 'MAIN': .* at most 18 digits"):
            Program.of([wrong])


def test_each_wrong_label_is_reported_with_its_position_and_line():
    jumps = [Statement("JUMP", args=(label,)) for label in "AB"]
    with pytest.raises(irlive.IRError) as refusal:
        Program.of([Procedure("MAIN", 0, [*jumps, Statement("END")])])
    errors = refusal.value, *refusal.value.others
    assert [(each.line, each.message) for each in errors] == [
        (2, "position 0 of 'MAIN', 'JUMP A': label 'A' is not defined in 'MAIN'"),
        (3, "position 1 of 'MAIN', 'JUMP B': label 'B' is not defined in 'MAIN'"),
    ]


def test_what_is_no_statement_is_refused_at_its_position():
    with pytest.raises(TypeError, match="position 1 of 'MAIN' is a str, not a Statement"):
        Program.of([Procedure("MAIN", 0, [Statement("NOOP"), "NOOP", Statement("END")])])
