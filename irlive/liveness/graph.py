"""A directed graph, with its predecessors, a depth-first order, its loops and its dominators."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)
Edges = Sequence[Sequence[int]]  # each node's neighbours on one side


class Graph:
    """A graph whose nodes are 0 to n - 1. Node 0 is the entry."""

    def __init__(self, succ: Edges) -> None:
        self.succ = succ

    def __len__(self) -> int:
        return len(self.succ)

    @cached_property
    def pred(self) -> list[list[int]]:
        return predecessors(self.succ)

    @cached_property
    def postorder(self) -> list[int]:
        """Every node: first those that the entry reaches, in postorder, and then the rest."""
        return postorder(self.succ, range(len(self)))

    def unreachable(self) -> list[int]:
        return sorted(self.postorder[self.postorder.index(0) + 1 :])


def predecessors(succ: Edges) -> list[list[int]]:
    """Return each node's predecessors.

    They are in descending order, so that a search against the flow leaves a loop before it enters
    the loop's body.
    """
    pred: list[list[int]] = [[] for _ in succ]
    for node in range(len(succ) - 1, -1, -1):
        for target in succ[node]:
            pred[target].append(node)
    return pred


def postorder(edges: Edges, roots: Iterable[int]) -> list[int]:
    """Return the nodes that the roots reach, in postorder. A node's last edge is followed first."""
    order, seen = [], bytearray(len(edges))
    for root in roots:
        if seen[root]:
            continue
        stack = [root]  # a node to enter, or ~node to finish
        while stack:
            node = stack.pop()
            if node < 0:
                order.append(~node)
            elif not seen[node]:
                seen[node] = 1
                stack.append(~node)
                stack += edges[node]
    return order


def reachable(starts: Iterable[Node], onward: Mapping[Node, Iterable[Node]]) -> set[Node]:
    """Return the nodes of any graph that can be reached from some starts, and those too."""
    reached, pending = set(), list(starts)
    while pending:
        if (node := pending.pop()) not in reached:
            reached.add(node)
            pending += onward.get(node, ())
    return reached


def ranks(order: Sequence[int]) -> list[int]:
    """Return each node's index in `order`."""
    rank = [0] * len(order)
    for index, node in enumerate(order):
        rank[node] = index
    return rank


def renumbered(edges: Iterable[Sequence[int]], number: Sequence[int]) -> Edges:
    """Give each node's neighbours their new numbers. The usual cases are spelt out for speed."""
    result: list[tuple[int, ...]] = []
    for ends in edges:
        if len(ends) == 1:
            result.append((number[ends[0]],))
        elif len(ends) == 2:
            result.append((number[ends[0]], number[ends[1]]))
        else:
            result.append(tuple(map(number.__getitem__, ends)))
    return result


def loop_depths(graph: Graph) -> list[int]:
    """Return each block's depth. It is exact if each loop has one entry, and ignores other entries.

    Inner headers come first in postorder. Each finished loop is collapsed into its header, so that
    outer loops pass over it in one step.
    """
    rank = ranks(graph.postorder)
    enclosing: list[int | None] = [None] * len(graph)  # the header of the loop around each block
    collapsed = list(range(len(graph)))
    is_header = bytearray(len(graph))

    def outermost(block: int) -> int:
        while collapsed[block] != block:
            collapsed[block] = block = collapsed[collapsed[block]]
        return block

    for header in graph.postorder:
        pending = [header]
        while pending:
            for source in graph.pred[pending.pop()]:
                if rank[source] > rank[header]:
                    continue
                is_header[header] = 1
                member = outermost(source)
                if member != header:
                    enclosing[member] = collapsed[member] = header
                    pending.append(member)
    depths = [0] * len(graph)
    for block in reversed(graph.postorder):
        around = enclosing[block]
        outside = 0 if around is None else depths[around]
        depths[block] = outside + 1 if is_header[block] else outside
    return depths


class Dominance:
    """The dominator tree of a graph whose entry reaches every node and has no predecessor.

    This is the algorithm of Cooper, Harvey and Kennedy. Some graphs take quadratic time, so
    `spend` is told of the work as it is done.
    """

    def __init__(self, graph: Graph, spend: Callable[[int], None] = lambda work: None) -> None:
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
