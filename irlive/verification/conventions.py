"""Kanga that keeps a convention of its own: telling its breaches from the values that it loses."""

from collections.abc import Callable
from functools import cached_property

from irlive.ir import Op
from irlive.verification.checking.guesses import Convention, Translation
from irlive.verification.explaining.objection import (
    CALLEES_FAULT,
    CALLERS_VALUE,
    Breach,
    Found,
    Objection,
)
from irlive.verification.guessing.conventions import argument_passing, with_what_is_preserved
from irlive.verification.proofs import Proofs


class Conventions:
    """The proofs under the usual convention and, if those fail, under the Kanga's own."""

    def __init__(self, translation: Translation, prove: Callable[[Convention], Proofs]) -> None:
        self._translation, self._prove = translation, prove
        self.usual = self._with_own_arguments = prove(Convention())
        self.passing: Convention | None = None  # how arguments go, if not as usual
        if self.usual.hold() or not translation.target.is_kanga:
            return
        if (passing := argument_passing(translation)) != Convention():
            proofs = prove(passing)
            if proofs.failures() < self.usual.failures():
                self._with_own_arguments, self.passing = proofs, passing

    @cached_property
    def own(self) -> Proofs:
        proofs = self._with_own_arguments
        if proofs.hold() or not self._translation.target.is_kanga:
            return proofs
        return self._prove(with_what_is_preserved(self._translation, proofs.convention))

    def found(self) -> list[Found]:
        """Against the usual convention."""
        found = self._with_own_arguments.found
        if any(each.breach for each in found):
            callers = [each for each in found if each.kind == CALLERS_VALUE]
            # A register that a callee means to restore, and does not, is reported at the callee.
            reported = (CALLERS_VALUE, CALLEES_FAULT) if callers else ()
            losses = [each for each in self.lenient_found() if each.kind not in reported]
            places = {(each.objection.line, each.objection.location) for each in losses}
            breaches = [
                each
                for each in found
                if each.breach and (each.objection.line, each.objection.location) not in places
            ]
            found = [*losses, *callers, *breaches]
        return found + self._argument_breach()

    def lenient_found(self) -> list[Found]:
        """Whatever is lost under the Kanga's own convention is more than a breach."""
        return [each._replace(breach=None) for each in self.own.found]

    def _argument_breach(self) -> list[Found]:
        if not self.passing:
            return []
        source, target = self._translation.source, self._translation.target
        name, procedure = next(
            (name, each)
            for name, each in self._translation.matched.items()
            if Op.PASSARG in each.ops
        )
        line = target.source.line(procedure.offsets[procedure.ops.index(Op.PASSARG)])
        way = "every argument goes by PASSARG"
        if self.passing.in_registers:
            way = f"the fifth argument goes by PASSARG {self.passing.first_passarg}"
        message = f"{way}, but the convention has four in a0-a3 and the fifth in PASSARG 1"
        source_line = source.source.line(source.procedures[name].offset)
        objection = Objection("argument-passing", line, source_line, None, None, message)
        return [Found(objection, name, objection.code, Breach.ARGUMENTS)]
