"""Proves all the procedures of a file, under the usual calling convention or under the Kanga's own.

Some allocators keep a convention of their own throughout. Proving their Kanga under that one too
tells the breaches of the usual convention apart from the values that are really lost.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from irlive.base.wording import quote
from irlive.checkers.verify.alignment.conventions import argument_passing, with_what_is_preserved
from irlive.checkers.verify.alignment.search import best_proof
from irlive.checkers.verify.explanation.diagnostics import (
    CALLEES_FAULT,
    CALLERS_VALUE,
    Breach,
    RankedDiagnostic,
    diagnostic_at,
)
from irlive.checkers.verify.explanation.failures import Explainer, header_diagnostics
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.headers import (
    HeaderError,
    find_header_errors,
    reads_beyond_header,
    surplus_arguments,
)
from irlive.checkers.verify.proof.inputs import Convention, Translation
from irlive.ir.packed import MAIN, PackedProcedure
from irlive.ir.quads import Op
from irlive.liveness.graph import reachable


class Proofs:
    """The proofs of some procedures under one convention."""

    def __init__(
        self,
        translation: Translation,
        procedures: Sequence[PackedProcedure],
        convention: Convention,
        keep_all: bool,
    ) -> None:
        """A proof that holds is let go of, to save memory, unless `keep_all` is set."""
        self.convention = convention
        self.kept: dict[str, Proof] = {}
        self.failing: dict[str, list[HeaderError]] = {}
        self.missing = [each for each in procedures if each.name not in translation.matched]
        self._translation = translation
        surplus = surplus_arguments(translation)
        for procedure in procedures:
            if (name := procedure.name) not in translation.matched:
                continue
            header_errors = list(find_header_errors(translation, procedure, convention))
            if name in surplus:
                header_errors += reads_beyond_header(translation, procedure, surplus[name])
            proof = best_proof(translation, procedure, convention)
            if proof.failures or header_errors:
                self.failing[name] = header_errors
            if keep_all or name in self.failing:
                self.kept[name] = proof

    def hold(self) -> bool:
        return not (self.failing or self.missing)

    def failures(self) -> int:
        return sum(len(self.kept[name].failures) + len(more) for name, more in self.failing.items())

    @cached_property
    def found(self) -> list[RankedDiagnostic]:
        found = list(self._missing())
        for name, header_errors in self.failing.items():
            found += header_diagnostics(self.kept[name], header_errors)
            found += Explainer(self.kept[name]).findings()
        return found

    def _missing(self) -> Iterator[RankedDiagnostic]:
        for procedure in self.missing:
            line = self._translation.source.line(procedure)
            message = f"this file has no procedure for {quote(procedure.name)}"
            diagnostic = diagnostic_at(
                self._translation.target, 0, "missing-procedure", line, message
            )
            yield RankedDiagnostic(diagnostic, procedure.name, diagnostic.code)


def unused(translation: Translation) -> set[str]:
    """Return the source's procedures that the target lacks, and that nothing leads to from MAIN."""
    procedures = translation.source.procedures
    if MAIN not in procedures:
        return set()
    mentions = {name: each.procedure_mentions().values() for name, each in procedures.items()}
    return procedures.keys() - reachable([MAIN], mentions) - translation.matched.keys()


class Conventions:
    """The proofs under the usual convention and, if those fail, under the Kanga's own."""

    def __init__(self, translation: Translation, prove: Callable[[Convention], Proofs]) -> None:
        self._translation, self._prove = translation, prove
        self.usual = self._with_own_arguments = prove(Convention())
        self.passing: Convention | None = None  # set if arguments are not passed the usual way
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

    def found(self) -> list[RankedDiagnostic]:
        """Return the diagnostics under the usual convention."""
        found = self._with_own_arguments.found
        if any(each.breach for each in found):
            callers = [each for each in found if each.kind == CALLERS_VALUE]
            # A register that a callee means to restore, and does not, is reported at the callee.
            reported = (CALLERS_VALUE, CALLEES_FAULT) if callers else ()
            losses = [each for each in self.lenient_found() if each.kind not in reported]
            places = set(map(_place, losses))
            unreported = [each for each in found if _place(each) not in places]
            found = [*losses, *callers, *(each for each in unreported if each.breach)]
        return found + self._argument_breach()

    def lenient_found(self) -> list[RankedDiagnostic]:
        """Return the diagnostics under the Kanga's own convention, where none is a mere breach."""
        return [each._replace(breach=None) for each in self.own.found]

    def _argument_breach(self) -> list[RankedDiagnostic]:
        if not self.passing:
            return []
        source, target = self._translation.source, self._translation.target
        matched = self._translation.matched
        name = next(name for name in matched if Op.PASSARG in matched[name].ops)
        procedure = matched[name]
        offset = procedure.offsets[procedure.ops.index(Op.PASSARG)]
        way = "every argument goes by PASSARG"
        if self.passing.in_registers:
            way = f"the fifth argument goes by PASSARG {self.passing.first_passarg}"
        message = f"{way}, but the convention has four in a0-a3 and the fifth in PASSARG 1"
        source_line = source.line(source.procedures[name])
        diagnostic = diagnostic_at(target, offset, "argument-passing", source_line, message)
        return [RankedDiagnostic(diagnostic, name, diagnostic.code, Breach.ARGUMENTS)]


def _place(found: RankedDiagnostic) -> tuple[int, int, str | None]:
    return found.diagnostic.line, found.diagnostic.column, found.diagnostic.location
