"""Running both programs, for a witness that the Kanga is wrong."""

from itertools import zip_longest
from typing import NamedTuple

from irlive import limits
from irlive.errors import count_of
from irlive.interpreter.demands import Demands
from irlive.interpreter.execution import Execution
from irlive.interpreter.loading import FIRST_PROCEDURE_ADDRESS
from irlive.interpreter.values import Address, Code, Value
from irlive.ir import EXITS, MAIN, Op, Procedure, Unit

# Saving every register around every call takes some 40 steps for one of the source's.
_STEPS_FOR_ONE = 200
_SPARE_STEPS = 100_000
_VERBS = {Op.PRINT: "prints", Op.HSTORE: "stores", Op.CALL: "makes a call with", Op.END: "returns"}


class Runs(NamedTuple):
    witness: str | None = None
    first_difference: str | None = None


class _Event(NamedTuple):
    op: int
    offset: int
    values: tuple[Value, ...]


class _Run:
    def __init__(self, unit: Unit, steps: int, addresses: bool) -> None:
        self.unit = unit
        self.events: list[_Event] = []
        demands = Demands(no_stale_copies=False, frames=True, addresses=addresses)
        self.execution = Execution(unit, steps, demands, self._observe)
        self.output = list(self.execution)

    def _observe(self, procedure: Procedure, pos: int, values: tuple[Value, ...]) -> None:
        if len(self.events) <= limits.STRICT_STEPS:
            op = Op.END if procedure.ops[pos] in EXITS else procedure.ops[pos]
            self.events.append(_Event(op, procedure.offsets[pos], values))

    def tell(self, event: _Event | None) -> str:
        source = self.unit.source
        if event is None:
            return f"{source.path} {'has faulted' if self.execution.fault else 'has ended'}"
        shown = ", ".join(map(_shown, event.values)) or "no arguments"
        return f"{source.path}:{source.line(event.offset)} {_VERBS[event.op]} {shown}"


def compare_runs(source: Unit, kanga: Unit, *, is_proved: bool) -> Runs:
    """The Kanga is held to the rules for addresses if the source keeps them."""
    if MAIN not in source.procedures or MAIN not in kanga.procedures:
        return Runs()
    addresses = True
    right = _Run(source, limits.STRICT_STEPS, addresses)
    if right.execution.fault and not right.execution.reached_limit:
        right = _Run(source, limits.STRICT_STEPS, addresses := False)
    if right.execution.fault:
        return Runs()
    steps = _SPARE_STEPS + _STEPS_FOR_ONE * right.execution.executed
    theirs = _Run(kanga, min(steps, limits.RUN_STEPS), addresses)
    never_stops = theirs.execution.executed == steps and not is_proved
    witness = _witness(right, theirs, never_stops)
    return Runs(witness, _first_difference(right, theirs) if witness or not is_proved else None)


def _witness(right: _Run, theirs: _Run, never_stops: bool) -> str | None:
    fault = theirs.execution.fault
    for number, (wanted, found) in enumerate(zip_longest(right.output, theirs.output), 1):
        if wanted != found and (found or not fault):
            wanted, found = wanted or "nothing more", found or "nothing more"
            where = f"at line {number:,} of the output"
            return f"{where}, the source prints {wanted} and the Kanga {found}"
    if never_stops:
        steps, needed = theirs.execution.executed, count_of(right.execution.executed, "step")
        return f"the source ends after {needed}, and the Kanga has not stopped after {steps:,}"
    if fault and not theirs.execution.reached_limit:
        return (
            f"the source runs cleanly, and the Kanga faults at line {fault.line}: {fault.message}"
        )
    return None


def _first_difference(right: _Run, theirs: _Run) -> str | None:
    for one, other in zip_longest(right.events, theirs.events):
        if one and other and one.op == other.op and all(map(_agree, one.values, other.values)):
            continue
        if other is None and theirs.execution.fault:
            return None  # the fault says it all
        return f"{right.tell(one)}, where {theirs.tell(other)}"
    return None


def _agree(wanted: Value, found: Value) -> bool:
    """Addresses may differ, and so may numbers that look like them."""
    if not isinstance(wanted, int):
        return True
    if not isinstance(found, int):
        return False
    return wanted == found or min(wanted, found) >= FIRST_PROCEDURE_ADDRESS


def _shown(value: Value) -> str:
    if isinstance(value, Address | Code):
        return "an address"
    return f"{value:d}" if isinstance(value, int) else "an unset value"
