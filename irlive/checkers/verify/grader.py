"""Tells what a course's grader would say. It runs both programs and compares what they print."""

from itertools import zip_longest
from typing import Final, NamedTuple

from irlive.backend.courses.languages import KANGA_STEPS
from irlive.backend.interpreter.emulation import KangaEmulator, PigletEmulator
from irlive.backend.interpreter.execution import Execution
from irlive.backend.interpreter.loading import run_options
from irlive.backend.interpreter.values import Address, AddressDependent, ProcedureAddress, Value
from irlive.base.errors import IRError
from irlive.base.wording import count_of
from irlive.checkers.verify.explanation.diagnostics import target_word
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import EXITS, Op
from irlive.ir.reading.lowering import plain_spiglet

_VERBS = {Op.PRINT: "prints", Op.HSTORE: "stores", Op.CALL: "makes a call with", Op.END: "returns"}

PASSES: Final = "passes"
DIFFERS: Final = "differs"
FAILS: Final = "fails"
REFUSES: Final = "refuses"

# Saving every register around every call takes some 40 steps for one of the source's.
_STEPS_FOR_ONE = 200
_SPARE_STEPS = 100_000
_TOO_MUCH = "which is too much for the course's interpreter"


class Event(NamedTuple):
    op: int
    offset: int
    values: tuple[Value, ...]


class Trace:
    """One finished run, with its output and its prints, stores, calls and returns."""

    def __init__(self, unit: Unit, max_steps: int = KANGA_STEPS) -> None:
        self.unit = unit
        self.events: list[Event] = []
        self.entered = {MAIN}
        interpreter = KangaEmulator if unit.is_kanga else PigletEmulator
        self.execution: Execution = interpreter(unit, self._observe, max_steps)
        self.output = list(self.execution)

    def _observe(self, procedure: PackedProcedure, pos: int, values: tuple[Value, ...]) -> None:
        self.entered.add(procedure.name)
        if len(self.events) <= KANGA_STEPS:
            op = Op.END if procedure.ops[pos] in EXITS else procedure.ops[pos]
            self.events.append(Event(op, procedure.offsets[pos], values))

    def out_of_room(self) -> str | None:
        execution = self.execution
        return execution.out_of_room() if isinstance(execution, PigletEmulator) else None

    def prints_address(self, line: int) -> bool:
        execution = self.execution
        return isinstance(execution, PigletEmulator) and line in execution.printed_addresses

    def tell(self, event: Event | None) -> str:
        source = self.unit.source
        if event is None:
            return f"{source.path} {'has faulted' if self.execution.fault else 'has ended'}"
        shown = ", ".join(map(_shown, event.values)) or "no arguments"
        return f"{self.unit.path_and_line(event.offset)} {_VERBS[event.op]} {shown}"


def first_difference(source: Trace, target: Trace) -> str | None:
    """Describe the first print, store, call or return at which two runs differ."""
    for one, other in zip_longest(source.events, target.events):
        if one and other and one.op == other.op and all(map(_agree, one.values, other.values)):
            continue
        if (other is None and target.execution.fault) or (one is None and source.execution.fault):
            return None  # the fault says it all
        return f"{source.tell(one)}, where {target.tell(other)}"
    return None


def _is_address(value: Value) -> bool:
    return isinstance(value, Address | ProcedureAddress | AddressDependent)


def _agree(wanted: Value, found: Value) -> bool:
    if not isinstance(wanted, int):
        return True
    if _is_address(wanted) or _is_address(found):
        return _is_address(wanted) and _is_address(found)
    return wanted == found


def _shown(value: Value) -> str:
    if _is_address(value):
        return "an address"
    return f"{value:d}" if isinstance(value, int) else "an unset value"


class Grading(NamedTuple):
    grader: str | None
    witness: str | None = None  # shows that the target is wrong
    note: str | None = None  # why the grader's result cannot be told, or the source is to blame
    voids_proof: bool = False  # the grader's source does not mean what the proof assumes
    blames_source: bool = False


