"""Ranges, interference and explanations, against their definitions applied to the table."""

import re
from dataclasses import astuple
from itertools import pairwise, starmap
from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

import irlive
from irlive.liveness.ranges import bridged_ranges
from tests.support import reference
from tests.support.programs import arbitrary_rows, main_text, rngs


@st.composite
def analysed(draw):
    """A program's procedure, or a lone one. Then some of Kanga's registers become temps."""
    kanga, rules = draw(st.booleans()), draw(st.sampled_from(["sound", "literal"]))
    rows = arbitrary_rows(rng := draw(rngs), kanga=kanga)
    program, arguments = irlive.parse(main_text(rows, kanga=kanga)), 0
    live = irlive.analyze(program, rules)["MAIN"]
    if draw(st.booleans()):
        names = sorted({each for _, text in rows for each in re.findall(r"\b[astv]\d\b", text)})
        temps = {each: f"TEMP {rng.choice([1, 2, 30, 10**18 - 1])}" for each in names[::2]}
        statements = [each.renamed(temps) for each in program["MAIN"]]
        frame = (0, arguments := rng.randrange(7)) if kanga else None
        written = [int(each.dest[1]) + 1 for each in statements if str(each.dest)[0] == "a"]
        arguments = max([arguments, *written])
        live = irlive.analyze(irlive.Procedure("MAIN", 0, statements, frame), rules)
        rows = [(labels, " ".join(temps.get(w, w) for w in text.split())) for labels, text in rows]
    return [text for _, text in rows], reference.table(rows, rules, arguments), live


@given(analysed())
def test_point_queries(case):
    texts, table, live = case
    assert list(map(live.pressure, range(len(live)))) == reference.pressures(table, texts)
    variables = {"TEMP 77" if "TEMP" in str(texts) else "t7"}.union(*table.defs, *table.uses)
    for pos, (live_in, live_out) in enumerate(zip(table.live_in, table.live_out, strict=True)):
        assert (live.text(pos), live.succ(pos)) == (texts[pos], table.succ[pos])
        assert (live.live_in(pos), live.live_out(pos)) == (live_in, live_out)
        if len(variables) > 1:
            assert {each for each in variables if live.is_live_in(pos, each)} == live_in
            assert {each for each in variables if live.is_live_out(pos, each)} == live_out


@given(analysed())
def test_defs_uses_and_weights(case):
    _, table, live = case
    for each in live.ranges():
        defs, uses = (
            tuple(pos for pos, variables in enumerate(sets) if each.var in variables)
            for sets in (table.defs, table.uses)
        )
        weight = sum(8 ** min(live.loop_depth(pos), 10) for pos in defs + uses)
        assert (each.defs, each.uses, each.weight) == (defs, uses, weight)


@given(analysed())
def test_ranges(case):
    texts, table, live = case
    calls = [pos for pos, text in enumerate(texts) if "CALL" in text]
    expected = {
        variable: (
            reference.segments(table, variable),
            any(variable in table.live_out[pos] - table.defs[pos] for pos in calls),
        )
        for variable in set().union(*table.defs, *table.uses)
    }
    assert {each.var: (each.segments, each.crosses_call) for each in live.ranges()} == expected


