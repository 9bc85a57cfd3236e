"""The worklist solver. For every node, along the flow or against it:

    arriving = the meet of `leaving` over the nodes that flow into it (empty if there are none)
    leaving  = gen | (arriving - kill)

Each fact is independent of the others, so each tile is solved alone, from the nodes that generate
its facts, and only nodes that those facts reach are ever visited.
"""

from array import array
from collections.abc import Iterable, MutableSequence, Sequence
from enum import Enum
from typing import NamedTuple, cast

from bitarray import bitarray

from irlive.dataflow.graph import Graph, predecessors, ranks, renumbered
from irlive.dataflow.tiles import EMPTY, TILE_BITS, Tiling, Vector, union


class Effects(NamedTuple):
    """A gen or a kill table as parallel lists: `nodes[i]` generates or kills `facts[i]`."""

    nodes: MutableSequence[int]
    facts: MutableSequence[int]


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
    effects = Effects([], [])
    for node, facts in enumerate(facts_by_node):
        effects.facts.extend(facts)
        effects.nodes.extend([node] * (len(effects.facts) - len(effects.nodes)))
    return effects


def solve_union(
    graph: Graph, direction: Direction, gen: Effects, kill: Effects, tile_bits: int = TILE_BITS
) -> Solution:
    """The least solution where the meet is union: the facts that hold on some path."""
    sources = _sources(graph, direction)
    order = graph.postorder if direction is Direction.BACKWARD else graph.postorder[::-1]
    rank = ranks(order)
    tiling = Tiling(_spans(gen, kill, rank), tile_bits)
    worklist = _Worklist(renumbered((sources[node] for node in order), rank))
    leaving = [EMPTY] * len(graph)
    gens, kills = _by_tile(gen, tiling, rank), _by_tile(kill, tiling, rank)
    for tile, facts in enumerate(tiling.tiles):
        for solved, bits in worklist.solve(len(facts), gens[tile], kills[tile]):
            node = order[solved]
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


def _spans(gen: Effects, kill: Effects, rank: list[int]) -> dict[int, tuple[int, int]]:
    """Roughly the first and last rank that each fact reaches, judged by four of its mentions.

    Only generated facts get a span, and so a bit: no other can ever hold.
    """
    first_gen, last_gen, first_kill, last_kill = (
        dict(zip(way(effects.facts), way(effects.nodes), strict=True))
        for effects in (gen, kill)
        for way in (reversed, iter)
    )
    spans = {}
    for fact, node in last_gen.items():
        mentions = [rank[node], rank[first_gen[fact]], len(rank)]  # if never killed, to the end
        if fact in last_kill:
            mentions[2:] = rank[first_kill[fact]], rank[last_kill[fact]]
        mentions.sort()
        spans[fact] = mentions[0], mentions[-1]
    return spans


def _by_tile(effects: Effects, tiling: Tiling, rank: list[int]) -> list[Effects]:
    """The table split by tile, with ranks in place of nodes and bits in place of facts."""
    split = [Effects(array("I"), array("I")) for _ in tiling.tiles]
    for node, place in zip(effects.nodes, map(tiling.place.get, effects.facts), strict=True):
        if place is not None:
            nodes, bits = split[place[0]]
            nodes.append(rank[node])
            bits.append(place[1])
    return split


class _Worklist:
    """Its nodes are ranks in flow order, in which a node follows its sources but for loops."""

    def __init__(self, sources: Sequence[Sequence[int]]) -> None:
        self._sources = sources
        self._dependents = list(map(tuple, predecessors(sources)))  # tuples are smaller
        # Shared by all tiles and wiped after each, so that a tile costs only what it touches.
        self._gen: list[bitarray | None] = [None] * len(sources)
        self._keep = self._gen.copy()
        self._leaving = self._gen.copy()
        self._pending = bytearray(len(sources))

    def solve(self, width: int, gen: Effects, kill: Effects) -> list[tuple[int, bitarray]]:
        """Each node whose `leaving` has any of one tile's facts, with those bits."""
        seeds = _mark(self._gen, gen, width, 1)
        killers = _mark(self._keep, kill, width, 0)
        reached = self._propagate(seeds)
        solved = [(rank, self._leaving[rank]) for rank in reached]
        for table, touched in ((self._gen, seeds), (self._keep, killers), (self._leaving, reached)):
            for rank in touched:
                table[rank] = None
        return cast(list[tuple[int, bitarray]], solved)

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


def _mark(table: list[bitarray | None], effects: Effects, width: int, value: int) -> list[int]:
    """Set these bits to `value` in vectors of the opposite value, and return their nodes."""
    blank, touched = bitarray(width), []
    blank.setall(1 - value)
    for node, bit in zip(*effects, strict=True):
        bits = table[node]
        if bits is None:
            bits = table[node] = blank.copy()
            touched.append(node)
        bits[bit] = value
    return touched
