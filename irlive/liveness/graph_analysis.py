"""The liveness of a graph from any other IR, of which only the edges, defs and uses are known."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from irlive.liveness.interference import Copies, InterferenceGraph
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.ranges import Ranges, live_ranges


class GraphAnalysis(NamedTuple):
    """A graph together with its solved live sets. It answers as an Analysis does."""

    nodes: Sequence[object]  # by position; a range if the nodes have no names
    variables: Sequence[object]  # by number
    texts: Sequence[object] | None  # by position
    copies: Copies
    calls: Collection[int]
    sets: LiveSets

    @property
    def noun(self) -> str:
        return "position" if isinstance(self.nodes, range) else "node"

    def text(self, pos: int) -> str | None:
        text = self.texts[pos] if self.texts else None
        return None if text is None else str(text)

    def ranges(self) -> Ranges:
        return live_ranges(self.sets, self.calls)

    def interference(self) -> InterferenceGraph:
        written = map(self.sets.def_use.defs_at, range(len(self.sets)))
        return InterferenceGraph(self.sets, (), self.copies, [each for each in written if each[1:]])
