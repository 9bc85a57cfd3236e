"""A directed graph with its predecessors and a depth-first order."""

from collections.abc import Iterable, Sequence
from functools import cached_property

Edges = Sequence[Sequence[int]]  # each node's neighbours on one side


class Graph:
    """Nodes are 0 to n-1, and node 0 is the entry."""

    def __init__(self, succ: Edges) -> None:
        self.succ = succ

    def __len__(self) -> int:
        return len(self.succ)

    @cached_property
    def pred(self) -> list[list[int]]:
        return predecessors(self.succ)

    @cached_property
    def postorder(self) -> list[int]:
        """Of every node: first those that the entry leads to, then the rest."""
        return postorder(self.succ, range(len(self)))

    def unreachable(self) -> list[int]:
        return sorted(self.postorder[self.postorder.index(0) + 1 :])


def predecessors(succ: Edges) -> list[list[int]]:
    """Descending, so that a search against the flow leaves a loop before it enters the body."""
    pred: list[list[int]] = [[] for _ in succ]
    for node in range(len(succ) - 1, -1, -1):
        for target in succ[node]:
            pred[target].append(node)
    return pred


def postorder(edges: Edges, roots: Iterable[int]) -> list[int]:
    """Of the nodes that the roots lead to. A node's last edge is followed first."""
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


def ranks(order: Sequence[int]) -> list[int]:
    """Each node's index in `order`."""
    rank = [0] * len(order)
    for index, node in enumerate(order):
        rank[node] = index
    return rank


def renumbered(edges: Iterable[Sequence[int]], number: Sequence[int]) -> Edges:
    """Each node's neighbours, under their new numbers. One or two are spelt out for speed."""
    result: list[tuple[int, ...]] = []
    for ends in edges:
        if len(ends) == 1:
            result.append((number[ends[0]],))
        elif len(ends) == 2:
            result.append((number[ends[0]], number[ends[1]]))
        else:
            result.append(tuple(map(number.__getitem__, ends)))
    return result