@given(analysed())
def test_bridged_ranges_differ_only_by_covering_more_of_dead_ends(case):
    _, table, live = case
    with patch("irlive.liveness.ranges._BRIDGED_FROM", 1):
        bridged = bridged_ranges(live._sets).bounds
    blocks, spell = live._sets.blocks, live._name
    spans = map(blocks.positions, range(len(blocks)))
    dead_ends = {pos for span in spans if not table.live_out[span[-1]] for pos in span}
    assert set(map(spell, bridged)) == set().union(*table.defs, *table.uses)
    for variable, bounds in bridged.items():
        assert bounds == sorted(set(bounds))
        covered = set().union(*map(range, bounds[::2], bounds[1::2]))
        exact = set().union(*starmap(range, reference.segments(table, spell(variable))))
        assert exact <= covered
        assert {point // 2 for point in covered - exact} <= dead_ends


@given(analysed(), st.sampled_from([0, 2, 100]))
def test_interference(case, largest_kept_set):
    texts, table, live = case
    edges = {frozenset([one, other]) for one in table.live_in[0] for other in table.live_in[0]}
    moves = set()
    for pos, text in enumerate(texts):
        variables = reference.VARIABLE.findall(text)
        is_copy = len(variables) == 2 and text == f"MOVE {variables[0]} {variables[1]}"
        others = table.live_out[pos] - set(variables[1:] if is_copy else [])
        edges |= {frozenset([written, other]) for written in table.defs[pos] for other in others}
        if is_copy and variables[0] != variables[1]:
            moves.add(tuple(variables))
    graph = live.interference()
    assert set(graph.nodes) == set().union(*table.defs, *table.uses)
    with patch("irlive.liveness.interference.LARGEST_KEPT_SET", largest_kept_set):
        assert sorted(map(sorted, graph.edges)) == sorted(sorted(e) for e in edges if len(e) == 2)
        for node in graph.nodes * 3:
            assert graph.neighbours(node) == set().union(*(e for e in edges if node in e)) - {node}
    assert sorted(graph.moves) == sorted(moves)


@given(rngs, st.integers(0, 6), st.booleans())
def test_every_node_has_a_range_and_those_that_interfere_overlap(rng, params, kanga):
    _, body = main_text(arbitrary_rows(rng, kanga=kanga), kanga=kanga).split("\n", 1)
    rest = f"[9] [0] {body}" if kanga else "BEGIN " + body.replace("END", "RETURN 0 END")
    live = irlive.analyze(irlive.parse(f"f [{params}] {rest}"))["f"]
    graph, intervals = live.interference(), {each.var: each.interval for each in live.ranges()}
    assert set(intervals) == set(graph.nodes)
    for one, other in graph.edges:
        (first, last), (other_first, other_last) = intervals[one], intervals[other]
        assert max(first, other_first) <= min(last, other_last)


def test_a_parameter_that_is_written_before_it_is_read_covers_the_entry():
    text = "f [2] BEGIN PRINT TEMP 0 MOVE TEMP 1 5 RETURN TEMP 1 END"
    _, second = irlive.analyze(irlive.parse(text))["f"].ranges()
    assert (second.interval, second.segments) == ((0, 2), ((0, 1), (3, 5)))


def test_an_unread_parameter_interferes_with_what_is_live_at_the_entry():
    graph = irlive.analyze(irlive.parse("f [3] BEGIN RETURN TEMP 1 END"))["f"].interference()
    assert graph.edges == (("TEMP 0", "TEMP 1"), ("TEMP 1", "TEMP 2"))


@given(analysed())
def test_why_gives_a_shortest_def_free_path(case):
    texts, table, live = case
    for variable in sorted(set().union(*table.uses))[:3]:
        distance = {pos: 0 for pos in range(len(texts)) if variable in table.uses[pos]}
        for steps in range(1, len(texts)):
            for pos, succ in enumerate(table.succ):
                if variable not in table.defs[pos] and steps - 1 in map(distance.get, succ):
                    distance.setdefault(pos, steps)
        for pos in range(len(texts)):
            is_live, path, writes = astuple(live.why(pos, variable))
            assert is_live == (variable in table.live_in[pos])
            assert all(variable in table.defs[write] for write in writes)
            if is_live:
                assert (path[0], len(path) - 1) == (pos, distance[pos])
                assert variable in table.uses[path[-1]]
                for here, there in pairwise(path):
                    assert there in table.succ[here]
                    assert variable not in table.defs[here]


def test_why_not_names_the_first_write_on_each_path():
    source = "CJUMP TEMP 0 L MOVE TEMP 1 1 MOVE TEMP 1 2 L MOVE TEMP 1 3 PRINT TEMP 1"
    assert astuple(irlive.analyze(irlive.parse(source))["MAIN"].why(0, "TEMP 1")) == (
        False,
        (),
        (1, 3),
    )
