"""Which writes reach which reads. The webs and the dead stores follow from that.

Listing every such pair would be quadratic. So each write makes a *value*, as in static single
assignment form, and each read finds just one. Where paths bring several values of a live variable,
a *phi* stands for all of them. A write then reaches a read if phis lead from the one to the other.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import compress, pairwise, repeat
from operator import itemgetter
from sys import maxsize
from typing import NamedTuple

from irlive.base.gc_pause import gc_paused
from irlive.ir.quads import NONE
from irlive.liveness.graph import Dominance, Graph, renumbered
from irlive.liveness.live_sets import LiveSets

_NOTHING = -1  # the value that no write has made
# Two nodes stand before the blocks. The root leads to the entry's writes and to unreachable code.
_ROOT, _ENTRY, _FIRST_BLOCK = range(3)


class WebPositions(NamedTuple):
    variable: int
    defs: list[int]
    uses: list[int]
    from_entry: bool


class Values:
    """A statement with one def makes the value that is its position. Other values come above."""

    def __init__(self, sets: LiveSets) -> None:
        self._sets, self._size = sets, len(sets)
        self._first_reads = [_NOTHING] * len(sets)  # what each of the two uses finds
        self._second_reads = self._first_reads.copy()
        self._several_reads: dict[int, list[int]] = {}
        self._writers: dict[int, tuple[int, int]] = {}  # the position and variable of other values
        self._phis: dict[int, list[int]] = {}  # what flows into each
        if len(sets):
            with gc_paused():
                self._number()

    def unneeded_writes(self, removable: Iterable[int]) -> bytearray:
        """Flag each position whose writes are never needed. This is strong liveness.

        A removable statement's reads count only if one of its own writes is needed.
        """
        waits, is_unneeded = bytearray(self._size), bytearray(b"\1") * self._size
        for pos in removable:
            waits[pos] = 1
        firsts, seconds, several = self._first_reads, self._second_reads, self._several_reads
        has_effect = [not each for each in waits]
        pending = [*compress(firsts, has_effect), *compress(seconds, has_effect)]
        pending += [value for pos, reads in several.items() if has_effect[pos] for value in reads]
        needed = {_NOTHING}
        while pending:
            if (value := pending.pop()) in needed:
                continue
            needed.add(value)
            if value in self._phis:
                pending += self._phis[value]
            elif (pos := value if value < self._size else self._writers[value][0]) != NONE:
                is_unneeded[pos] = 0
                if waits[pos]:
                    pending += several.get(pos) or (firsts[pos], seconds[pos])
        return is_unneeded

    def webs(self) -> list[WebPositions]:
        """Return the webs, ordered by variable and then by their first position."""
        leaders, webs = self._leaders(), dict[int, WebPositions]()
        for value, pos, variable in self._writes():
            if (web := webs.get(leader := leaders.get(value, value))) is None:
                web = webs[leader] = WebPositions(variable, [], [], pos == NONE)
            if pos != NONE:
                web.defs.append(pos)
        found = list(webs.values())
        for value, pos, variable in self._reads():
            if web := webs.get(leaders.get(value, value)):
                web.uses.append(pos)
            else:
                found.append(WebPositions(variable, [], [pos], False))
        return sorted(found, key=_place)

    def _leaders(self) -> dict[int, int]:
        """Give one leader to all values that phis join. A phi that no write reaches has none."""
        users: dict[int, list[int]] = defaultdict(list)
        for phi, incoming in self._phis.items():
            for value in incoming:
                users[value].append(phi)
        leaders: dict[int, int] = {}  # a forest, as in union-find

        def leader_of(value: int) -> int:
            while (above := leaders[value]) != value:
                leaders[value] = value = leaders[above]
            return value

        for write in users.keys() - self._phis.keys() - {_NOTHING}:
            leaders[write], leader, pending = write, write, [*users[write]]
            while pending:
                if (phi := pending.pop()) not in leaders:
                    leaders[phi] = leader
                    pending += users.get(phi, ())
                elif leaders[phi] != leader:
                    leaders[leader] = leader = leader_of(phi)  # the two webs are one
        return {value: leader_of(value) for value in leaders}

    def _writes(self) -> list[tuple[int, int, int]]:
        """Return each write's value, position and variable, in order and with the entry first."""
        defs = enumerate(self._sets.def_use.defs)
        writes = [(pos, pos, variable) for pos, variable in defs if variable > NONE]
        writes += [(value, *writer) for value, writer in self._writers.items()]
        return sorted(writes, key=itemgetter(1))

    def _reads(self) -> Iterator[tuple[int, int, int]]:
        _, first_uses, second_uses, several = self._sets.def_use
        reads = zip(first_uses, second_uses, self._first_reads, self._second_reads, strict=True)
        for pos, (first, second, first_value, second_value) in enumerate(reads):
            if pos in several:
                yield from zip(self._several_reads[pos], repeat(pos), several[pos][1])
                continue
            if first != NONE:
                yield first_value, pos, first
            if second != NONE and second != first:
                yield second_value, pos, second

    def _written(self, pos: int, variable: int) -> int:
        self._writers[value := self._unused_value()] = pos, variable
        return value

    def _unused_value(self) -> int:
        return self._size + len(self._writers) + len(self._phis)

    def _number(self) -> None:
        """Go down the dominator tree, with the current value of each variable."""
        sets, graph = self._sets, _rooted(self._sets.pieces.graph)
        dominance, written = Dominance(graph), self._lasting_writes()
        phis = self._placed_phis(dominance.frontiers(), written)
        current, undo_at_end = defaultdict[int, int](lambda: _NOTHING), {_ROOT: 0}
        undo: list[tuple[int, int]] = []
        for node in dominance.preorder():
            while len(undo) > undo_at_end[dominance.parent[node]]:
                variable, current[variable] = undo.pop()
            undo += [(variable, current[variable]) for variable in (*written[node], *phis[node])]
            undo_at_end[node] = len(undo)
            current.update(phis[node])
            if node == _ENTRY:
                current.update({each: self._written(NONE, each) for each in written[node]})
            elif node != _ROOT:
                self._follow(sets.pieces.positions(node - _FIRST_BLOCK), current)
            for successor in graph.succ[node]:
                for variable, phi in phis[successor].items():
                    self._phis[phi].append(current[variable])

    def _lasting_writes(self) -> list[set[int]]:
        """Return what each node writes, apart from variables that never leave a block."""
        sets, lasting = self._sets, set(self._sets.solution.tiling.place)
        defs, starts = sets.def_use.defs, sets.pieces.starts
        written = [lasting.intersection(defs[start:end]) for start, end in pairwise(starts)]
        for pos, (variables, _) in sets.def_use.several.items():
            written[sets.pieces.block_of(pos)].update(lasting.intersection(variables))
        return [set(), {*sets.block_in(0), *sets.code.parameters}, *written]

    def _placed_phis(
        self, frontiers: list[list[int]], written: list[set[int]]
    ) -> list[dict[int, int]]:
        """Return each node's phis, by variable. One stands only where its variable is live."""
        tiling, live_ins, _ = self._sets.solution
        phis: list[dict[int, int]] = [{} for _ in written]
        pending = [(node, each) for node, variables in enumerate(written) for each in variables]
        for node, variable in pending:
            for join in frontiers[node]:
                is_new = variable not in phis[join]
                if is_new and tiling.contains(live_ins[join - _FIRST_BLOCK], variable):
                    phis[join][variable] = phi = self._unused_value()
                    self._phis[phi] = []
                    pending.append((join, variable))
        return phis

    def _follow(self, positions: range, current: dict[int, int]) -> None:
        defs, first_uses, second_uses, several = self._sets.def_use
        first_reads, second_reads = self._first_reads, self._second_reads
        for pos in positions:
            if pos in several:
                written, read = several[pos]
                self._several_reads[pos] = [current[each] for each in read]
                current.update({each: self._written(pos, each) for each in written})
                continue
            first_reads[pos] = current[first_uses[pos]]
            second_reads[pos] = current[second_uses[pos]]
            if (dest := defs[pos]) != NONE:
                current[dest] = pos


def _rooted(graph: Graph) -> Graph:
    """Return a graph in which one root, which has no predecessor, reaches every block."""
    shifted = renumbered(graph.succ, range(_FIRST_BLOCK, len(graph) + _FIRST_BLOCK))
    starts = [_ENTRY, *(block + _FIRST_BLOCK for block in graph.unreachable())]
    return Graph([starts, [_FIRST_BLOCK], *shifted])


def _place(web: WebPositions) -> tuple[int, int]:
    """Order by variable, and then by the first point. A statement reads before it writes."""
    variable, defs, uses, from_entry = web
    first = min(2 * defs[0] + 1 if defs else maxsize, 2 * uses[0] if uses else maxsize)
    return variable, NONE if from_entry else first
