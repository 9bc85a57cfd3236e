"""Emulates the courses' own interpreters, which often carry on where `run --strict` stops.

`verify` runs both programs under these to tell what a grader would see.
"""

from collections import defaultdict

from irlive.backend.courses.languages import (
    KANGA_STEPS,
    PIGLET_ARGUMENTS,
    PIGLET_HEAP_BYTES,
    PIGLET_JUMPS,
    PIGLET_JUMPS_A_CALL,
    PIGLET_TEMPS,
)
from irlive.backend.courses.quirks import CodePosition, arriving_arguments, moved_offset
from irlive.backend.interpreter.calls import Caller, CallStack, Environment
from irlive.backend.interpreter.execution import Execution, Observer
from irlive.backend.interpreter.loading import LoadedStatement, RunOptions
from irlive.backend.interpreter.values import (
    ANY_ADDRESS,
    Address,
    AddressDependent,
    CheckedHeap,
    Fault,
    Heap,
    ProcedureAddress,
    ReachedError,
    Value,
)
from irlive.base.source import Source
from irlive.ir.machine import compute, wrap
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.quads import NONE, Op

_FROM_ADDRESS = (AddressDependent, ProcedureAddress)


class KangaEmulator(Execution):
    """Runs Kanga as kgi.jar and miniRA's interpreter do.

    With `convention` it also checks the calling convention, which they do not.
    """

    def __init__(
        self,
        unit: Unit,
        observe: Observer | None,
        max_steps: int = KANGA_STEPS,
        *,
        convention: bool = False,
    ) -> None:
        options = RunOptions(
            check_convention=convention,
            check_stale_copies=False,
            check_frames=True,
            check_addresses=True,
            course_limits=True,
            follow_quirks=True,
        )
        super().__init__(unit, max_steps, options, observe)

    def _printed(self, variable: int, literal: int) -> str:
        value = literal if variable == NONE else self._used(variable)
        return "an address" if isinstance(value, ANY_ADDRESS) else f"{value:d}"

    def _on_address(self, op: int, first: int, second: int, offset: int) -> int:
        assert isinstance(self._heap, CheckedHeap)
        base, number = (second, first) if isinstance(second, Address) else (first, second)
        if not isinstance(base, Address) or isinstance(number, ANY_ADDRESS):
            raise self._heap.no_number(op)
        if op == Op.DIV and number == 0:
            raise Fault("division by zero")
        return self._heap.at(base.block, moved_offset(op, base - base.block.start, number))


