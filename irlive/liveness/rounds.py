"""Solves the liveness equations in rounds, a statement at a time, as a textbook does.

This is for showing the iteration, and for recognising a table whose iteration stopped early. It is
quadratic, so nothing else uses it.
"""

from array import array
from collections.abc import Iterable, Iterator
from operator import ne
from typing import Final, NamedTuple

from irlive.liveness.live_sets import LiveSets

ORDERS: Final = ("backward", "forward")


class Round(NamedTuple):
    """The sets of every position, as one round leaves them."""

    ins: list[frozenset[int]]
    outs: list[frozenset[int]]


class History:
    """Keeps every round in little more space than the last. Round 0 has the empty sets.

    A set only grows, so it is stored once, with its variables in the order in which they came.
    """

    def __init__(self, rounds: Iterable[Round], positions: int) -> None:
        # The in sets come first, and then the out sets.
        self._members: list[list[int]] = [[] for _ in range(2 * positions)]
        self._sizes = [array("I", map(len, self._members))]  # by round
        for ins, outs in rounds:
            for members, variables in zip(self._members, ins + outs, strict=True):
                if len(variables) > len(members):
                    members += variables.difference(members)
            self._sizes.append(array("I", map(len, self._members)))

    def numbers(self) -> range:
        return range(1, len(self._sizes))

    def changed_in(self, number: int) -> int:
        return sum(map(ne, self._sizes[number - 1], self._sizes[number]))

    def after(self, number: int) -> Round:
        sizes = zip(self._members, self._sizes[number], strict=True)
        sets = [frozenset(members[:size]) for members, size in sizes]
        return Round(sets[: len(sets) // 2], sets[len(sets) // 2 :])


def textbook_rounds(sets: LiveSets, order: str, *, of_blocks: bool = False) -> Iterator[Round]:
    """A backward round computes out and then in. A forward round computes in and then out."""
    is_backward = order == "backward"
    return rounds(sets, backward=is_backward, out_first=is_backward, of_blocks=of_blocks)


def rounds(
    sets: LiveSets, *, backward: bool, out_first: bool, of_blocks: bool = False
) -> Iterator[Round]:
    """Start from empty sets, and yield each round up to the first that changes nothing.

    Only the flow graph and the defs and uses are taken from `sets`.
    """
    blocks, def_use = sets.blocks, sets.def_use
    nodes = range(len(blocks) if of_blocks else len(sets))
    if of_blocks:
        successors = blocks.graph.succ
        effects = [def_use.of_block(blocks.positions(block)) for block in nodes]
    else:
        successors, effects = list(map(blocks.succ, nodes)), list(map(def_use.at, nodes))
    ins, outs = [frozenset[int]()] * len(nodes), [frozenset[int]()] * len(nodes)

    def update_in(node: int) -> None:
        defs, uses = effects[node]
        ins[node] = outs[node].difference(defs).union(uses)

    def update_out(node: int) -> None:
        outs[node] = frozenset[int]().union(*(ins[successor] for successor in successors[node]))

    updates = (update_out, update_in) if out_first else (update_in, update_out)
    earlier, latest = None, Round(list(ins), list(outs))
    while earlier != latest:
        for node in reversed(nodes) if backward else nodes:
            for update in updates:
                update(node)
        earlier, latest = latest, Round(list(ins), list(outs))
        yield latest
