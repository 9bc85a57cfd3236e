"""Trying guesses until the checker accepts one, or a few have failed."""

from collections.abc import Iterator
from contextlib import suppress

from irlive.ir import NONE, Op, Procedure
from irlive.verification.checking.budget import Budget, GaveUp
from irlive.verification.checking.checker import Failure, Proof
from irlive.verification.checking.guesses import Convention, Guesses, Translation
from irlive.verification.checking.instructions import Claim
from irlive.verification.checking.sides import Side, target_side
from irlive.verification.guessing.branches import Branches, all_paired

_SECOND_THOUGHTS = 16


def best_proof(translation: Translation, procedure: Procedure, convention: Convention) -> Proof:
    source = Side(translation, procedure, in_target=False)
    target = target_side(translation, translation.matched[procedure.name], convention)
    search = _Search(source, target)
    with suppress(GaveUp):
        search.run()
    return search.best or search.attempt(Guesses())


class _Search:
    def __init__(self, source: Side, target: Side) -> None:
        self._sides = source, target
        self._budget = Budget(len(source.code) + len(target.code))
        self.best: Proof | None = None

    def run(self) -> None:
        paired = all_paired(*self._sides)
        if len({side.procedure.ops.count(Op.CJUMP) for side in self._sides}) == 1:
            proof = self._with_larger_blocks(paired)
            if not any(map(Failure.is_astray, proof.failures)):
                return
        branches = Branches(*self._sides, paired, self._budget)
        contrary: frozenset[int] = frozenset()
        proof, tried = self._with_larger_blocks(branches.guesses(contrary)), {contrary}
        while proof.failures and proof.is_laid_out and len(tried) <= _SECOND_THOUGHTS:
            changes = (
                contrary ^ {pos} for pos in _branches_behind(proof) if pos in branches.doubtful
            )
            if (change := next((each for each in changes if each not in tried), None)) is None:
                return
            tried.add(change)
            other = self._with_larger_blocks(branches.guesses(change))
            if _shortfall(other) < _shortfall(proof):
                proof, contrary = other, change

    def attempt(self, guesses: Guesses) -> Proof:
        proof = Proof(*self._sides, guesses, self._budget)
        self.best = min(self.best or proof, proof, key=_shortfall)
        return proof

    def _with_larger_blocks(self, guesses: Guesses) -> Proof:
        best = first = self.attempt(guesses)
        for padded in (True, False):
            if best.failures and first.surplus:
                other = self.attempt(guesses._replace(surplus=first.surplus, padded=padded))
                best = min(best, other, key=_shortfall)
        return best


def _shortfall(proof: Proof) -> tuple[int, ...]:
    """Less is better. A wrong guess shows as code that could not be followed."""
    if not proof.failures:
        return ()
    if not proof.is_laid_out:
        return (1,)
    failing = {failure.step for failure in proof.failures}
    steps = (proof.joint.steps[step] for step in proof.constants.reached_from.keys() - failing)
    followed = {there for step in steps for _, there in step.events}
    return 0, any(map(Failure.is_astray, proof.failures)), -len(followed), len(proof.failures)


def _branches_behind(proof: Proof) -> Iterator[int]:
    """The source's CJUMPs on the way to the first failure, the nearest first."""
    joint, step = proof.joint, min(failure.step for failure in proof.failures)
    for following in joint.steps[step].successors:  # a condition may be computed a step before
        yield joint.places[following][0]
    while step:
        if step in joint.source_only:
            yield joint.source_only[step]
        for each in reversed(joint.steps[step].instructions):
            if isinstance(each, Claim) and each.source_pos != NONE:
                yield each.source_pos
        step = proof.constants.reached_from[step]
