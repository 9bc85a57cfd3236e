"""The proof of each procedure, the two runs, and the verdict that follows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Final

from irlive.errors import quote
from irlive.gc_pause import gc_paused
from irlive.ir import MAIN, Procedure, Unit
from irlive.verification.findings import Objection, objections, system_call_warnings
from irlive.verification.pair import Pair, Translation
from irlive.verification.proof import Proof, prove
from irlive.verification.witness import Runs, compare_runs

PROVED: Final = "proved"
UNPROVED: Final = "unproved"
WRONG: Final = "wrong"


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


def verify_units(
    source: Unit,
    kanga: Unit,
    only: Sequence[Procedure] = (),
    inspect: Callable[[Proof], None] | None = None,
) -> Verdict:
    """`only` limits it to some procedures, unless it is empty. `inspect` is shown each proof."""
    _require_dialects(source, kanga)
    with gc_paused():
        translation = Translation(source, kanga)
        procedures = tuple(
            _verify_procedure(translation, procedure, inspect)
            for procedure in only or translation.procedures
        )
        is_proved = all(each.verdict == PROVED for each in procedures)
        # A proof takes it that no address is printed or compared, so the runs have the last word.
        # They cannot tell which procedure is at fault, though.
        runs = Runs() if only and is_proved else compare_runs(source, kanga, is_proved=is_proved)
    return Verdict(WRONG if runs.witness else PROVED if is_proved else UNPROVED, *runs, procedures)


def _verify_procedure(
    translation: Translation, procedure: Procedure, inspect: Callable[[Proof], None] | None
) -> ProcedureVerdict:
    name, match = procedure.name, translation.matched.get(procedure.name)
    found, warnings = [], []
    if match:
        proof = prove(Pair(translation, procedure))
        found = objections(proof)
        warnings = [] if found else system_call_warnings(proof.pair)
        if inspect:
            inspect(proof)
    elif name == MAIN or name in translation.mentioned:
        line, message = (
            translation.source.source.line(procedure.offset),
            f"the Kanga has no procedure for {quote(name)}",
        )
        found = [Objection("missing-procedure", 1, line, None, None, message)]
    return ProcedureVerdict(
        name,
        match.name if match else None,
        UNPROVED if found else PROVED,
        tuple(found),
        tuple(warnings),
    )


def _require_dialects(source: Unit, kanga: Unit) -> None:
    hint = "the source comes first, and then the Kanga that was made of it"
    for unit, is_wrong, message in [
        (source, source.is_kanga, "expected Spiglet or Piglet, but this is Kanga"),
        (kanga, not kanga.is_kanga, f"expected Kanga, but this is {kanga.dialect.title()}"),
    ]:
        if is_wrong:
            raise unit.source.error(next(iter(unit.procedures.values())).offset, message, hint)
