"""The interference graph, in which an edge joins two variables that cannot share a register.

A variable interferes with each other variable that is live just after it is written. The source of
a copy is exempt at that copy, since the two then hold the same value. The entry counts as writing
the parameters and everything that is live there.

No edge is stored, as 5,000 live temps have twelve million. One walk logs every write in turn. The
neighbours of a variable are then what is live at its own writes, and what the log gained while the
variable was live.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, repeat
from typing import Any, Generic, TypeVar

from irlive.base.gc_pause import gc_paused
from irlive.ir.quads import NONE
from irlive.liveness.bit_vectors import EMPTY
from irlive.liveness.def_use import SEVERAL
from irlive.liveness.live_sets import LiveSets

Copies = Mapping[int, tuple[int, int]]  # position -> destination, source
Name = TypeVar("Name", bound=Hashable)
LARGEST_KEPT_SET = 100  # a larger live set is made again when it is asked for
_NOBODY: frozenset[Any] = frozenset()


class InterferenceGraph:
    """The variables of each group in `written_together` also interfere with one another."""

    def __init__(
        self,
        sets: LiveSets,
        parameters: Iterable[int],
        copies: Copies,
        written_together: Sequence[Collection[int]] = (),
    ) -> None:
        self.sets, self.parameters, self.copies = sets, set(parameters), copies
        self.written_together = written_together
        self.nodes = sorted(sets.def_use.variables() | self.parameters)

    @cached_property
    def moves(self) -> list[tuple[int, int]]:
        """The (destination, source) pairs of the copies that could be coalesced."""
        return sorted({(dest, source) for dest, source in self.copies.values() if dest != source})

    @cached_property
    def neighbours(self) -> Callable[[int], frozenset[int]]:
        return WriteLog(self, {node: node for node in self.nodes}).neighbours

    def edges(self) -> Iterator[tuple[int, int]]:
        """Yield each edge once, in ascending order."""
        return chain.from_iterable(map(self._edges_upward, self.nodes))

    def _edges_upward(self, node: int) -> Iterator[tuple[int, int]]:
        others = sorted(self.neighbours(node))
        return zip(repeat(node), others[bisect(others, node) :])


class WriteLog(Generic[Name]):
    """The walk's live set, and what it has noted. It holds names, which are costly to look up."""

    def __init__(self, graph: InterferenceGraph, names: Mapping[int, Name]) -> None:
        self._sets, self._copies, self._names = graph.sets, graph.copies, names
        self._live: dict[int, Name] = {}
        self._log: list[Name] = []
        # The length of the log whenever a variable became live, and whenever it stopped.
        self._bounds: dict[int, list[int]] = defaultdict(list)
        self._beside: dict[int, list[Iterable[Name]]] = defaultdict(list)  # live at its writes
        self._crowded: dict[int, list[int]] = defaultdict(list)  # writes whose set is not kept
        with gc_paused:
            at_entry = set(graph.sets.block_in(0)) if len(graph.sets) else set()
            self._join(at_entry, at_entry | graph.parameters)
            self._join(graph.parameters, at_entry)
            for group in graph.written_together:
                self._join(group, group)
            self._walk()

    def neighbours(self, variable: int) -> frozenset[Name]:
        log, bounds = self._log, iter(self._bounds.get(variable, ()))
        logged = [log[start:end] for start, end in zip(bounds, bounds, strict=True)]
        found = _NOBODY.union(*self._beside.get(variable, ()), *logged)
        if crowded := self._crowded.get(variable):
            found = found.union(chain.from_iterable(map(self._live_beside, crowded)))
        name = self._names[variable]
        return found - {name} if name in found else found

    def add(self, variable: int) -> None:
        if variable not in self._live:
            self._live[variable] = self._names[variable]
            self._bounds[variable].append(len(self._log))

    def discard(self, variable: int) -> None:
        if variable in self._live:
            del self._live[variable]
            self._bounds[variable].append(len(self._log))

    def symmetric_difference_update(self, variables: Collection[int]) -> None:
        for variable in variables:
            if variable in self._live:
                self.discard(variable)
            else:
                self.add(variable)

    def _join(self, variables: Iterable[int], others: Iterable[int]) -> None:
        names = [self._names[other] for other in others]
        for variable in variables:
            self._beside[variable].append(names)

    def _live_beside(self, pos: int) -> Iterator[Name]:
        _, source = self._copies.get(pos, (NONE, NONE))
        return map(self._names.__getitem__, self._sets.live_out(pos) - {source})

    def _walk(self) -> None:
        """Dead ends come last, or each would empty the live set and have it refilled."""
        sets, solution, copies = self._sets, self._sets.solution, self._copies
        (defs, _, _, several), carried = sets.def_use, EMPTY
        for block in sorted(solution.order, key=lambda block: not solution.upstream[block]):
            live_out = solution.input_of(block)
            self.symmetric_difference_update(solution.tiling.differing(carried, live_out))
            for pos in sets.walk_back(sets.blocks.positions(block), self):
                if pos in copies:  # the walk adds the source again, as the copy reads it
                    _, source = copies[pos]
                    self.discard(source)
                if (dest := defs[pos]) == SEVERAL:
                    written, _ = several[pos]
                    for variable in written:
                        self._note_write(pos, variable)
                elif dest != NONE:
                    self.discard(dest)  # so that it is not among its own neighbours
                    self._note_write(pos, dest)
            carried = solution.outputs[block]
        self.symmetric_difference_update(list(self._live))

    def _note_write(self, pos: int, variable: int) -> None:
        self._log.append(self._names[variable])
        if len(self._live) > LARGEST_KEPT_SET:
            self._crowded[variable].append(pos)
        else:
            self._beside[variable].append(tuple(self._live.values()))
