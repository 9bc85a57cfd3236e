"""Webs and dead stores, against plain searches of the table."""

from dataclasses import astuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from examples.dead_code import eliminate
from tests.support import reference
from tests.support.evaluator import Evaluator
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program
from tests.support.thresholds import cut_small

COUNTER = """MAIN
MOVE TEMP 1 0  MOVE TEMP 2 0
loop MOVE TEMP 1 PLUS TEMP 1 1  MOVE TEMP 2 PLUS TEMP 2 1  CJUMP TEMP 2 loop
END"""


def some_code(rng, kind):
    """Return its Liveness, and the plain solver's table."""
    if kind == "graph":
        nodes = range(rng.randrange(1, 14))
        succ = [
            {*rng.choices([*nodes, *nodes[pos + 1 : pos + 2]], k=rng.randrange(3))} for pos in nodes
        ]
        defs, uses = ([{*rng.sample("abcd", rng.randrange(4))} for _ in nodes] for _ in "du")
        return irlive.solve(succ, defs, uses), reference.solve(succ, defs, uses)
    if kind == "piglet":
        live = irlive.analyze(irlive.parse(terminating_program(rng, nested=True)))["MAIN"]
        columns = ([*map(ask, range(len(live)))] for ask in (live.succ, live.defs, live.uses))
        return live, reference.solve(*columns)
    rows = arbitrary_rows(rng, kanga=kind == "kanga")
    program = irlive.parse(main_text(rows, kanga=kind == "kanga"))
    return irlive.analyze(program)["MAIN"], reference.table(rows)


@pytest.mark.parametrize("kind", ["spiglet", "kanga", "piglet", "graph"])
@given(rngs, st.sampled_from([0.3, 0.9]))
def test_webs_and_dead_stores_are_those_of_the_plain_search(kind, rng, share):
    with cut_small(rng):
        live, table = some_code(rng, kind)
    webs = list(map(astuple, live.webs()))
    assert (set(webs), len(webs)) == (reference.webs(table), len(set(webs)))
    order = [each.var for each in live.ranges()]
    places = [(order.index(var), -1 if first else min(d + u)) for var, d, u, first in webs]
    assert places == sorted(places)
    removable = [pos for pos in range(len(live)) if rng.random() < share]
    assert live.dead_stores(reversed(removable)) == reference.dead_stores(table, removable)


def test_the_entry_writes_each_parameter():
    text = "f [2] BEGIN PRINT TEMP 0 MOVE TEMP 0 1 RETURN TEMP 0 END"
    assert list(map(astuple, irlive.analyze(irlive.parse(text))["f"].webs())) == [
        ("TEMP 0", (), (0,), True),
        ("TEMP 0", (1,), (2,), False),
        ("TEMP 1", (), (), True),
    ]


def test_named_nodes_and_an_empty_graph():
    live = irlive.solve({"a": ["b"], "b": []}, {"a": ["x"], "b": ["y"]}, {"b": ["x"]})
    assert (live.dead_stores(["b", "a"]), live.dead_stores(["a"])) == (["a", "b"], [])
    assert irlive.solve([], [], []).webs() == []
    with pytest.raises(TypeError):
        live.dead_stores("ab")


def test_check_notes_a_counter_that_only_feeds_itself():
    findings = irlive.check(irlive.parse(COUNTER))
    assert [(each.code, each.pos, each.var) for each in findings] == [
        ("dead-store", 0, "TEMP 1"),
        ("dead-store", 2, "TEMP 1"),
    ]


@given(rngs)
def test_dropping_the_dead_stores_changes_no_output(rng):
    text = terminating_program(rng)
    assert Evaluator(str(eliminate(irlive.parse(text)))).run() == Evaluator(text).run()
