"""Tries alignments until the checker accepts one, or a few have failed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Final

from irlive.checkers.verify.alignment.single_program import SingleProgram
from irlive.checkers.verify.proof.checker import Problem, Proof, ProofFailure
from irlive.checkers.verify.proof.inputs import (
    Alignment,
    Budget,
    Convention,
    GaveUp,
    Translation,
    Unpaired,
)
from irlive.checkers.verify.proof.instructions import Obligation
from irlive.checkers.verify.proof.sides import EVENTS, Side, target_side
from irlive.ir.packed import PackedProcedure
from irlive.ir.quads import NONE, Op
from irlive.liveness.analysis import analyze_procedure

_MOST_RETRIES = 16

# This stands among the source's positions for one more guess: that the target's branches on
# constants have no counterpart.
TARGETS_CONSTANTS: Final = -2
_FIRST_EVENTS = 8  # larger sets of events are not told apart


def best_proof(
    translation: Translation, procedure: PackedProcedure, convention: Convention
) -> Proof:
    """Return a proof that holds, or else the attempt that got furthest."""
    source = Side(translation, procedure, in_target=False)
    target = target_side(translation, translation.matched[procedure.name], convention)
    search = _Search(source, target)
    with suppress(GaveUp):
        search.run()
    return search.best or search.attempt(Alignment())


class _Search:
    def __init__(self, source: Side, target: Side) -> None:
        self._sides = source, target
        self._budget = Budget(len(source.code) + len(target.code))
        self.best: Proof | None = None

    def run(self) -> None:
        """First pair every branch. Then drop those that seem unpaired, and flip single guesses."""
        paired = all_paired(*self._sides)
        if len({side.procedure.ops.count(Op.CJUMP) for side in self._sides}) == 1:
            proof = self._with_larger_blocks(paired)
            if not any(map(ProofFailure.is_divergence, proof.failures)):
                return
        branches = Branches(*self._sides, paired, self._budget)
        attempts = {frozenset[int](): self._with_larger_blocks(branches.alignment(frozenset()))}
        while self.best and self.best.failures and len(attempts) <= _MOST_RETRIES:
            changes = (
                flipped ^ {pos}
                for flipped, proof in sorted(attempts.items(), key=lambda each: _badness(each[1]))
                if proof.is_built
                for pos in filter(branches.doubtful.__contains__, _suspects(proof))
            )
            if (change := next((each for each in changes if each not in attempts), None)) is None:
                return
            attempts[change] = self._with_larger_blocks(branches.alignment(change))

    def attempt(self, alignment: Alignment) -> Proof:
        proof = Proof(*self._sides, alignment, self._budget)
        self.best = min(self.best or proof, proof, key=_badness)
        return proof

    def _with_larger_blocks(self, alignment: Alignment) -> Proof:
        """Attempt a proof, and try again if the target's heap blocks seem to be larger."""
        best = first = self.attempt(alignment)
        for padded in (True, False):
            if best.failures and first.surplus:
                other = self.attempt(alignment._replace(surplus=first.surplus, padded=padded))
                best = min(best, other, key=_badness)
        return best


def _badness(proof: Proof) -> tuple[int, ...]:
    """Return a sort key that is least for the best attempt. A bad guess leaves code unfollowed."""
    if not proof.failures:
        return ()
    if not proof.is_built:
        return (1,)
    passed = proof.constants.reached_from.keys() - {failure.block for failure in proof.failures}
    followed = {at.target for block in passed for at in proof.product.blocks[block].events}
    has_diverged = any(
        each.is_divergence() or each.problem is Problem.LOOP for each in proof.failures
    )
    return 0, has_diverged, -len(followed), len(proof.failures)


def _suspects(proof: Proof) -> Iterator[int]:
    """Yield the guesses to doubt: the source's positions on the way to a failure, nearest first."""
    yield TARGETS_CONSTANTS
    product, block = proof.product, min(failure.block for failure in proof.failures)
    for following in product.blocks[block].successors:  # a condition may be computed a block before
        yield product.starts[following].source
    while block:
        if block in product.source_only:
            yield product.source_only[block]
        for each in reversed(product.blocks[block].instructions):
            if isinstance(each, Obligation) and each.source_pos != NONE:
                yield each.source_pos
        block = proof.constants.reached_from[block]


def all_paired(source: Side, target: Side) -> Alignment:
    """Pair every branch. Leave out unread allocations only if the two sides' counts differ."""
    if len({side.procedure.ops.count(Op.HALLOCATE) for side in (source, target)}) == 1:
        return Alignment()
    return Alignment(_unread_allocations(source), _unread_allocations(target))


def _unread_allocations(side: Side) -> Unpaired:
    allocations, dests = side.procedure.positions_of(Op.HALLOCATE), side.procedure.dests
    outs = analyze_procedure(side.unit, side.procedure).sets.outs(allocations)
    return Unpaired(allocations={pos for pos, live in outs if dests[pos] not in live})


class Branches:
    """The branches that may have no counterpart.

    One on a constant needs none, on either side. Nor may a *redundant* branch of the source, after
    which the same events can come first whichever way it goes.
    """

    def __init__(self, source: Side, target: Side, paired: Alignment, budget: Budget) -> None:
        self._source, self._target, self._paired = source, target, paired
        self._decided = SingleProgram(source, budget).decided()
        self._in_target = paired.target._replace(decided=SingleProgram(target, budget).decided())
        self._redundant = _redundant(source, paired.source._replace(decided=self._decided), budget)
        self._redundant_in_target = _redundant(target, self._in_target, budget)
        self._empty = _empty(source, self._decided, budget)
        self._empty_in_target = _empty(target, self._in_target.decided, budget)
        self.doubtful = self._redundant | self._decided.keys()
        if self._in_target.decided:
            self.doubtful.add(TARGETS_CONSTANTS)

    def alignment(self, flipped: frozenset[int]) -> Alignment:
        """Make an alignment, with the guess reversed for the source's branches in `flipped`."""
        decided = {pos: way for pos, way in self._decided.items() if pos not in flipped}
        return Alignment(
            self._paired.source._replace(decided=decided),
            self._paired.target if TARGETS_CONSTANTS in flipped else self._in_target,
            partial(self._is_dropped, flipped),
            self._source.labelled if self._redundant else set(),
        )

    def _is_dropped(self, flipped: frozenset[int], source_pos: int, target_pos: int) -> bool:
        if source_pos not in self._redundant:
            return False
        if self._target.code[target_pos].op != Op.CJUMP:
            return True
        is_alike = (source_pos in self._empty) == (target_pos in self._empty_in_target)
        seems_kept = is_alike and target_pos in self._redundant_in_target
        return seems_kept == (source_pos in flipped)


def _empty(side: Side, decided: Mapping[int, bool], budget: Budget) -> set[int]:
    """Find the branches whose two ways meet again before any event but another such branch."""
    meets_at: dict[int, int] = {}
    unpaired = Unpaired(decided)
    for pos in reversed(side.procedure.positions_of(Op.CJUMP)):
        paths = [side.path(start, unpaired) for start in (pos + 1, side.jumps[pos])]
        budget.spend(sum(map(len, paths)))
        one, other = (meets_at.get(path[-1], path[-1]) for path in paths)
        if one == other:
            meets_at[pos] = one
    return set(meets_at)


def _redundant(side: Side, unpaired: Unpaired, budget: Budget) -> set[int]:
    """Find the branches after which the same events can come first, whichever way they go."""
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
        elif side.code[end].op in EVENTS:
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
