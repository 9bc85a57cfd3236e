"""The interference graph, in which an edge joins two variables that cannot share a register.

A variable interferes with each other variable that is live just after it is written. The source of
a copy is exempt at that copy, since the two then hold the same value. The entry counts as writing
the parameters and everything that is live there. Several values that one statement writes also
interfere with one another.

No edge is stored, as 5,000 live temps have twelve million. One walk logs every write in turn. The
neighbours of a variable are then what is live at its own writes, and what the log gained while the
variable was live.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, repeat
from typing import Generic, TypeVar

from irlive.base.gc_pause import gc_paused
from irlive.ir.quads import NONE
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.walk import POINT, SET_ASIDE

Name = TypeVar("Name", bound=Hashable)

LARGEST_KEPT_SET = 100  # a larger live set is made again when it is asked for


class InterferenceGraph:
    """With `only`, the graph has just the edges and the moves of those variables."""

    def __init__(self, sets: LiveSets, only: set[int] | None = None) -> None:
        self.sets, self.copies, self._only = sets, sets.code.copies(), only
        self._variables = sorted(sets.def_use.variables().union(sets.code.parameters))
        self.nodes = self.chosen = self._variables
        if only is not None:
            self.chosen = sorted(only.intersection(self._variables))
            self.nodes = sorted(
                set(self.chosen).union(*map(self.neighbours, self.chosen), *self.moves)
            )

    @cached_property
    def moves(self) -> list[tuple[int, int]]:
        """The (destination, source) pairs of the copies that could be coalesced."""
        moves = {(dest, source) for dest, source in self.copies.values() if dest != source}
        return sorted(moves if self._only is None else filter(self._only.intersection, moves))

    @cached_property
    def neighbours(self) -> Callable[[int], set[int]]:
        return WriteLog(self, {each: each for each in self._variables}).neighbours

    def edges(self) -> Iterator[tuple[int, int]]:
        """Yield each edge once, in ascending order."""
        if self._only is None:
            return chain.from_iterable(map(self._edges_upward, self.nodes))
        pairs = ((one, other) for one in self.chosen for other in self.neighbours(one))
        return iter(sorted({(min(pair), max(pair)) for pair in pairs}))

    def _edges_upward(self, node: int) -> Iterator[tuple[int, int]]:
        others = sorted(self.neighbours(node))
        return zip(repeat(node), others[bisect(others, node) :])


class WriteLog(Generic[Name]):
    """What one walk has noted. It holds names, which are costly to look up."""

    def __init__(self, graph: InterferenceGraph, names: Mapping[int, Name]) -> None:
        self._sets, self._copies, self._names = graph.sets, graph.copies, names
        # For each time that a variable was live: a log, and its length at the start and the end.
        self._lives: dict[int, list[tuple[list[Name], int, int]]] = defaultdict(list)
        self._beside: dict[int, list[Iterable[Name]]] = defaultdict(list)  # live at its writes
        self._crowded: dict[int, list[int]] = defaultdict(list)  # writes whose set is not kept
        code = graph.sets.code
        with gc_paused():
            at_entry = graph.sets.block_in(0) if len(graph.sets) else []
            self._join(at_entry, [*at_entry, *code.parameters])
            self._join(code.parameters, at_entry)
            for written, _ in () if code.is_kanga else code.def_use.several.values():
                self._join(written, written)
            self._walk()

    def neighbours(self, variable: int) -> set[Name]:
        logged = [log[start:end] for log, start, end in self._lives.get(variable, ())]
        found = set[Name]().union(*self._beside.get(variable, ()), *logged)
        for pos in self._crowded.get(variable, ()):
            _, source = self._copies.get(pos, (NONE, NONE))
            found.update(map(self._names.__getitem__, self._sets.live_out(pos) - {source}))
        found.discard(self._names[variable])
        return found

    def _join(self, variables: Iterable[int], others: Iterable[int]) -> None:
        names = [self._names[other] for other in others]
        for variable in variables:
            self._beside[variable].append(names)

    def _walk(self) -> None:
        """A dead end has a log of its own, which the variables that are set aside do not see."""
        names, lives, copies, def_use = self._names, self._lives, self._copies, self._sets.def_use
        writers = [pos for pos, dest in enumerate(def_use.defs) if dest != NONE]
        live: dict[int, Name] = {}
        since: dict[int, int] = {}  # the log's length when each live variable became so
        log: list[Name] = []
        aside = live, since, log
        for change in self._sets.walk().changes((), writers.copy()):
            if change == POINT:
                pos = writers.pop()
                _, source = copies.get(pos, (NONE, NONE))
                if is_exempt := source in live:
                    del live[source]
                    lives[source].append((log, since[source], len(log)))
                for variable in def_use.defs_at(pos):
                    log.append(names[variable])
                    if len(live) > LARGEST_KEPT_SET:
                        self._crowded[variable].append(pos)
                    else:
                        self._beside[variable].append(tuple(live.values()))
                if is_exempt:
                    live[source], since[source] = names[source], len(log)
            elif change in live:
                del live[change]
                if since[change] < len(log):
                    lives[change].append((log, since[change], len(log)))
            elif change > POINT:
                live[change], since[change] = names[change], len(log)
            elif change == SET_ASIDE:
                aside, live, since, log = (live, since, log), {}, {}, []
            else:
                self._end_lives(live, since, log)
                live, since, log = aside
        self._end_lives(live, since, log)

    def _end_lives(self, live: Iterable[int], since: Mapping[int, int], log: list[Name]) -> None:
        for variable in live:
            self._lives[variable].append((log, since[variable], len(log)))
