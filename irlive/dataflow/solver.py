"""The solver. For every node, along the flow or against it:

arriving = the meet of `leaving` over the nodes that flow into it (empty if there are none)
leaving  = gen | (arriving - kill)
"""

from collections.abc import Collection, Sequence
from math import inf
from typing import NamedTuple

from bitarray import bitarray

from irlive.dataflow.graph import Edges, Graph
from irlive.dataflow.tiles import (
    EMPTY,
    TILE_BITS,
    Tiling,
    Vector,
    intersection,
    narrow,
    union,
    without,
)
from irlive.dataflow.worklist import Direction, Worklist

Table = Sequence[Collection[int]]  # each node's facts
_Bits = dict[int, bitarray]  # rank -> that node's bits in one tile
_BIT = bitarray("0"), bitarray("1")
_SHORT_SPAN = 256  # a fact whose mentions lie more ranks apart is long-lived


class Effects(NamedTuple):
    """A gen or a kill table as parallel lists, in flow order: `ranks[i]` has `facts[i]`."""

    ranks: list[int]
    facts: list[int]


class Solution(NamedTuple):
    tiling: Tiling
    leaving: list[Vector]
    upstream: Edges
    order: list[int]  # of the flow

    def arriving(self, node: int) -> Vector:
        sources = self.upstream[node]
        if len(sources) == 1:
            return self.leaving[sources[0]]
        return union(map(self.leaving.__getitem__, sources))


def solve_union(
    graph: Graph, direction: Direction, gen: Table, kill: Table, tile_bits: int = TILE_BITS
) -> Solution:
    """The least solution where the meet is union: the facts that hold on some path."""
    worklist = Worklist(graph, direction)
    return solve_effects(worklist, _effects(worklist, gen), _effects(worklist, kill), tile_bits)


def _effects(worklist: Worklist, table: Table) -> Effects:
    effects = Effects([], [])
    for rank, node in enumerate(worklist.order):
        effects.facts.extend(table[node])
        effects.ranks.extend([rank] * len(table[node]))
    return effects


def solve_effects(worklist: Worklist, gen: Effects, kill: Effects, tile_bits: int) -> Solution:
    """`solve_union`, for a caller that has no need of a table.

    Each fact is independent of the others, so each tile is solved alone, from the nodes that
    generate its facts, and only nodes that those facts reach are ever visited.
    """
    tiling = _tiling(gen, kill, tile_bits)
    gens, keeps = _by_tile(gen, tiling, 1), _by_tile(kill, tiling, 0)
    leaving = [EMPTY] * len(worklist.order)
    while gens:
        tile = len(gens) - 1
        for rank, bits in _propagate(worklist, gens.pop(), keeps.pop()).items():
            if leaving[rank] is EMPTY:
                leaving[rank] = {tile: bits}
            else:
                leaving[rank][tile] = bits
    by_node = list(map(leaving.__getitem__, worklist.rank))
    return Solution(tiling, by_node, worklist.upstream, worklist.order)


def _tiling(gen: Effects, kill: Effects, tile_bits: int) -> Tiling:
    """Only generated facts get a bit, as no other can ever hold.

    A tile costs as much as the nodes that any of its facts reaches. So short-lived facts share a
    tile with their neighbours in the flow, and long-lived ones with each other. Tiles of
    short-lived facts are mostly zeros, so they are narrower.
    """
    last_gen = dict(zip(gen.facts, gen.ranks, strict=True))
    if len(last_gen) <= narrow(tile_bits):
        return Tiling((list(last_gen), tile_bits))
    first_gen = dict(zip(reversed(gen.facts), reversed(gen.ranks), strict=True))
    last_kill = dict(zip(kill.facts, kill.ranks, strict=True))
    short: list[int] = []
    long: list[int] = []
    for fact, last in last_gen.items():
        first, killed = first_gen[fact], last_kill.get(fact, inf)
        is_long = last - first > _SHORT_SPAN or abs(killed - first) > _SHORT_SPAN
        (long if is_long else short).append(fact)
    return Tiling((long, tile_bits), (short, narrow(tile_bits)))


def _by_tile(effects: Effects, tiling: Tiling, value: int) -> list[_Bits]:
    """Each node's facts as bits of this `value`, among bits of the other."""
    blanks = [_BIT[1 - value] * len(facts) for facts in tiling.tiles]
    split: list[_Bits] = [{} for _ in blanks]
    for rank, place in zip(effects.ranks, map(tiling.place.get, effects.facts), strict=True):
        if place is not None:
            tile, bit = place
            if (bits := split[tile].get(rank)) is None:
                bits = split[tile][rank] = blanks[tile].copy()
            bits[bit] = value
    return split


def _propagate(worklist: Worklist, gens: _Bits, keeps: _Bits) -> _Bits:
    """`leaving`, for the nodes where it has any of one tile's facts."""
    sources, dependents, pending = worklist.sources, worklist.dependents, worklist.pending
    leaving: _Bits = {}
    for rank in gens:
        pending[rank] = 1
    for rank in worklist:
        bits = None
        for source in sources[rank]:
            if source in leaving:
                bits = leaving[source] if bits is None else bits | leaving[source]
        if bits is None:
            bits = gens[rank]
        else:
            if rank in keeps:
                bits = bits & keeps[rank]
            if rank in gens:
                bits = bits | gens[rank]
        if bits != leaving[rank] if rank in leaving else bits.any():
            leaving[rank] = bits
            for dependent in dependents[rank]:
                pending[dependent] = 1
    return leaving


def solve_intersection(
    graph: Graph, direction: Direction, facts: set[int], gen: Table, kill: Table
) -> list[tuple[set[int], set[int]]]:
    """The greatest solution where the meet is intersection: (arriving, leaving) for each node.

    Every node starts with all facts. That would be dense, so a node has no vector until its first
    visit, and the meet passes over it.
    """
    worklist, tiling = Worklist(graph, direction), Tiling((sorted(facts), narrow(TILE_BITS)))
    gens, kills = ([tiling.vector(table[node]) for node in worklist.order] for table in (gen, kill))
    everything = tiling.vector(facts)
    leaving: dict[int, Vector] = {}

    def arriving(rank: int) -> Vector:
        sources = worklist.sources[rank]
        known = [leaving[source] for source in sources if source in leaving]
        return intersection(known or [everything if sources else EMPTY])

    worklist.pending[:] = b"\1" * len(graph)
    for rank in worklist:
        vector = union([gens[rank], without(arriving(rank), kills[rank])])
        if vector != leaving.get(rank):
            leaving[rank] = vector
            for dependent in worklist.dependents[rank]:
                worklist.pending[dependent] = 1
    return [
        (set(tiling.facts(arriving(rank))), set(tiling.facts(leaving[rank])))
        for rank in worklist.rank
    ]