def grade(source: Trace, target: Trace) -> Grading:
    """Compare two runs. The target is wrong only where the source's own run can be relied on."""
    trouble, target_fault = _source_trouble(source), target.execution.fault
    lines = enumerate(zip_longest(source.output, target.output))
    differing = next((index for index, (one, other) in lines if one != other), None)
    if differing is not None and (grading := _grade_output(source, target, differing)):
        return grading
    # If both fault, the target is to blame only if it does so before the source.
    if target_fault and (not source.execution.fault or len(target.output) < len(source.output)):
        return _grade_fault(source, target, target_fault)
    if trouble:
        return Grading(None, note=trouble)
    if excess := target.out_of_room():
        return Grading(FAILS, f"the {target_word(target.unit)} {excess}, {_TOO_MUCH}")
    return Grading(PASSES)


def _grade_output(source: Trace, target: Trace, index: int) -> Grading | None:
    """Judge the first line that differs, unless it is only missing because its run faulted."""
    wanted, found = (next(iter(run.output[index:]), None) for run in (source, target))
    if found and source.prints_address(index):
        note = f"line {index + 1:,} of the source's output depends on an address's value"
        return Grading(None, note=note, voids_proof=True)
    if (source.execution.fault and not wanted) or (target.execution.fault and not found):
        return None
    witness = (
        f"at line {index + 1:,} of the output, the source prints {wanted or 'nothing more'} "
        f"and the {target_word(target.unit)} {found or 'nothing more'}"
    )
    is_excused = target.execution.reached_limit and _source_trouble(source)
    grader = FAILS if target.execution.fault and not is_excused else DIFFERS
    return _with_source_cause(Grading(grader, witness), source, target, index)


def _grade_fault(source: Trace, target: Trace, fault: IRError) -> Grading:
    name = f"the {target_word(target.unit)}"
    if target.execution.reached_limit:
        steps = target.execution.executed
        if not source.execution.fault and steps >= steps_enough(source):
            ends = f"the source ends after {count_of(source.execution.executed, 'step')}"
            return Grading(FAILS, f"{ends}, and {name} has not stopped after {steps:,}")
        if trouble := _source_trouble(source):
            return Grading(None, note=trouble)
    place = _place(target.unit, fault)
    witness = f"{name} faults at {place}, where the source goes on: {_fault_text(fault)}"
    return _with_source_cause(Grading(FAILS, witness), source, target, len(target.output))


def steps_enough(source: Trace) -> int:
    """Return more steps than any translation of this run needs, if it stops at all."""
    return _SPARE_STEPS + _STEPS_FOR_ONE * source.execution.executed


def _source_trouble(source: Trace) -> str | None:
    if fault := source.execution.fault:
        return f"the source itself fails at {_place(source.unit, fault)}: {fault.message}"
    if excess := source.out_of_room():
        return f"the source {excess}, {_TOO_MUCH}"
    return None


def _with_source_cause(grading: Grading, source: Trace, target: Trace, lines: int) -> Grading:
    """Add what a strict run of the source objects to, within its first `lines` lines."""
    if not target.unit.is_kanga:
        return grading
    options = run_options(lenient=False, strict=True)
    strict = Execution(plain_spiglet(source.unit), KANGA_STEPS, options)
    for number, _ in enumerate(strict):
        if number == lines:
            break
    for problem in filter(None, [*strict.warnings, strict.fault]):
        place = source.unit.path_and_line(source.unit.source.offset_of(problem))
        return blaming_source(grading, f"{place}: {problem.message}")
    return grading


def blaming_source(grading: Grading, cause: str) -> Grading:
    note = f"the source itself has a fault that makes any plain translation fail: {cause}"
    return grading._replace(note=note, blames_source=True)


def breach_in_run(kanga: Unit) -> str | None:
    """Say where a run that prints the right lines breaks the calling convention."""
    execution = KangaEmulator(kanga, None, convention=True)
    for _ in execution:
        pass
    if (fault := execution.fault) and not execution.reached_limit:
        return f"at {_place(kanga, fault)}, {_fault_text(fault)}"
    return None


def call_with_arguments(run: Trace, least: int) -> str | None:
    """Name the place of the run's first call that has at least this many arguments."""
    calls = (each for each in run.events if each.op == Op.CALL and len(each.values) >= least)
    return next((run.unit.where(call.offset) for call in calls), None)


def _place(unit: Unit, fault: IRError) -> str:
    return unit.where(unit.source.offset_of(fault))


def _fault_text(fault: IRError) -> str:
    """Give a fault's message. Of its hints, keep only the one that says why a value is unset."""
    if fault.hint and fault.message.endswith(" is unset"):
        return f"{fault.message} ({fault.hint.split('; ')[-1]})"
    return fault.message
