"""The proofs, the grader's comparison, and the verdict that follows from the two."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Final, NamedTuple

from irlive import limits
from irlive.gc_pause import gc_paused
from irlive.ir import MAIN, Procedure, Unit
from irlive.verification.admission import admission
from irlive.verification.checking.guesses import Translation
from irlive.verification.conventions import Conventions
from irlive.verification.explaining.findings import system_call_warnings
from irlive.verification.explaining.naming import target_word
from irlive.verification.explaining.objection import Found, Objection
from irlive.verification.explaining.ranking import by_harm, folded_in_file, folded_in_procedures
from irlive.verification.grader import (
    PASSES,
    REFUSES,
    Grading,
    breach_in_run,
    call_with_arguments,
    grade,
    steps_enough,
)
from irlive.verification.guessing.procedures import match_procedures
from irlive.verification.proofs import Proofs, unused
from irlive.verification.runs import Run, first_difference

PROVED: Final = "proved"
UNPROVED: Final = "unproved"
WRONG: Final = "wrong"
UNUSED: Final = "unused"  # of a procedure: the target lacks it, and nothing reaches it


@dataclass(frozen=True)
class ProcedureVerdict:
    name: str
    kanga_name: str | None
    verdict: str
    findings: tuple[Objection, ...]
    warnings: tuple[Objection, ...] = ()  # right as Kanga, but not once it is MIPS


@dataclass(frozen=True)
class Verdict:
    verdict: str
    witness: str | None
    first_difference: str | None
    procedures: tuple[ProcedureVerdict, ...]
    grader: str | None = None
    grader_note: str | None = None  # why that cannot be told, or how the source is to blame
    findings: tuple[Objection, ...] = ()  # of all procedures, in order of harm


class Manner(NamedTuple):
    language: str | None = None
    lenient: bool = False
    fold: bool = True
    is_hasty: bool = False  # a target that runs far longer than its source is taken not to stop


NOT_RUN: Final = "the programs were not run"


class Verification:
    """`only` limits it to some procedures, unless it is empty."""

    def __init__(
        self,
        source: Unit,
        target: Unit,
        manner: Manner,
        only: Sequence[Procedure] = (),
        *,
        keep_proofs: bool = False,
    ) -> None:
        _require_dialects(source, target)
        self._manner, self._only = manner, only
        self._translation = Translation(source, target, match_procedures(source, target))
        self._unused = set() if only else unused(self._translation)
        self._procedures = only or list(source.procedures.values())
        self._keep_proofs = keep_proofs
        self._admission = admission(source, target, manner.language)
        self._runs: tuple[Run, Run] | None = None

    @cached_property
    def _conventions(self) -> Conventions:
        wanted = [each for each in self._procedures if each.name not in self._unused]
        prove = partial(Proofs, self._translation, wanted, keep_all=self._keep_proofs)
        return Conventions(self._translation, prove)

    @property
    def proofs(self) -> Proofs:
        return self._conventions.own if self._manner.lenient else self._conventions.usual

    def outcome(self) -> str:
        if self.grading.witness:
            return WRONG
        return PROVED if self.proofs.hold() and not self.grading.prints_address else UNPROVED

    @cached_property
    def comparison(self) -> Grading:
        """Of the two texts and their runs, which needs no proof."""
        source, target = self._translation.source, self._translation.target
        language, refusals, source_fits, doubt = self._admission
        if refusals:
            line, word = target.source.line(refusals[0].offset), target_word(target)
            refusal = f"{language} {refusals[0].words}"
            witness = f"the course refuses line {line} of the {word}: {refusal}"
            return Grading(REFUSES, witness, None if source_fits else doubt)
        if self._only:
            return Grading(None, note=NOT_RUN)
        if MAIN not in source.procedures or MAIN not in target.procedures:
            return Grading(None, note="there is no MAIN to run")
        ours = Run(source)
        steps = steps_enough(ours) if self._manner.is_hasty else limits.STRICT_STEPS
        self._runs = ours, Run(target, min(steps, limits.STRICT_STEPS))
        return grade(*self._runs)

    @cached_property
    def grading(self) -> Grading:
        grading, doubt = self.comparison, self._admission.source_doubt
        if not self._runs:
            return grading
        may_breach = self._translation.target.is_kanga and not self._manner.lenient
        if may_breach and not grading.witness and not self.proofs.hold():
            grading = grading._replace(witness=self._breach(*self._runs))
        if doubt and grading.grader:  # the runs may then differ through no fault of the target's
            return Grading(None, None if self.proofs.hold() else grading.witness, doubt)
        return grading

    def _breach(self, ours: Run, theirs: Run) -> str | None:
        if ours.execution.fault or theirs.execution.fault or ours.output != theirs.output:
            return None
        if passing := self._conventions.passing:
            line = call_with_arguments(theirs, passing.in_registers + 1)
            breach = f"the call at line {line} passes its arguments another way" if line else None
        else:
            breach = breach_in_run(theirs.unit)
        return breach and f"the output is right, but the Kanga breaks the convention: {breach}"

    def verdict(self) -> Verdict:
        with gc_paused():
            conventions, outcome, fold = self._conventions, self.outcome(), self._manner.fold
            found = conventions.lenient_found() if self._manner.lenient else conventions.found()
            found = by_harm([*self._refused(), *found], self._runs[0].entered if self._runs else ())
            by_procedure = defaultdict(list)
            for each in folded_in_procedures(found) if fold else found:
                by_procedure[each.procedure].append(each.objection)
            is_right = outcome == PROVED or (self.grading.grader == PASSES and outcome == WRONG)
            return Verdict(
                outcome,
                self.grading.witness,
                first_difference(*self._runs) if self._runs and not is_right else None,
                tuple(self._of(each, by_procedure[each.name]) for each in self._procedures),
                self.grading.grader,
                self.grading.note,
                tuple(each.objection for each in (folded_in_file(found) if fold else found)),
            )

    def _of(self, procedure: Procedure, findings: list[Objection]) -> ProcedureVerdict:
        name, match = procedure.name, self._translation.matched.get(procedure.name)
        if not match:
            return ProcedureVerdict(
                name, None, UNUSED if name in self._unused else UNPROVED, tuple(findings)
            )
        if findings or name in self.proofs.failing:
            return ProcedureVerdict(name, match.name, UNPROVED, tuple(findings))
        warnings = system_call_warnings(self._translation, procedure)
        return ProcedureVerdict(name, match.name, PROVED, (), tuple(warnings))

    def _refused(self) -> Iterator[Found]:
        source, target = self._translation.source, self._translation.target
        procedures = list(target.procedures.values())
        names = {each.name for each in self._procedures}
        for offset, words in self._admission.refusals:
            index = bisect_right(procedures, offset, key=lambda each: each.offset) - 1
            name = self._translation.source_name.get(procedures[max(0, index)].name)
            if name is None or name not in names:
                name = self._procedures[0].name
            lines = target.source.line(offset), source.source.line(source.procedures[name].offset)
            message = f"{self._admission.language} {words}"
            yield Found(Objection("not-in-dialect", *lines, None, None, message), name, words)


def _require_dialects(source: Unit, target: Unit) -> None:
    hint = "the source comes first, and then the Kanga or Spiglet that was made of it"
    if source.is_kanga:
        unit, message = source, "expected Spiglet or Piglet, but this is Kanga"
    elif (source.dialect, target.dialect) == ("spiglet", "piglet"):
        unit, message = target, "expected Kanga or Spiglet, but this is Piglet"
    else:
        return
    raise unit.source.error(next(iter(unit.procedures.values())).offset, message, hint)
