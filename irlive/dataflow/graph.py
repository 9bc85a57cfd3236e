"""A directed graph with its predecessors and a depth-first order."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property


class Graph:
    """Nodes are 0 to n-1, and node 0 is the entry.

    `postorder` has every node: first the `reachable` ones that the entry leads to, then the rest.
    """

    def __init__(self, succ: Sequence[Sequence[int]]) -> None:
        self.succ = succ
        self.postorder: list[int] = []
        self.reachable = 0
        seen = bytearray(len(succ))
        root = seen.find(0)
        while root >= 0:
            self._search(root, seen)
            self.reachable = self.reachable or len(self.postorder)
            root = seen.find(0, root)

    def __len__(self) -> int:
        return len(self.succ)

    @cached_property
    def pred(self) -> list[list[int]]:
        return predecessors(self.succ)

    def _search(self, root: int, seen: bytearray) -> None:
        succ, finish = self.succ, self.postorder.append
        stack = [root]  # a node to enter, or ~node to finish
        while stack:
            node = stack.pop()
            if node < 0:
                finish(~node)
            elif not seen[node]:
                seen[node] = 1
                stack.append(~node)
                stack += succ[node]


def ranks(order: Sequence[int]) -> list[int]:
    """Each node's index in `order`."""
    rank = [0] * len(order)
    for index, node in enumerate(order):
        rank[node] = index
    return rank


def predecessors(succ: Sequence[Sequence[int]]) -> list[list[int]]:
    pred: list[list[int]] = [[] for _ in succ]
    for node, targets in enumerate(succ):
        for target in targets:
            pred[target].append(node)
    return pred


def renumbered(
    succ: Iterable[Sequence[int]], number: Sequence[int] | Mapping[int, int]
) -> list[tuple[int, ...]]:
    """Each node's targets, under their new numbers. One or two targets are spelt out for speed."""
    result: list[tuple[int, ...]] = []
    for targets in succ:
        if len(targets) == 1:
            result.append((number[targets[0]],))
        elif len(targets) == 2:
            result.append((number[targets[0]], number[targets[1]]))
        else:
            result.append(tuple([number[target] for target in targets]) if targets else ())
    return result
