"""Combines the proofs and the grader's comparison into a verdict."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Final, NamedTuple

from irlive.backend.courses.conformance import conformance, dialect_asked_for
from irlive.backend.courses.languages import KANGA_STEPS
from irlive.backend.courses.quirks import forgotten_write, with_writes_forgotten
from irlive.base.gc_pause import gc_paused
from irlive.base.results import PrintableResult, short_repr, show_as_printed
from irlive.checkers.verify.alignment.conventions import match_procedures
from irlive.checkers.verify.explanation.diagnostics import (
    Diagnostic,
    RankedDiagnostic,
    by_harm,
    diagnostic_at,
    folded_in_file,
    folded_in_procedures,
    target_word,
)
from irlive.checkers.verify.explanation.failures import system_call_warnings
from irlive.checkers.verify.grader import (
    PASSES,
    REFUSES,
    Grading,
    Trace,
    blaming_source,
    breach_in_run,
    call_with_arguments,
    first_difference,
    grade,
    steps_enough,
)
from irlive.checkers.verify.proof.inputs import Translation
from irlive.checkers.verify.proofs import Conventions, Proofs, unused
from irlive.ir.packed import MAIN, PackedProcedure, Unit

PROVED: Final = "proved"
UNPROVED: Final = "unproved"
WRONG: Final = "wrong"
UNUSED: Final = "unused"


@dataclass(frozen=True)
class ProcedureVerdict:
    """What `verify` found for one procedure of the source.

    Attributes:
        name, kanga_name: Its name in the source, and in the target if it has a counterpart there.
        verdict: "proved" or "unproved", or "unused" if the target lacks it and nothing reaches it.
        findings: Why it is not proved.
        warnings: What is right as Kanga, and will be wrong once it is translated to MIPS.
    """

    name: str
    kanga_name: str | None
    verdict: str
    findings: tuple[Diagnostic, ...]
    warnings: tuple[Diagnostic, ...] = ()

    __repr__ = short_repr


@dataclass(frozen=True)
class Verdict(PrintableResult):
    """The result of `verify`.

    Attributes:
        verdict: "proved", "wrong" or "unproved".
        witness: For "wrong", what shows it.
        first_difference: The first print, store, call or return at which the two runs differ.
        procedures: The result for each procedure of the source.
        grader: What the course's grader would say: "passes", "differs", "fails" or "refuses". It
            is None if that cannot be told.
        grader_note: Why it cannot be told, or how the source is to blame.
        findings: The findings of all procedures, with the most harmful first.
    """

    verdict: str
    witness: str | None
    first_difference: str | None
    procedures: tuple[ProcedureVerdict, ...]
    grader: str | None = None
    grader_note: str | None = None
    findings: tuple[Diagnostic, ...] = ()

    _repr_pretty_ = show_as_printed
    __repr__ = short_repr


class VerifyOptions(NamedTuple):
    language: str | None = None
    lenient: bool = False
    fold: bool = True
    dialect: str | None = None  # of the target, if that is known apart from its name
    stops_early: bool = False  # stop the target once it has run far longer than its source


NOT_RUN: Final = "the programs were not run"


class Verification:
    """Verifies one pair of files. Unless `only` is empty, just its procedures are proved."""

    def __init__(
        self,
        source: Unit,
        target: Unit,
        options: VerifyOptions,
        only: Sequence[PackedProcedure] = (),
        *,
        keep_proofs: bool = False,
    ) -> None:
        dialect = options.dialect or dialect_asked_for(target, options.language)
        _require_order(source, target, dialect)
        self._options, self._only = options, only
        self._conformance = conformance(source, target, options.language, dialect)
        self._plain_source = source
        self._forgotten_write = forgotten_write(source) if self._conformance.source_fits else None
        if self._forgotten_write is not None:
            source = with_writes_forgotten(source)
        self._translation = Translation(source, target, match_procedures(source, target))
        self._unused = set() if only else unused(self._translation)
        self._procedures = [
            source.procedures[each.name] for each in only or source.procedures.values()
        ]
        self._keep_proofs = keep_proofs
        self._runs: tuple[Trace, Trace] | None = None

    @cached_property
    def _conventions(self) -> Conventions:
        wanted = [each for each in self._procedures if each.name not in self._unused]
        prove = partial(Proofs, self._translation, wanted, keep_all=self._keep_proofs)
        return Conventions(self._translation, prove)

    @property
    def proofs(self) -> Proofs:
        return self._conventions.own if self._options.lenient else self._conventions.usual

    def outcome(self) -> str:
        if self.grading.witness:
            return WRONG
        return PROVED if self.proofs.hold() and not self.grading.voids_proof else UNPROVED

    @cached_property
    def comparison(self) -> Grading:
        """The grading that follows from the two texts and their runs. It needs no proof."""
        source, target = self._translation.source, self._translation.target
        language, refusals, source_fits, caveat, other_reading = self._conformance
        if refusals:
            place, word = target.where(refusals[0].offset), target_word(target)
            refusal = f"{language} {refusals[0].reason}"
            witness = f"the course refuses {place} of the {word}: {refusal}"
            return Grading(REFUSES, witness, None if source_fits else caveat)
        if other_reading:
            return Grading(None, note=other_reading, voids_proof=True)
        if self._only:
            return Grading(None, note=NOT_RUN)
        if MAIN not in source.procedures or MAIN not in target.procedures:
            return Grading(None, note="there is no MAIN to run")
        source_run = Trace(source)
        steps = steps_enough(source_run) if self._options.stops_early else KANGA_STEPS
        self._runs = source_run, Trace(target, min(steps, KANGA_STEPS))
        return self._with_forgotten_write(grade(*self._runs), self._runs[1])

    def _with_forgotten_write(self, grading: Grading, target_run: Trace) -> Grading:
        """Blame the source if the target prints what it would, were no write forgotten."""
        source, write = self._plain_source, self._forgotten_write
        if write is None or not grading.witness or Trace(source).output != target_run.output:
            return grading
        cause = "the interpreters forget this write within an argument when the call returns"
        return blaming_source(grading, f"{source.path_and_line(write)}: {cause}")

    @cached_property
    def grading(self) -> Grading:
        """The comparison, together with any breach of the convention that the run shows."""
        grading, caveat = self.comparison, self._conformance.source_caveat
        if not self._runs:
            return grading
        may_breach = self._translation.target.is_kanga and not self._options.lenient
        if may_breach and not grading.witness and not self.proofs.hold():
            grading = grading._replace(witness=self._breach(*self._runs))
        if caveat and grading.grader:  # the runs may then differ through no fault of the target's
            return Grading(None, None if self.proofs.hold() else grading.witness, caveat)
        return grading

    def _breach(self, source_run: Trace, target_run: Trace) -> str | None:
        has_fault = source_run.execution.fault or target_run.execution.fault
        if has_fault or source_run.output != target_run.output:
            return None
        if passing := self._conventions.passing:
            place = call_with_arguments(target_run, passing.in_registers + 1)
            breach = place and f"the call at {place} passes its arguments another way"
        else:
            breach = breach_in_run(target_run.unit)
        word = target_word(target_run.unit)
        return breach and f"the output is right, but the {word} breaks the convention: {breach}"

    def verdict(self) -> Verdict:
        with gc_paused():
            conventions, outcome, fold = self._conventions, self.outcome(), self._options.fold
            found = conventions.lenient_found() if self._options.lenient else conventions.found()
            if self.grading.grader == PASSES and outcome == UNPROVED:
                found = [each.as_doubt() for each in found]
            found = by_harm([*self._refused(), *found], self._runs[0].entered if self._runs else ())
            by_procedure = defaultdict(list)
            for each in folded_in_procedures(found) if fold else found:
                by_procedure[each.procedure].append(each.diagnostic)
            is_right = outcome == PROVED or (self.grading.grader == PASSES and outcome == WRONG)
            return Verdict(
                outcome,
                self.grading.witness,
                first_difference(*self._runs) if self._runs and not is_right else None,
                tuple(self._of(each, by_procedure[each.name]) for each in self._procedures),
                self.grading.grader,
                self.grading.note,
                tuple(each.diagnostic for each in (folded_in_file(found) if fold else found)),
            )

    def _of(self, procedure: PackedProcedure, findings: list[Diagnostic]) -> ProcedureVerdict:
        name, match = procedure.name, self._translation.matched.get(procedure.name)
        if not match:
            return ProcedureVerdict(
                name, None, UNUSED if name in self._unused else UNPROVED, tuple(findings)
            )
        if findings or name in self.proofs.failing:
            return ProcedureVerdict(name, match.name, UNPROVED, tuple(findings))
        warnings = system_call_warnings(self._translation, procedure)
        return ProcedureVerdict(name, match.name, PROVED, (), tuple(warnings))

    def _refused(self) -> Iterator[RankedDiagnostic]:
        source, target = self._translation.source, self._translation.target
        names = {each.name for each in self._procedures}
        for offset, reason in self._conformance.refusals:
            name = self._translation.source_name.get(target.procedure_at(offset).name)
            if name is None or name not in names:
                name = self._procedures[0].name
            source_line = source.line(source.procedures[name])
            message = f"{self._conformance.language} {reason}"
            diagnostic = diagnostic_at(target, offset, "not-in-dialect", source_line, message)
            yield RankedDiagnostic(diagnostic, name, kind=reason)


def _require_order(source: Unit, target: Unit, dialect: str) -> None:
    hint = "the source comes first, and then the Kanga or Spiglet that was made of it"
    if source.is_kanga:
        raise source.error_at_start("expected Spiglet or Piglet, but this is Kanga", hint)
    if (source.dialect, target.dialect) == ("spiglet", "piglet") and dialect != "kanga":
        raise target.error_at_start("expected Kanga or Spiglet, but this is Piglet", hint)
