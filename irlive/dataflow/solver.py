"""The worklist solver. For every node, along the flow or against it:

    arriving = the meet of `leaving` over the nodes that flow into it (empty if there are none)
    leaving  = gen | (arriving - kill)

Each fact is independent of the others, so each tile is solved alone, from the nodes that generate
its facts, and only nodes that those facts reach are ever visited.
"""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from typing import NamedTuple, cast

from bitarray import bitarray

from irlive.dataflow.graph import Graph, predecessors, ranks
from irlive.dataflow.tiles import EMPTY, TILE_BITS, Tiling, Vector, union

Effects = Mapping[int, Sequence[int]]  # fact -> the nodes that generate it, or that kill it


class Direction(Enum):
    FORWARD = "forward"
    BACKWARD = "backward"


class Solution(NamedTuple):
    tiling: Tiling
    leaving: list[Vector]
    sources: Sequence[Sequence[int]]

    def arriving(self, node: int) -> Vector:
        sources = self.sources[node]
        if len(sources) == 1:
            return self.leaving[sources[0]]
        return union(map(self.leaving.__getitem__, sources))


def effects_of(facts_by_node: Iterable[Iterable[int]]) -> Effects:
    effects: dict[int, list[int]] = {}
    for node, facts in enumerate(facts_by_node):
        for fact in facts:
            effects.setdefault(fact, []).append(node)
    return effects


def solve_union(
    graph: Graph, direction: Direction, gen: Effects, kill: Effects, tile_bits: int = TILE_BITS
) -> Solution:
    """The least solution where the meet is union: the facts that hold on some path."""
    sources = _sources(graph, direction)
    order = graph.postorder if direction is Direction.BACKWARD else graph.postorder[::-1]
    worklist = _Worklist(sources, order)
    tiling = Tiling({fact: worklist.span(gen[fact], kill.get(fact)) for fact in gen}, tile_bits)
    leaving = [EMPTY] * len(graph)
    for tile, facts in enumerate(tiling.tiles):
        for node, bits in worklist.solve(facts, gen, kill):
            if leaving[node] is EMPTY:
                leaving[node] = {tile: bits}
            else:
                leaving[node][tile] = bits
    return Solution(tiling, leaving, sources)


def solve_intersection(
    graph: Graph,
    direction: Direction,
    facts: set[int],
    gen: Sequence[set[int]],
    kill: Sequence[set[int]],
) -> list[tuple[set[int], set[int]]]:
    """The greatest solution where the meet is intersection: (arriving, leaving) for each node.

    A fact holds on every path unless it is absent on some path, so this solves for absence.
    """
    sources = _sources(graph, direction)
    lost = ((kill[node] if sources[node] else facts) - gen[node] for node in range(len(graph)))
    absent = solve_union(graph, direction, effects_of(lost), effects_of(gen))

    def present(vector: Vector) -> set[int]:
        return facts.difference(absent.tiling.facts(vector))

    return [
        (present(absent.arriving(node)) if sources[node] else set(), present(absent.leaving[node]))
        for node in range(len(graph))
    ]


def _sources(graph: Graph, direction: Direction) -> Sequence[Sequence[int]]:
    return graph.succ if direction is Direction.BACKWARD else graph.pred


class _Worklist:
    """Works on ranks in flow order, in which a node follows its sources except around loops."""

    def __init__(self, sources: Sequence[Sequence[int]], order: Sequence[int]) -> None:
        self._order = order
        self._rank = rank = ranks(order).__getitem__
        self._sources = [tuple(map(rank, sources[node])) for node in order]
        self._dependents = predecessors(self._sources)
        # Shared by all tiles and wiped after each, so that a tile costs only what it touches.
        self._gen: list[bitarray | None] = [None] * len(order)
        self._keep = self._gen.copy()
        self._leaving = self._gen.copy()
        self._pending = bytearray(len(order))

    def span(self, gen: Sequence[int], kill: Sequence[int] | None) -> tuple[int, int]:
        """Roughly, the first and last rank that a fact reaches."""
        mentions = sorted(map(self._rank, [*gen, *kill] if kill else gen))
        return mentions[0], mentions[-1] if kill else len(self._order)

    def solve(
        self, facts: Sequence[int], gen: Effects, kill: Effects
    ) -> list[tuple[int, bitarray]]:
        """Each node whose `leaving` has any of one tile's facts, with those bits."""
        seeds = self._mark(self._gen, facts, gen, 1)
        killers = self._mark(self._keep, facts, kill, 0)
        reached = self._propagate(seeds)
        solved = [(self._order[rank], self._leaving[rank]) for rank in reached]
        for table, touched in ((self._gen, seeds), (self._keep, killers), (self._leaving, reached)):
            for rank in touched:
                table[rank] = None
        return cast(list[tuple[int, bitarray]], solved)

    def _mark(
        self, table: list[bitarray | None], facts: Sequence[int], effects: Effects, value: int
    ) -> list[int]:
        blank, touched = bitarray(len(facts)), []
        blank.setall(1 - value)
        for bit, fact in enumerate(facts):
            for rank in map(self._rank, effects.get(fact, ())):
                bits = table[rank]
                if bits is None:
                    bits = table[rank] = blank.copy()
                    touched.append(rank)
                bits[bit] = value
        return touched

    def _propagate(self, seeds: list[int]) -> list[int]:
        """Sweep the pending nodes in order, again and again, until none is left."""
        sources, dependents, pending = self._sources, self._dependents, self._pending
        gens, keeps, leaving = self._gen, self._keep, self._leaving
        reached = []
        for rank in seeds:
            pending[rank] = 1
        rank = 0
        while (rank := pending.find(1, rank)) >= 0 or (rank := pending.find(1)) >= 0:
            pending[rank] = 0
            bits = None
            for source in sources[rank]:
                if (arriving := leaving[source]) is not None:
                    bits = arriving if bits is None else bits | arriving
            if bits is not None and (keep := keeps[rank]) is not None:
                bits = bits & keep
            if (gen := gens[rank]) is not None:
                bits = gen if bits is None else bits | gen
            known = leaving[rank]
            if known is None:
                if bits is None or not bits.any():
                    continue
                reached.append(rank)
            elif bits == known:
                continue
            leaving[rank] = bits
            for dependent in dependents[rank]:
                pending[dependent] = 1
        return reached
