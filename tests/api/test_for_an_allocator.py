"""Editing a procedure, analysing it alone, and results that are made when they are read."""

import copy
import dataclasses
import json
import pickle
import tracemalloc
from itertools import islice

import numpy as np
import pytest
from hypothesis import given

import irlive
from irlive import Procedure, Program, Statement
from irlive.fuzz.generate.program import generate
from tests.support.files import EXAMPLES
from tests.support.programs import arbitrary_rows, main_text, rngs

SUM = EXAMPLES / "sum.spg"
NOOP, END = Statement("NOOP"), Statement("END")
ODD = [0, 1, -1, True, 1.0, None, 10**18, [], "L0", "L9", "END", "a b", "t0", "TEMP 1"]
ODD += ["SPILLEDARG 1", "PASSARG", "CALL", "PLUS", "RETURN"]


def test_renamed_and_fresh_temps():
    statement = Statement("CJUMP", None, ("TEMP 5", "L"), ("L", "M"), line=3)
    new = statement.renamed({"TEMP 5": "t0", "L": "K", "t0": "t1"})
    assert (new, new.line) == (Statement("CJUMP", None, ("t0", "K"), ("K", "M")), 3)
    assert list(islice(irlive.load(SUM)["MAIN"].fresh_temps(), 2)) == ["TEMP 4", "TEMP 5"]
    assert next(irlive.parse("f [7] BEGIN RETURN TEMP 2 END")["f"].fresh_temps()) == "TEMP 7"


def test_replaced_keeps_each_label_once():
    procedure = irlive.load(SUM)["MAIN"]
    test, own = procedure[2], Statement("NOOP", labels=("own",))
    edited = procedure.replaced({7: [], 0: [], 2: [own, test], -1: [NOOP, END]})
    assert list(edited) == [
        procedure[1],
        Statement("NOOP", labels=("loop", "own")),
        dataclasses.replace(test, labels=()),
        *procedure[3:7],
        Statement("NOOP", labels=("done",)),
        NOOP,
        END,
    ]
    assert [irlive.analyze(edited).line(pos) for pos in (0, 1, 2)] == [4, None, 5]
    with pytest.raises(IndexError, match="position 9"):
        procedure.replaced({9: []})
    with pytest.raises(ValueError, match="given twice"):
        procedure.replaced({8: [], -1: []})


@given(rngs)
def test_analyze_refuses_what_program_of_refuses(rng):
    kanga = rng.random() < 0.5
    procedure = irlive.parse(main_text(arbitrary_rows(rng, kanga=kanga), kanga=kanga))["MAIN"]
    for _ in range(10):
        statements = list(procedure)
        old = statements[pos := rng.randrange(len(statements))]
        odd = rng.choice([each for each in ODD if each != ("TEMP 1" if kanga else "t0")])
        at = rng.randrange(len(old.args) + 1)
        args = (*old.args[:at], *rng.choice([[odd], []]), *old.args[at + 1 :])
        change = rng.choice([{"op": odd}, {"dest": odd}, {"labels": (odd,)}, *[{"args": args}] * 4])
        statements[pos] = dataclasses.replace(old, **change)
        edited = dataclasses.replace(procedure, statements=statements)
        try:
            expected = list(irlive.analyze(Program.of([edited]))["MAIN"])
        except irlive.IRError:
            with pytest.raises(irlive.IRError, match=r"position \d+ of 'MAIN'"):
                irlive.analyze(edited)
        else:
            assert [row.defs for row in irlive.analyze(edited)] == [row.defs for row in expected]


def test_kanga_with_temps():
    statements = [
        Statement("MOVE", "TEMP 3", ("a0",)),
        Statement("CALL", None, ("f",)),
        Statement("PLUS", "v0", ("v0", "TEMP 3")),
        END,
    ]
    live = irlive.analyze(procedure := Procedure("f", 1, statements, frame=(0, 2)))
    assert live.uses(1) == {"a0", "a1"}
    assert {"t0", "v1", "s0"} <= live.interference().neighbours("TEMP 3")
    assert (live.ranges()[-1].var, live.why(1, "TEMP 3").path) == ("TEMP 3", (1, 2))
    assert str(live).split()[-3:] == ["s0-s7", "v0", "-"]
    assert "line" not in str(live) + live._repr_html_()
    with pytest.raises(irlive.IRError, match=r"position 0 of 'f'.*TEMP 3 is left"):
        Program.of([procedure])


