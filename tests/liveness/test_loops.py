import pytest
from hypothesis import assume, given

import irlive
from irlive.liveness.graph import Graph, loop_depths
from tests.support.programs import rngs


@pytest.mark.parametrize(
    ("succ", "depths"),
    [
        ([[1, 2], [3], [3], []], [0, 0, 0, 0]),
        ([[0, 1], []], [1, 0]),
        ([[1], [2, 5], [3, 4], [2], [1], []], [0, 1, 2, 2, 1, 0]),
        ([[4], [], [4], [2, 5], [1, 3], [3]], [0, 0, 1, 2, 1, 2]),
        ([[1], [1, 2], [3], [2, 4], []], [0, 1, 1, 1, 0]),
    ],
    ids=["diamond", "self", "nested", "nested out of order", "in a row"],
)
def test_depths(succ, depths):
    assert loop_depths(Graph(succ)) == depths


def test_a_deep_nest_needs_no_recursion():
    depth = 5000
    succ = [[n + 1] for n in range(depth)] + [[depth - 1 - n, depth + n + 1] for n in range(depth)]
    assert max(loop_depths(Graph([*succ, []]))) == depth


@given(rngs)
def test_depths_are_those_of_the_natural_loops(rng):
    """The head of a back edge dominates its tail. A graph is reducible if the rest has no cycle."""
    size = rng.randrange(1, 10)
    succ = [rng.sample(range(size), rng.choice([1, 1, 2]) if size > 1 else 1) for _ in range(size)]

    def reached(starts, edges, without=None):
        found, pending = set(), list(starts)
        while pending:
            if (node := pending.pop()) not in found and node != without:
                found.add(node)
                pending += [head for tail, head in edges if tail == node]
        return found

    nodes = reached([0], [(tail, head) for tail in range(size) for head in succ[tail]])
    edges = {(tail, head) for tail in nodes for head in succ[tail]}
    back = {(tail, head) for tail, head in edges if tail not in reached([0], edges, head)}
    assume(not any(tail in reached([head], edges - back) for tail, head in edges - back))
    loops = {head: {head} for _, head in back}
    for tail, head in back:
        loops[head] |= reached([tail], [edge[::-1] for edge in edges], head)
    live = irlive.solve(succ, {}, {})
    for node in nodes:
        assert live.loop_depth(node) == sum(node in loop for loop in loops.values())
    for block in live.blocks():
        assert block.loop_depth == live.loop_depth(block.positions[-1])
