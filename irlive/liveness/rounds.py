"""Solves the liveness equations in rounds, a statement at a time, as a textbook does.

This is for showing the iteration, and for recognising a table whose iteration stopped early. It is
quadratic, so nothing else uses it.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

from irlive.liveness.live_sets import LiveSets

ORDERS: Final = ("backward", "forward")


class Round(NamedTuple):
    """The sets of every position, as one round leaves them."""

    ins: list[frozenset[int]]
    outs: list[frozenset[int]]


def textbook_rounds(sets: LiveSets, order: str) -> Iterator[Round]:
    """A backward round computes out and then in. A forward round computes in and then out."""
    is_backward = order == "backward"
    return rounds(sets, backward=is_backward, out_first=is_backward)


def rounds(sets: LiveSets, *, backward: bool, out_first: bool) -> Iterator[Round]:
    """Start from empty sets, and yield each round up to the first that changes nothing.

    Only the flow graph and the defs and uses are taken from `sets`.
    """
    successors = list(map(sets.blocks.succ, range(len(sets))))
    ins, outs = [frozenset[int]()] * len(sets), [frozenset[int]()] * len(sets)

    def update_in(pos: int) -> None:
        live = set(outs[pos])
        sets.step_back(range(pos, pos + 1), live)
        ins[pos] = frozenset(live)

    def update_out(pos: int) -> None:
        outs[pos] = frozenset[int]().union(*(ins[successor] for successor in successors[pos]))

    updates = (update_out, update_in) if out_first else (update_in, update_out)
    earlier, latest = None, Round(list(ins), list(outs))
    while earlier != latest:
        for pos in reversed(range(len(sets))) if backward else range(len(sets)):
            for update in updates:
                update(pos)
        earlier, latest = latest, Round(list(ins), list(outs))
        yield latest
