"""Makes the blocks, the ranges and the interference graph of a Liveness, each when it is read."""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property, partial
from typing import Any, Generic, TypeVar

from irlive.api.nodes import Nodes
from irlive.api.records import BasicBlock, Interference, LiveRange
from irlive.base.gc_pause import gc_paused
from irlive.liveness.analysis import Analysis
from irlive.liveness.graph_analysis import GraphAnalysis
from irlive.liveness.interference import InterferenceGraph, WriteLog
from irlive.liveness.mentions import Mentions
from irlive.liveness.ranges import Ranges

V = TypeVar("V", bound=Hashable)


class Results(Generic[V]):
    def __init__(
        self, analysis: Analysis | GraphAnalysis, nodes: Nodes[Any], name: Callable[[int], V]
    ) -> None:
        self._analysis, self._sets, self._nodes, self._name = analysis, analysis.sets, nodes, name
        self.mentions = Mentions(analysis.sets)

    def named(self, variables: Iterable[int]) -> frozenset[V]:
        return frozenset(map(self._name, variables))

    def blocks(self) -> list[BasicBlock[V, Any]]:
        with gc_paused:
            return [
                BasicBlock.lazy(partial(self._of_block, block), index=block)
                for block in range(len(self._sets.blocks))
            ]

    def _of_block(self, block: int, attribute: str) -> object:
        blocks = self._sets.blocks
        match attribute:
            case "positions":
                span = blocks.positions(block)
                return tuple(self._nodes.at(span)) if self._nodes.are_named else span
            case "succ":
                return frozenset(blocks.graph.succ[block])
            case "pred":
                return frozenset(blocks.graph.pred[block])
            case "live_in":
                return self.named(self._sets.block_in(block))
            case "live_out":
                return self.named(self._sets.block_out(block))
            case _:
                return self.mentions.loop_depths[block]

    def ranges(self) -> list[LiveRange[V]]:
        with gc_paused:
            return [
                LiveRange.lazy(partial(self._of_range, variable), var=self._name(variable))
                for variable in sorted(self._sets.def_use.variables())
            ]

    @cached_property
    def _ranges(self) -> Ranges:
        return self._analysis.ranges()

    def _of_range(self, variable: int, attribute: str) -> object:
        match attribute:
            case "segments":
                points = self._ranges.bounds[variable]
                return tuple(zip(points[0::2], points[1::2], strict=True))
            case "crosses_call":
                return variable in self._ranges.crossing_calls
            case "defs":
                return tuple(self.mentions.defs(variable))
            case "uses":
                return tuple(self.mentions.uses(variable))
            case _:
                return self.mentions.weights[variable]

    def interference(self) -> Interference[V]:
        graph = self._analysis.interference()
        names = {node: self._name(node) for node in graph.nodes}

        def pairs(attribute: str) -> tuple[tuple[V, V], ...]:
            found = graph.edges() if attribute == "edges" else graph.moves
            with gc_paused:
                return tuple((names[one], names[other]) for one, other in found)

        return Interference.lazy(
            pairs, nodes=tuple(names.values()), _neighbours=_Neighbours(graph, names)
        )


class _Neighbours(Generic[V]):
    """Keeps a node's neighbours only if they are asked for a second time."""

    def __init__(self, graph: InterferenceGraph, names: dict[int, V]) -> None:
        self._graph, self._names = graph, names
        self._numbers = {name: node for node, name in names.items()}
        self._asked: set[int] = set()
        self._kept: dict[int, frozenset[V]] = {}

    @cached_property
    def _log(self) -> WriteLog[V]:
        return WriteLog(self._graph, self._names)

    def __call__(self, var: V) -> frozenset[V]:
        if (node := self._numbers[var]) in self._kept:
            return self._kept[node]
        found = self._log.neighbours(node)
        if node in self._asked:
            self._kept[node] = found
        self._asked.add(node)
        return found