class PigletEmulator(Execution):
    """Runs Spiglet or Piglet as pgi.jar and miniIR's interpreter do.

    Where they would run out of room this one carries on, and `out_of_room` says so afterward.
    """

    def __init__(self, unit: Unit, observe: Observer | None, max_steps: int = KANGA_STEPS) -> None:
        options = RunOptions(check_addresses=True, follow_quirks=True)
        super().__init__(unit, max_steps, options, observe)
        self._heap = self._bytes = _ByteHeap(unit.source)
        self._stack = self._calls = _SharedTemps(self._options)
        self._lines = 0
        self.printed_addresses: set[int] = set()  # lines of the output, from 0
        self._first_large_temp: int | None = None  # the offset of the statement that used it
        if any(each.first_unused_temp() > PIGLET_TEMPS for each in unit.procedures.values()):
            self._visit = self._note_large_temps

    def _note_large_temps(self, procedure: PackedProcedure, pos: int, _: Environment) -> None:
        quad = procedure[pos]
        large = (
            temp for temp in (quad.dest, quad.left, quad.right, *quad.args) if temp >= PIGLET_TEMPS
        )
        if self._first_large_temp is None and not all(map(procedure.is_new_temp, large)):
            self._first_large_temp = procedure.offsets[pos]

    def out_of_room(self) -> str | None:
        if self._first_large_temp is not None:
            place = self._unit.where(self._first_large_temp)
            return f"uses a temp from {PIGLET_TEMPS:,} up at {place}"
        if self._bytes.highest >= PIGLET_HEAP_BYTES:
            return f"uses more than {PIGLET_HEAP_BYTES:,} bytes of heap"
        if self._calls.most_arguments > PIGLET_ARGUMENTS:
            return f"passes more than {PIGLET_ARGUMENTS} arguments"
        if self._calls.deepest() > PIGLET_JUMPS:
            return "jumps too often for Java's usual stack"
        return None

    def _number(self, variable: int, literal: int, action: str) -> int:
        return _as_number(literal if variable == NONE else self._used(variable))

    def _condition(self, variable: int) -> int:
        """A CJUMP on an unset temp falls through."""
        is_set = isinstance(self._stack.variables.get(variable), int)
        return self._number(variable, 0, "") if is_set else 1

    def _printed(self, variable: int, literal: int) -> str:
        if isinstance(self._stack.variables.get(variable, literal), _FROM_ADDRESS):
            self.printed_addresses.add(self._lines)
        self._lines += 1
        return f"{self._number(variable, literal, ''):d}"

    def _compute(self, op: int, first: int, second: int, offset: int) -> int:
        left, right = _as_number(first), _as_number(second)
        if op == Op.DIV and right == 0:
            raise ReachedError
        result = compute(op, left, right)
        if isinstance(first, _FROM_ADDRESS) or isinstance(second, _FROM_ADDRESS):
            return AddressDependent(result)
        return result

    def _call(self, statement: LoadedStatement) -> CodePosition:
        """A call of a procedure that does not exist gives an unset result, if any other exists."""
        target, procedures = self._call_target(statement), self._unit.procedures
        is_unknown = isinstance(target, ProcedureAddress) and self.name_at(target) not in procedures
        if is_unknown and len(procedures) > 1:
            self._stack.variables[statement.dest] = None
            return self._procedure, self._pos + 1
        return super()._call(statement)


def _as_number(value: int) -> int:
    """To the Piglet interpreters, a procedure's address is 0 wherever a number is needed."""
    return 0 if isinstance(value, ProcedureAddress) else value


class _ByteHeap(Heap):
    """The Piglet interpreters' heap. Each byte holds a whole value, and blocks have no bounds."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.words = defaultdict(lambda: None)
        self.highest = 0
        self._next = 1

    def allocate(self, size: int, offset: int) -> int:
        start, self._next = self._next, wrap(self._next + size)
        return AddressDependent(start)

    def index(self, base: int, displacement: int, variable: int) -> int:
        location = wrap(_as_number(base) + displacement)
        if location < 0:
            raise self._no_address(f"address {location} is outside the heap", base, variable)
        self.highest = max(self.highest, location)
        return location


class _SharedTemps(CallStack):
    """The Piglet interpreters' stack.

    A callee starts with its caller's temps, which are put back when it returns. Each jump that is
    taken stays on Java's stack until its procedure returns.
    """

    def __init__(self, options: RunOptions) -> None:
        super().__init__(options)
        self.frame = {}
        self.most_arguments = 0
        self._written: dict[PackedProcedure, set[int]] = {}
        self._earlier: list[tuple[dict[int, Value], int]] = []
        self._deepest = 0

    def enter(self, caller: PackedProcedure, pos: int, callee: PackedProcedure) -> None:
        temps = self.variables
        given = list(map(temps.get, caller.args[pos]))
        arguments = [given[index] for index in arriving_arguments(given)]
        self.most_arguments = max(self.most_arguments, len(arguments))
        if callee not in self._written:
            self._written[callee] = set(callee.dests)
        changing = [*self._written[callee], *range(len(arguments))]
        self.frame = dict(zip(changing, map(temps.get, changing), strict=True))
        self._earlier.append((self.frame, self.jumps))
        self._push(caller, pos, [])
        self.jumps += PIGLET_JUMPS_A_CALL
        temps.update(enumerate(arguments))

    def leave(self, result: Value) -> Caller:
        self._deepest = self.deepest()
        caller = self._pop()
        earlier, self.jumps = self._earlier.pop()
        self.variables.update(earlier)
        dest = caller.procedure.dests[caller.pos]
        self.variables[dest], self.written_at[dest] = result, caller.pos
        return caller

    def deepest(self) -> int:
        return max(self._deepest, self.jumps)
