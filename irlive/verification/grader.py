"""What a course's grader would say: it runs both programs, and compares what they print."""

from itertools import zip_longest
from typing import Final, NamedTuple

from irlive import limits
from irlive.errors import IRError, count_of
from irlive.interpreter.demands import demands_for
from irlive.interpreter.execution import Execution
from irlive.interpreter.imitations import KangaInterpreter
from irlive.ir import Op, Unit
from irlive.syntax.plain import plain_spiglet
from irlive.verification.explaining.naming import target_word
from irlive.verification.runs import Run

PASSES: Final = "passes"
DIFFERS: Final = "differs"
FAILS: Final = "fails"
REFUSES: Final = "refuses"

# Saving every register around every call takes some 40 steps for one of the source's.
_STEPS_FOR_ONE = 200
_SPARE_STEPS = 100_000


class Grading(NamedTuple):
    grader: str | None
    witness: str | None = None  # that the target is wrong
    note: str | None = None  # why the grader's result cannot be told, or the source is to blame
    prints_address: bool = False
    blames_source: bool = False


def grade(ours: Run, theirs: Run) -> Grading:
    word = f"the {target_word(theirs.unit)}"
    fault, our_fault = theirs.execution.fault, ours.execution.fault
    lines = enumerate(zip_longest(ours.output, theirs.output))
    same = next((index for index, (one, other) in lines if one != other), None)
    doubt = _doubt(ours)
    if same is not None:
        wanted, found = (next(iter(run.output[same:]), None) for run in (ours, theirs))
        if ours.prints_address(same) and found:
            note = f"line {same + 1:,} of the source's output depends on an address's value"
            return Grading(None, note=note, prints_address=True)
        if (wanted or not our_fault) and (found or not fault):
            witness = (
                f"at line {same + 1:,} of the output, the source prints "
                f"{wanted or 'nothing more'} and {word} {found or 'nothing more'}"
            )
            grader = FAILS if fault and not (doubt and theirs.execution.reached_limit) else DIFFERS
            return _blamed(Grading(grader, witness), ours, theirs, same)
    if our_fault and (same is None or not fault or len(theirs.output) > len(ours.output)):
        return Grading(None, note=doubt)
    if fault and theirs.execution.reached_limit:
        steps, needed = theirs.execution.executed, ours.execution.executed
        if not our_fault and steps >= steps_enough(ours):
            ends = f"the source ends after {count_of(needed, 'step')}"
            return Grading(FAILS, f"{ends}, and {word} has not stopped after {steps:,}")
        if doubt:
            return Grading(None, note=doubt)
    if fault:
        witness = f"{word} faults at line {fault.line}, where the source goes on: {_told(fault)}"
        return _blamed(Grading(FAILS, witness), ours, theirs, len(theirs.output))
    if not doubt and (excess := theirs.out_of_room()):
        return Grading(FAILS, f"{word} {excess}, which is too much for the course's interpreter")
    return Grading(None, note=doubt) if doubt else Grading(PASSES)


def steps_enough(source: Run) -> int:
    """For any translation that stops at all."""
    return _SPARE_STEPS + _STEPS_FOR_ONE * source.execution.executed


def _doubt(source: Run) -> str | None:
    if fault := source.execution.fault:
        return f"the source itself fails at line {fault.line}: {fault.message}"
    if excess := source.out_of_room():
        return f"the source {excess}, which is too much for the course's interpreter"
    return None


def _blamed(grading: Grading, ours: Run, theirs: Run, lines: int) -> Grading:
    """With what a strict run of the source objects to, no later than the two runs part."""
    if not theirs.unit.is_kanga:
        return grading
    demands = demands_for(lenient=False, strict=True)
    strict = Execution(plain_spiglet(ours.unit), limits.STRICT_STEPS, demands)
    for number, _ in enumerate(strict):
        if number == lines:
            break
    for problem in filter(None, [*strict.warnings, strict.fault]):
        cause = f"{problem.path}:{problem.line}: {problem.message}"
        note = f"the source has a cause of its own, for which any plain translation fails: {cause}"
        return grading._replace(note=note, blames_source=True)
    return grading


def breach_in_run(kanga: Unit) -> str | None:
    """Where a run that prints the right lines breaks the calling convention."""
    execution = KangaInterpreter(kanga, None, convention=True)
    for _ in execution:
        pass
    if (fault := execution.fault) and not execution.reached_limit:
        return f"at line {fault.line}, {_told(fault)}"
    return None


def call_with_arguments(run: Run, least: int) -> int | None:
    """The line of the run's first call that has so many."""
    calls = (each for each in run.events if each.op == Op.CALL and len(each.values) >= least)
    return next((run.unit.source.line(call.offset) for call in calls), None)


def _told(fault: IRError) -> str:
    """Of the hints, only the one that says why a value is unset."""
    if fault.hint and fault.message.endswith(" is unset"):
        return f"{fault.message} ({fault.hint.split('; ')[-1]})"
    return fault.message
