"""Dominators and dominance frontiers, by the algorithm of Cooper, Harvey and Kennedy."""

from collections.abc import Callable, Iterator

from irlive.liveness.graph import Graph, ranks


class Dominance:
    """The dominator tree of a graph whose entry reaches every node and has no predecessor.

    Some graphs take quadratic time, so `spend` is told of the work as it is done.
    """

    def __init__(self, graph: Graph, spend: Callable[[int], None]) -> None:
        self._graph = graph
        self._spend = spend
        self.rank = ranks(graph.postorder)  # a node's dominators rank higher than it
        self.parent = self._immediate_dominators()

    def preorder(self) -> Iterator[int]:
        """Walk the dominator tree depth first."""
        children: list[list[int]] = [[] for _ in self.parent]
        for node in self._graph.postorder[:-1]:
            children[self.parent[node]].append(node)
        pending = [0]
        while pending:
            yield (node := pending.pop())
            pending += children[node]

    def frontiers(self) -> list[list[int]]:
        frontiers: list[list[int]] = [[] for _ in self.parent]
        for join, sources in enumerate(self._graph.pred):
            for node in sources:
                while node != self.parent[join] and frontiers[node][-1:] != [join]:
                    self._spend(1)
                    frontiers[node].append(join)
                    node = self.parent[node]
        return frontiers

    def _immediate_dominators(self) -> list[int]:
        rank, parent = self.rank, [0] + [-1] * (len(self._graph) - 1)
        # With the deepest source first, many jumps to one place climb the tree only once in all.
        sources = [sorted(each, key=rank.__getitem__) for each in self._graph.pred]
        changed = True
        while changed:
            changed = False
            for node in reversed(self._graph.postorder[:-1]):
                common, *others = [each for each in sources[node] if parent[each] >= 0]
                climbed = 1
                for other in others:
                    while common != other:
                        climbed += 1
                        if rank[common] < rank[other]:
                            common = parent[common]
                        else:
                            other = parent[other]
                self._spend(climbed)
                changed |= parent[node] != common
                parent[node] = common
        return parent
