"""A run of one program under its course's interpreter, and where two runs part."""

from itertools import zip_longest
from typing import NamedTuple

from irlive import limits
from irlive.interpreter.execution import Execution
from irlive.interpreter.imitations import KangaInterpreter, PigletInterpreter
from irlive.interpreter.values import Address, Code, Located, Value
from irlive.ir import EXITS, MAIN, Op, Procedure, Unit

_VERBS = {Op.PRINT: "prints", Op.HSTORE: "stores", Op.CALL: "makes a call with", Op.END: "returns"}


class Event(NamedTuple):
    op: int
    offset: int
    values: tuple[Value, ...]


class Run:
    def __init__(self, unit: Unit, max_steps: int = limits.STRICT_STEPS) -> None:
        self.unit = unit
        self.events: list[Event] = []
        self.entered = {MAIN}
        interpreter = KangaInterpreter if unit.is_kanga else PigletInterpreter
        self.execution: Execution = interpreter(unit, self._observe, max_steps)
        self.output = list(self.execution)

    def _observe(self, procedure: Procedure, pos: int, values: tuple[Value, ...]) -> None:
        self.entered.add(procedure.name)
        if len(self.events) <= limits.STRICT_STEPS:
            op = Op.END if procedure.ops[pos] in EXITS else procedure.ops[pos]
            self.events.append(Event(op, procedure.offsets[pos], values))

    def out_of_room(self) -> str | None:
        execution = self.execution
        return execution.out_of_room() if isinstance(execution, PigletInterpreter) else None

    def prints_address(self, line: int) -> bool:
        execution = self.execution
        return isinstance(execution, PigletInterpreter) and line in execution.printed_addresses

    def tell(self, event: Event | None) -> str:
        source = self.unit.source
        if event is None:
            return f"{source.path} {'has faulted' if self.execution.fault else 'has ended'}"
        shown = ", ".join(map(_shown, event.values)) or "no arguments"
        return f"{source.path}:{source.line(event.offset)} {_VERBS[event.op]} {shown}"


def first_difference(ours: Run, theirs: Run) -> str | None:
    """The first print, store, call or return at which they differ."""
    for one, other in zip_longest(ours.events, theirs.events):
        if one and other and one.op == other.op and all(map(_agree, one.values, other.values)):
            continue
        if (other is None and theirs.execution.fault) or (one is None and ours.execution.fault):
            return None  # the fault says it all
        return f"{ours.tell(one)}, where {theirs.tell(other)}"
    return None


def _is_address(value: Value) -> bool:
    return isinstance(value, Address | Code | Located)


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
