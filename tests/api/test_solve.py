"""`solve` for a graph with names, with its copies and calls, and its rounds."""

from collections import defaultdict
from dataclasses import replace
from types import MappingProxyType

import pytest
from hypothesis import given

import irlive
from tests.support import reference
from tests.support.programs import rngs

NAMES = ["entry", "b", 0, 7, -1, None, ("b", 1), 2.5, "", frozenset({1})]
LOOP = {"entry": ["loop"], "loop": ["body", "exit"], "body": ["loop"], "exit": []}


def random_graph(rng):
    size = rng.randrange(len(NAMES) + 1)

    def column(choices):
        return [rng.choices(choices, k=rng.choice([0, 1, 1, 2])) for _ in range(size)]

    succ, defs, uses = column(range(size)), column("vwxyz"), column("vwxyz")
    copies = [at for at in range(size) if len(defs[at]) == len(uses[at]) == 1]
    return succ, defs, uses, copies, [at for at in range(size) if rng.random() < 0.3]


@given(rngs)
def test_the_named_form_is_the_positional_one(rng):
    succ, defs, uses, copies, calls = random_graph(rng)
    names = rng.sample(NAMES, len(succ))

    def named(positions):
        return type(positions)(names[pos] for pos in positions)

    def by_name(items):
        pairs = [(name, item) for name, item in zip(names, items, strict=True) if item]
        return dict(rng.sample(pairs, len(pairs)))

    texts = [rng.choice([None, "x = y"]) for _ in succ]
    plain = irlive.solve(succ, defs, uses, copies=copies, calls=calls, text=texts)
    graph = MappingProxyType(dict(zip(names, map(named, succ), strict=True)))
    more = {"copies": named(copies), "calls": iter(named(calls)), "text": by_name(texts)}
    live = irlive.solve(graph, by_name(defs), by_name(uses), **more)

    def renamed(rows):
        return [vars(row) | {"pos": names[row.pos], "succ": named(row.succ)} for row in rows]

    assert list(map(vars, live)) == renamed(plain)
    assert [list(map(vars, rows)) for rows in live.rounds()] == list(map(renamed, plain.rounds()))
    assert (live.ranges(), live.interference()) == (plain.ranges(), plain.interference())
    assert live.blocks() == [
        replace(block, positions=named(tuple(block.positions))) for block in plain.blocks()
    ]
    for pos, name in enumerate(names):
        assert (live.succ(name), live.pred(name)) == (
            named(plain.succ(pos)),
            named(plain.pred(pos)),
        )
        for method in ("defs", "uses", "live_in", "live_out", "text", "line"):
            assert getattr(live, method)(name) == getattr(plain, method)(pos)
        why = plain.why(pos, "x")
        assert live.why(name, "x") == replace(why, path=named(why.path), writes=named(why.writes))


@given(rngs)
def test_copies_and_calls_follow_their_definitions(rng):
    succ, defs, uses, copies, calls = random_graph(rng)
    live = irlive.solve(succ, defs, uses, copies=copies, calls=calls)
    right = reference.solve(succ, defs, uses)
    crossing = {var for pos in calls for var in right.live_out[pos] - set(defs[pos])}
    assert {each.var for each in live.ranges() if each.crosses_call} == crossing
    pairs = {(one, other) for sets in right.live_in[:1] for one in sets for other in sets}
    for pos, written in enumerate(defs):
        others = right.live_out[pos] - set(uses[pos] if pos in copies else ())
        pairs |= {(one, other) for one in written for other in [*others, *written]}
    graph = live.interference()
    assert set(map(frozenset, graph.edges)) == {frozenset(p) for p in pairs if p[0] != p[1]}
    assert set(graph.moves) == {(*defs[at], *uses[at]) for at in copies if defs[at] != uses[at]}


@pytest.mark.parametrize("order", ["backward", "forward"])
@given(rng=rngs)
def test_rounds_are_those_of_a_plain_iteration(order, rng):
    succ, defs, uses, *_ = random_graph(rng)
    live = irlive.solve(succ, defs, uses)
    rounds = live.rounds(order)
    found = [[(row.live_in, row.live_out) for row in rows] for rows in rounds]
    assert found == reference.rounds(succ, defs, uses, order)
    assert rounds[-1] == list(live)


def test_rounds_refuse_what_the_command_does():
    with pytest.raises(ValueError, match="backward, forward"):
        irlive.solve(LOOP, {}, {}).rounds("up")
    with pytest.raises(irlive.IRError, match="at most 2,000"):
        irlive.solve([[]] * 3000, {}, {}).rounds()


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"succ": {"a": ["b"]}}, irlive.IRError, r"succ\['a'\] has 'b'.* a key for every node"),
        ({"succ": {"a": "end", "end": []}}, TypeError, r"write \['end'\]"),
        ({"succ": {"a": None}}, TypeError, r"succ\['a'\] must list nodes"),
        ({"defs": {"lop": ["i"]}}, irlive.IRError, "defs has 'lop'.*did you mean 'loop'"),
        ({"uses": {"loop": [["i"]]}}, TypeError, r"uses\['loop'\] must list hashable"),
        ({"uses": [[], [], [], []]}, TypeError, "uses must be a mapping"),
        ({"copies": ["body"]}, irlive.IRError, "'body', which has 0 defs and 0 uses"),
        ({"calls": "body"}, TypeError, r"write \['body'\]"),
        ({"text": {3: "x"}}, irlive.IRError, "text has 3"),
        ({"succ": [[]], "calls": [1]}, irlive.IRError, r"calls has 1, which is not in range\(1\)"),
        ({"succ": [[]], "text": ["a", "b"]}, irlive.IRError, "text differ in length: 1 and 2"),
    ],
)
def test_arguments_that_do_not_fit(arguments, error, words):
    with pytest.raises(error, match=words):
        irlive.solve(**{"succ": LOOP, "defs": {}, "uses": {}} | arguments)


def test_a_name_that_is_no_node():
    with pytest.raises(KeyError):
        irlive.solve(LOOP, {}, {}).live_in(0)


def test_the_arguments_are_neither_changed_nor_kept():
    succ, uses = dict(LOOP), defaultdict(list, loop=["i"])
    live = irlive.solve(succ, {}, uses)
    assert uses == {"loop": ["i"]}
    succ.clear()
    assert [row.pos for row in live] == list(LOOP)


@pytest.mark.parametrize(
    ("succ", "defs", "uses", "place"),
    [
        ([[1], []], [[], []], [[], "acc"], r"uses\[1\]"),
        ([[1], []], ["acc", ""], [[], ["acc"]], r"defs\[0\]"),
        (LOOP, {"entry": "acc"}, {"loop": "acc"}, r"defs\['entry'\]"),
        ({"a": "acc", "c": "", "acc": ""}, {}, {}, r"succ\['a'\]"),
    ],
)
def test_a_string_of_several_letters_is_refused(succ, defs, uses, place):
    with pytest.raises(TypeError, match=rf"{place} must be a list .* write \['acc'\]"):
        irlive.solve(succ, defs, uses)


def test_a_string_of_one_letter_has_one_meaning():
    assert irlive.solve([[1], []], ["a", ""], ["", "c"]).live_in(0) == {"c"}


def test_the_type_of_the_nodes_may_be_left_out():
    assert irlive.Liveness[str].__origin__ is irlive.Liveness[str, str].__origin__
