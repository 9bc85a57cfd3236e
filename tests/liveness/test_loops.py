import pytest

from irlive.liveness.graph import Graph
from irlive.liveness.loops import loop_depths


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
