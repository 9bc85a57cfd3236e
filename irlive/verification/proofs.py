"""The proofs of a file's procedures under one convention, and what they find."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from irlive.errors import quote
from irlive.ir import MAIN, Procedure
from irlive.verification.checking.checker import Proof
from irlive.verification.checking.guesses import Convention, Translation
from irlive.verification.checking.headers import (
    Misfit,
    header_misfits,
    reads_beyond_header,
    surplus_arguments,
)
from irlive.verification.explaining.findings import Explainer, about_the_header
from irlive.verification.explaining.objection import Found, Objection
from irlive.verification.guessing.search import best_proof


class Proofs:
    def __init__(
        self,
        translation: Translation,
        procedures: Sequence[Procedure],
        convention: Convention,
        keep_all: bool,
    ) -> None:
        """Unless told to `keep_all`, it lets go of a proof that holds."""
        self.convention = convention
        self.kept: dict[str, Proof] = {}
        self.failing: dict[str, list[Misfit]] = {}
        self.missing = [each for each in procedures if each.name not in translation.matched]
        self._translation = translation
        surplus = surplus_arguments(translation)
        for procedure in procedures:
            if (name := procedure.name) not in translation.matched:
                continue
            misfits = list(header_misfits(translation, procedure, convention))
            if name in surplus:
                misfits += reads_beyond_header(translation, procedure, surplus[name])
            proof = best_proof(translation, procedure, convention)
            if proof.failures or misfits:
                self.failing[name] = misfits
            if keep_all or name in self.failing:
                self.kept[name] = proof

    def hold(self) -> bool:
        return not (self.failing or self.missing)

    def failures(self) -> int:
        return sum(len(self.kept[name].failures) + len(more) for name, more in self.failing.items())

    @cached_property
    def found(self) -> list[Found]:
        found = list(self._missing())
        for name, misfits in self.failing.items():
            found += about_the_header(self.kept[name], misfits)
            found += Explainer(self.kept[name]).findings()
        return found

    def _missing(self) -> Iterator[Found]:
        for procedure in self.missing:
            line = self._translation.source.source.line(procedure.offset)
            message = f"this file has no procedure for {quote(procedure.name)}"
            objection = Objection("missing-procedure", 1, line, None, None, message)
            yield Found(objection, procedure.name, objection.code)


def unused(translation: Translation) -> set[str]:
    """The source's procedures that the target lacks, and that nothing leads to from MAIN."""
    procedures = translation.source.procedures
    if MAIN not in procedures:
        return set()
    reached, pending = {MAIN}, [MAIN]
    for name in pending:
        mentioned = procedures.keys() & procedures[name].procedure_mentions().values()
        pending += mentioned - reached
        reached |= mentioned
    return procedures.keys() - reached - translation.matched.keys()
