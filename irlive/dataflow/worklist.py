"""The order in which a solver visits nodes. It decides the time, and never the result."""

from collections.abc import Iterator
from enum import Enum
from itertools import chain

from irlive.dataflow.graph import Graph, postorder, predecessors, ranks, renumbered

_SEARCH_PAYS_FROM = 64  # nodes; below this, the order of their numbers will do


class Direction(Enum):
    FORWARD = "forward"
    BACKWARD = "backward"


class Worklist:
    """Facts flow to a node from its `upstream` nodes, which come earlier in `order` but for loops.

    A rank is an index in `order`. `sources`, `dependents` and `pending` are all in ranks, which
    keeps neighbours near one another in memory however the nodes are numbered.
    """

    def __init__(self, graph: Graph, direction: Direction) -> None:
        is_forward, nodes = direction is Direction.FORWARD, range(len(graph.succ))
        self.upstream = graph.pred if is_forward else graph.succ
        self.order = self.rank = list(nodes if is_forward else reversed(nodes))
        if len(nodes) >= _SEARCH_PAYS_FROM:
            # Not `graph.pred`, which would keep these lists for as long as the graph.
            downstream = graph.succ if is_forward else predecessors(graph.succ)
            boundary = (node for node in self.order if not self.upstream[node])
            self.order = postorder(downstream, chain(boundary, self.order))[::-1]
            self.rank = ranks(self.order)
        self.sources = renumbered(map(self.upstream.__getitem__, self.order), self.rank)
        self.dependents = predecessors(self.sources)
        self.pending = bytearray(len(nodes))

    def __iter__(self) -> Iterator[int]:
        """The pending ranks, until none is left.

        Sweeps alternate in direction: one way alone would take a sweep for each back edge in a row.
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
