"""Tries alignments until the checker accepts one, or a few have failed."""

from collections.abc import Iterator
from contextlib import suppress

from irlive.checkers.verify.alignment.branches import TARGETS_CONSTANTS, Branches, all_paired
from irlive.checkers.verify.proof.checker import Problem, Proof, ProofFailure
from irlive.checkers.verify.proof.inputs import Alignment, Budget, Convention, GaveUp, Translation
from irlive.checkers.verify.proof.instructions import Obligation
from irlive.checkers.verify.proof.sides import Side, target_side
from irlive.ir.packed import PackedProcedure
from irlive.ir.quads import NONE, Op

_MOST_RETRIES = 16


def best_proof(
    translation: Translation, procedure: PackedProcedure, convention: Convention
) -> Proof:
    source = Side(translation, procedure, in_target=False)
    target = target_side(translation, translation.matched[procedure.name], convention)
    return best_proof_of(source, target)


def best_proof_of(source: Side, target: Side) -> Proof:
    """Return a proof that holds, or else the attempt that got furthest."""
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
