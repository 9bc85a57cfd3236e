"""A worklist solver for gen/kill dataflow problems. It knows no IR: nodes and facts are ints.

Facts flow along the edges or against them. The solver finds the least sets for which, at every
node:

    input  = the union of the outputs that flow into the node
    output = gen | (input - kill)

Liveness flows backward, so there the input is the live-out set and the output is the live-in set.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import Enum
from itertools import chain, compress
from math import inf
from typing import NamedTuple

from bitarray import bitarray

from irlive.liveness.bit_vectors import EMPTY, TILE_BITS, BitVector, Tiling, narrow, union
from irlive.liveness.graph import Edges, Graph, postorder, predecessors, ranks, renumbered

_SEARCH_PAYS_FROM = 64  # nodes; a smaller graph is visited in the order of its numbers


class Direction(Enum):
    FORWARD = "forward"
    BACKWARD = "backward"


class Worklist:
    """The nodes that await a visit. The order of visits decides the time, and never the result.

    `order` lists the nodes so that facts flow from earlier to later ones, except around loops. A
    node's *rank* is its index in `order`. `sources`, `dependents` and `pending` all work in ranks,
    which keeps neighbours close in memory however the nodes are numbered.
    """

    def __init__(self, graph: Graph, direction: Direction) -> None:
        is_forward, nodes = direction is Direction.FORWARD, range(len(graph.succ))
        self.upstream = graph.pred if is_forward else graph.succ
        self.order = self.rank = list(nodes if is_forward else reversed(nodes))
        if len(nodes) >= _SEARCH_PAYS_FROM:
            # `graph.pred` would keep these lists in memory for as long as the graph.
            downstream = graph.succ if is_forward else predecessors(graph.succ)
            boundary = (node for node in self.order if not self.upstream[node])
            self.order = postorder(downstream, chain(boundary, self.order))[::-1]
            self.rank = ranks(self.order)
        self.sources = renumbered(map(self.upstream.__getitem__, self.order), self.rank)
        self.dependents = predecessors(self.sources)
        self.pending = bytearray(len(nodes))

    def __iter__(self) -> Iterator[int]:
        """Yield the pending ranks until none is left.

        The sweeps alternate in direction. Sweeps in one direction only would need a sweep for each
        back edge in a row.
        """
        pending = self.pending
        while (rank := pending.find(1)) >= 0:
            while rank >= 0:
                pending[rank] = 0
                yield rank
                rank = pending.find(1, rank)
            rank = len(pending)
            while (rank := pending.rfind(1, 0, rank)) >= 0:
                pending[rank] = 0
                yield rank


FactTable = Sequence[Collection[int]]  # each node's facts
Effects = Iterable[tuple[Collection[int], Collection[int]]]  # each node's gen and kill
_Bits = dict[int, bitarray]  # rank -> that node's bits in one tile
_BIT = bitarray("0"), bitarray("1")
_SHORT_SPAN = 256  # a fact whose mentions lie more ranks apart is long-lived


class _FactList(NamedTuple):
    """A gen or kill table as two parallel lists: the node of rank `ranks[i]` has `facts[i]`.

    The ranks ascend.
    """

    ranks: list[int]
    facts: list[int]


class Solution(NamedTuple):
    """The output of every node. `upstream` has the nodes whose outputs flow into each node."""

    tiling: Tiling
    outputs: list[BitVector]
    upstream: Edges

    def input_of(self, node: int) -> BitVector:
        sources = self.upstream[node]
        if len(sources) == 1:
            return self.outputs[sources[0]]
        return union(map(self.outputs.__getitem__, sources))


def solve_union(
    graph: Graph, direction: Direction, gen: FactTable, kill: FactTable, tile_bits: int = TILE_BITS
) -> Solution:
    """Solve a problem whose gen and kill sets are given for each node."""
    worklist = Worklist(graph, direction)
    return solve(worklist, ((gen[node], kill[node]) for node in worklist.order), tile_bits)


def solve(worklist: Worklist, effects: Effects, tile_bits: int = TILE_BITS) -> Solution:
    """Solve a problem, given the gen and the kill of each node in the worklist's order.

    Each fact is independent of the others, so each tile is solved alone. Its worklist starts at the
    nodes that generate its facts, and only the nodes that those facts reach are visited.
    """
    gen, kill = _fact_lists(effects)
    tiling = _tiling(gen, kill, tile_bits)
    gens, keeps = _by_tile(gen, tiling, 1), _by_tile(kill, tiling, 0)
    outputs = [EMPTY] * len(worklist.order)
    while gens:
        tile = len(gens) - 1
        for rank, bits in _propagate(worklist, gens.pop(), keeps.pop()).items():
            if outputs[rank] is EMPTY:
                outputs[rank] = {tile: bits}
            else:
                outputs[rank][tile] = bits
    by_node = list(map(outputs.__getitem__, worklist.rank))
    return Solution(tiling, by_node, worklist.upstream)


def _fact_lists(effects: Effects) -> tuple[_FactList, _FactList]:
    gen, kill = _FactList([], []), _FactList([], [])
    for rank, (generated, killed) in enumerate(effects):
        if generated:
            gen.facts.extend(generated)
            gen.ranks.extend([rank] * len(generated))
        if killed:
            kill.facts.extend(killed)
            kill.ranks.extend([rank] * len(killed))
    # Most temps are live within one block only, and the solver need not hear of those.
    matters = list(map(set(gen.facts).__contains__, kill.facts))
    return gen, _FactList(list(compress(kill.ranks, matters)), list(compress(kill.facts, matters)))


def _tiling(gen: _FactList, kill: _FactList, tile_bits: int) -> Tiling:
    """Give a bit to each fact that some node generates. No other fact can ever hold.

    Solving a tile costs a visit to every node that any of its facts reaches. So short-lived facts
    share a tile with their neighbours in the flow, and long-lived facts share one with each other.
    Tiles of short-lived facts are mostly zeros, so they are narrower.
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


def _by_tile(effects: _FactList, tiling: Tiling, value: int) -> list[_Bits]:
    """Return, for each tile, the bits of each node. A listed fact's bit is `value`."""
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
    """Solve one tile. Return the output of each node that has any of the tile's facts.

    `keeps` is the complement of kill.
    """
    sources, dependents, pending = worklist.sources, worklist.dependents, worklist.pending
    outputs: _Bits = {}
    for rank in gens:
        pending[rank] = 1
    for rank in worklist:
        bits = None
        for source in sources[rank]:
            if source in outputs:
                bits = outputs[source] if bits is None else bits | outputs[source]
        if bits is None:
            bits = gens[rank]
        else:
            if rank in keeps:
                bits = bits & keeps[rank]
            if rank in gens:
                bits = bits | gens[rank]
        has_changed = bits != outputs[rank] if rank in outputs else bits.any()
        if has_changed:
            outputs[rank] = bits
            for dependent in dependents[rank]:
                pending[dependent] = 1
    return outputs