def test_lazy_results_compare_print_copy_and_pickle():
    live, again = (irlive.analyze(irlive.load(SUM))["MAIN"] for _ in "ab")
    for name in ("blocks", "ranges", "interference", "rounds"):
        result = getattr(live, name)()
        saved = pickle.loads(pickle.dumps(getattr(live, name)()))
        assert saved == copy.deepcopy(result) == result == getattr(again, name)()
        assert (repr(saved), str(saved)) == (repr(result), str(result))
    first = pickle.loads(pickle.dumps(live.ranges()[0]))
    assert dataclasses.astuple(first) == ("TEMP 1", (0, 7), ((1, 15),), False, (0, 4), (4, 7), 18)
    assert dataclasses.replace(first, crosses_call=True).weight == first.weight == 18
    graph = live.interference()
    assert pickle.loads(pickle.dumps(graph)).neighbours("TEMP 3") == {"TEMP 1", "TEMP 2"}
    assert dataclasses.replace(graph, edges=()).neighbours("TEMP 3") == set()
    assert live.rounds()[-1] == list(live) == live.rounds()[-1][:]


def peak_megabytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def test_what_is_not_read_is_not_made():
    wide = irlive.analyze(irlive.parse(generate("wide", 7000)))["MAIN"]
    assert peak_megabytes(lambda: wide.blocks()[9].live_in) < 5
    assert peak_megabytes(lambda: wide.interference().neighbours("TEMP 30")) < 10
    size = 100
    succ = [*([pos + 1] for pos in range(size - 1)), []]
    straight = irlive.solve(succ, {}, {pos: [pos] for pos in range(size)})
    assert peak_megabytes(lambda: straight.rounds("forward")[-1][0]) < 5


def test_what_one_node_writes_interferes():
    graph = irlive.solve([[1], []], [["q", "r"], []], [[], []]).interference()
    assert (graph.edges, graph.neighbours("r")) == ((("q", "r"),), {"q"})


def test_solve_takes_numpy_integers_and_its_result_pickles():
    live = irlive.solve(np.array([[1], [0]]), [["x"], ["y"]], [[], ["x"]], copies=np.array([1]))
    live = pickle.loads(pickle.dumps(live))
    assert (live.live_out(np.int64(0)), live.why(1, "x").live) == ({"x"}, True)
    assert (1 in live, 2 in live) == (True, False)
    named = irlive.solve({"a": []}, {}, {})
    assert ("a" in named, "b" in named, [] in named) == (True, False, False)


def test_ipython_shows_what_print_shows():
    """IPython takes the first class that has `_repr_pretty_` or `__repr__`."""

    class Printer(list):
        text = list.append

    def pretty(result):
        owner = next(c for c in type(result).__mro__ if {"_repr_pretty_", "__repr__"} & {*vars(c)})
        vars(owner)["_repr_pretty_"](result, printer := Printer(), False)
        return "".join(printer)

    program = irlive.load(SUM)
    live = (analysis := irlive.analyze(program))["MAIN"]
    results = [analysis, live, live.rounds(), live.rounds()[0], irlive.verify(program, program)]
    results += irlive.diff(program, EXAMPLES / "sum_mine.csv"), irlive.test(str, [SUM])
    assert list(map(pretty, results)) == list(map(str, results))
    assert pretty(irlive.solve([[0]] * 3000, {}, {})).endswith(
        "2,900 more rows. print() shows them all."
    )


def test_the_ranges_command(cli):
    (main,) = json.loads(cli("ranges", SUM, "--var=3", "-fjson").out)["procedures"]
    (only,) = main["ranges"]
    assert (only["defs"], only["uses"], only["weight"]) == ([2], [3], 16)
    assert cli("ranges", SUM, "-fcsv").out.splitlines()[:2] == [
        "procedure,var,first,last,crosses_call,weight,file,segments",
        f"MAIN,TEMP 1,0,7,false,18,{SUM},1-15",
    ]
    assert "never mentions TEMP 9" in cli("ranges", SUM, "--var=9").err
