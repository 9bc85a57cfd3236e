from hypothesis import given
from hypothesis import strategies as st

from irlive.exercises.blocks import solve_intersection
from irlive.liveness.graph import Graph
from irlive.liveness.solver import Direction, solve_union

FACTS = set(range(9))
directions = st.sampled_from(Direction)


@st.composite
def problems(draw):
    size = draw(st.integers(1, 10))

    def for_each_node(strategy):
        return draw(st.lists(strategy, min_size=size, max_size=size))

    succ = for_each_node(st.lists(st.integers(0, size - 1), max_size=3, unique=True))
    facts = st.sets(st.sampled_from(sorted(FACTS)), max_size=4)
    gen, kill = for_each_node(facts), for_each_node(facts)
    # Enough idle nodes make the solver search the graph for its order.
    idle = draw(st.sampled_from([0, 64]))
    return succ + [[]] * idle, gen + [set()] * idle, kill + [set()] * idle


def iterate(succ, gen, kill, direction, meet, start):
    nodes = range(len(succ))
    pred = [[other for other in nodes if node in succ[other]] for node in nodes]
    sources = succ if direction is Direction.BACKWARD else pred
    leaving = [start] * len(succ)
    for _ in range(12):
        arriving = [meet(*(leaving[s] for s in sources[n])) if sources[n] else set() for n in nodes]
        leaving = [gen[node] | (arriving[node] - kill[node]) for node in nodes]
    return list(zip(arriving, leaving, strict=True))


@given(problems(), directions, st.sampled_from([1, 2, 4, 64, 4096]))
def test_union_at_any_tile_size(problem, direction, tile_bits):
    succ, gen, kill = problem
    solution = solve_union(Graph(succ), direction, gen, kill, tile_bits)
    facts = solution.tiling.facts
    found = [(solution.input_of(node), solution.outputs[node]) for node in range(len(succ))]
    expected = iterate(succ, gen, kill, direction, set.union, set())
    assert [(set(facts(one)), set(facts(other))) for one, other in found] == expected
    for vectors, sets in zip(found, expected, strict=True):
        assert sorted(solution.tiling.differing(*vectors)) == sorted(sets[0] ^ sets[1])


@given(problems(), directions)
def test_intersection(problem, direction):
    succ, gen, kill = problem
    expected = iterate(succ, gen, kill, direction, set.intersection, FACTS)
    assert solve_intersection(Graph(succ), direction, FACTS, gen, kill) == expected
