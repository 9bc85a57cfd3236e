"""The interference graph, in which an edge joins two variables that cannot share a register.

A variable interferes with each other variable that is live just after it is written. The source of
a copy is exempt at that copy, since the two then hold the same value. The entry counts as writing
the parameters and everything that is live there.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from irlive.base.gc_pause import gc_paused
from irlive.liveness.live_sets import LiveSets

Copies = Mapping[int, tuple[int, int]]  # position -> destination, source


class InterferenceGraph(NamedTuple):
    """The graph, and the (destination, source) pairs of the copies that could be coalesced."""

    nodes: list[int]
    higher: Mapping[int, list[int]]  # each edge once, under its lower end; ascending
    moves: list[tuple[int, int]]

    def edges(self) -> Iterator[tuple[int, int]]:
        return ((node, other) for node in self.nodes for other in self.higher.get(node, ()))


def interference_graph(
    sets: LiveSets, parameters: Iterable[int], copies: Copies
) -> InterferenceGraph:
    with gc_paused:
        beside = _live_beside_writes(sets, parameters, copies)
        nodes = sorted(sets.def_use.variables() | beside.keys())
        higher: dict[int, list[int]] = defaultdict(list)
        while beside:
            written, others = beside.popitem()
            for other in others:
                if other < written:
                    higher[other].append(written)
                elif other > written:
                    higher[written].append(other)
        for node, others in higher.items():
            higher[node] = sorted(set(others))
    moves = sorted({(dest, source) for dest, source in copies.values() if dest != source})
    return InterferenceGraph(nodes, higher, moves)


def _live_beside_writes(
    sets: LiveSets, parameters: Iterable[int], copies: Copies
) -> dict[int, Collection[int]]:
    """Return, for each variable, those that are live just after one of its writes."""
    at_entry = tuple(sets.block_in(0)) if len(sets) else ()
    beside: dict[int, Collection[int]] = dict.fromkeys([*parameters, *at_entry], at_entry)
    for pos, live in sets.outs():
        for written in sets.def_use.defs_at(pos):
            others = live
            if pos in copies:
                _, source = copies[pos]
                others = live - {source}
            known = beside.get(written)
            if known is None:
                beside[written] = tuple(others)  # most are written once, and a tuple is small
            elif isinstance(known, set):
                known |= others
            else:
                beside[written] = others.union(known)
    return beside
