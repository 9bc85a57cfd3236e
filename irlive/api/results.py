"""Makes the blocks, the ranges and the interference graph of a Liveness."""

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any, Generic, TypeVar

from irlive.api.records import BasicBlock, Interference, LiveRange, Nodes
from irlive.base.gc_pause import gc_paused
from irlive.liveness.interference import InterferenceGraph, WriteLog
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.mentions import Mentions
from irlive.liveness.ranges import interval_of, live_ranges
from irlive.table.listings import Listing

V = TypeVar("V", bound=Hashable)


class Results(Generic[V]):
    def __init__(self, sets: LiveSets, nodes: Nodes[Any], listing: Listing) -> None:
        self._sets, self._nodes = sets, nodes
        self._name, self._number = listing.name, listing.number
        self.mentions = Mentions(sets)

    def named(self, variables: Iterable[int]) -> frozenset[V]:
        return frozenset(map(self._name, variables))

    def blocks(self) -> list[BasicBlock[V, Any]]:
        with gc_paused():
            return list(map(self._block, range(len(self._sets.blocks))))

    def _block(self, index: int) -> BasicBlock[V, Any]:
        sets, graph = self._sets, self._sets.blocks.graph
        span = sets.blocks.positions(index)
        return BasicBlock(
            index,
            tuple(self._nodes.at(span)) if self._nodes.are_named else span,
            frozenset(graph.succ[index]),
            frozenset(graph.pred[index]),
            sets.blocks.loop_depths[index],
            defs=lambda: self.named(sets.def_use.of_block(span)[0]),
            uses=lambda: self.named(sets.def_use.of_block(span)[1]),
            live_in=lambda: self.named(sets.block_in(index)),
            live_out=lambda: self.named(sets.block_out(index)),
        )

    def ranges(self) -> list[LiveRange[V]]:
        with gc_paused():
            (bounds, crossing), mentions = live_ranges(self._sets), self.mentions
            return [
                LiveRange(
                    self._name(variable),
                    interval_of(points),
                    tuple(zip(points[0::2], points[1::2], strict=True)),
                    variable in crossing,
                    tuple(mentions.defs(variable)),
                    tuple(mentions.uses(variable)),
                    mentions.weights[variable],
                )
                for variable, points in bounds.items()
            ]

    def interference(self) -> Interference[V]:
        graph = InterferenceGraph(self._sets)
        names = {node: self._name(node) for node in graph.nodes}

        def named(pairs: Iterable[tuple[int, int]]) -> tuple[tuple[V, V], ...]:
            with gc_paused():
                return tuple((names[one], names[other]) for one, other in pairs)

        result = Interference(
            tuple(names.values()), lambda: named(graph.edges()), lambda: named(graph.moves)
        )
        vars(result)["_neighbours"] = _Neighbours(graph, names, self._number)
        return result


class _Neighbours(Generic[V]):
    """Keeps a node's neighbours only if they are asked for a second time."""

    def __init__(
        self, graph: InterferenceGraph, names: dict[int, V], number: Callable[[V], int]
    ) -> None:
        self._graph, self._names, self._number = graph, names, number
        self._numbers = {name: node for node, name in names.items()}
        self._asked: set[int] = set()
        self._kept: dict[int, frozenset[V]] = {}

    @cached_property
    def _log(self) -> WriteLog[V]:
        return WriteLog(self._graph, self._names)

    def __getitem__(self, var: V) -> frozenset[V]:
        node = self._numbers[var] if var in self._numbers else self._spelt_otherwise(var)
        if node in self._kept:
            return self._kept[node]
        found = frozenset(self._log.neighbours(node))
        if node in self._asked:
            self._kept[node] = found
        self._asked.add(node)
        return found

    def _spelt_otherwise(self, var: V) -> int:
        with suppress(ValueError):
            if (node := self._number(var)) in self._names:
                return node
        raise KeyError(var)
