"""Which branches and blocks one side has, and the other does without."""

from collections import defaultdict
from functools import partial

from irlive.analysis.procedure import analyze_procedure
from irlive.ir import Op
from irlive.verification.checking.budget import Budget
from irlive.verification.checking.guesses import Guesses, Unpaired
from irlive.verification.checking.sides import EVENTS, Side
from irlive.verification.guessing.alone import Alone

_FIRST_EVENTS = 8  # more than these are not told apart


def all_paired(source: Side, target: Side) -> Guesses:
    """Every branch. Unread blocks are left out only where the counts say that some are."""
    if len({side.procedure.ops.count(Op.HALLOCATE) for side in (source, target)}) == 1:
        return Guesses()
    return Guesses(Unpaired(blocks=_unread_blocks(source)), Unpaired(blocks=_unread_blocks(target)))


def _unread_blocks(side: Side) -> set[int]:
    ops, dests = side.procedure.ops, side.procedure.dests
    outs = analyze_procedure(side.unit, side.procedure).sets.outs()
    return {pos for pos, live in outs if ops[pos] == Op.HALLOCATE and dests[pos] not in live}


class Branches:
    """A branch on a constant needs no counterpart on either side. Nor may an idle one of the
    source: the same events can come first, whichever way it goes.
    """

    def __init__(self, source: Side, target: Side, paired: Guesses, budget: Budget) -> None:
        self._source, self._target, self._paired = source, target, paired
        self._ours, self._theirs = Alone(source, budget), Alone(target, budget)
        self._decided = self._ours.decided()
        self._in_target = paired.target._replace(decided=self._theirs.decided())
        self._idle = _idle(source, paired.source._replace(decided=self._decided), budget)
        self._idle_in_target = _idle(target, self._in_target, budget)
        self.doubtful = self._idle | self._decided.keys()

    def guesses(self, contrary: frozenset[int]) -> Guesses:
        """The source's branches in `contrary` are taken for the opposite of what they seem."""
        decided = {pos: way for pos, way in self._decided.items() if pos not in contrary}
        return Guesses(
            self._paired.source._replace(decided=decided),
            self._in_target,
            partial(self._drops, contrary),
            self._source.labelled if self._idle else set(),
        )

    def _drops(self, contrary: frozenset[int], here: int, there: int) -> bool:
        if here not in self._idle:
            return False
        if self._target.code[there][0] != Op.CJUMP:
            return True
        is_alike = self._ours.likeness(here) == self._theirs.likeness(there)
        seems_kept = is_alike and there in self._idle_in_target
        return seems_kept == (here in contrary)


def _idle(side: Side, unpaired: Unpaired, budget: Budget) -> set[int]:
    branches = [pos for pos in side.procedure.positions_of(Op.CJUMP) if pos not in unpaired.decided]
    ways = {pos: (pos + 1, side.jumps[pos]) for pos in branches}
    stops = frozenset(side.labelled)
    comes_from = defaultdict(list)
    first: dict[int, frozenset[int]] = defaultdict(frozenset)  # the events that may come first
    starts = {start for both in ways.values() for start in both} | stops
    for start in starts:
        end = side.path(start, unpaired, stops)[-1]
        if end != start and end in starts:
            comes_from[end].append(start)
        elif end in ways:
            for way in ways[end]:
                comes_from[way].append(start)
        elif side.code[end][0] in EVENTS:
            first[start] = frozenset([end])
    pending = list(first)
    for start in pending:
        for earlier in comes_from[start]:
            budget.spend(1)
            merged = frozenset(sorted(first[earlier] | first[start])[:_FIRST_EVENTS])
            if merged != first[earlier]:
                first[earlier] = merged
                pending.append(earlier)
    return {pos for pos, (one, other) in ways.items() if first[one] == first[other]}
