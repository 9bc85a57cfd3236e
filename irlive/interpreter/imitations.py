"""The courses' own interpreters: they go on, in their own way, where `run --strict` objects."""

from collections import defaultdict

from irlive import limits
from irlive.arithmetic import COMPUTE
from irlive.courses.interpreters import arriving_arguments, moved_offset
from irlive.interpreter.calls import Caller, CallStack
from irlive.interpreter.demands import Demands
from irlive.interpreter.execution import Execution, Observer
from irlive.interpreter.heap import CheckedHeap, Heap
from irlive.interpreter.values import Address, Code, Fault, Located, ReachedError, Value
from irlive.ir import MAIN, NONE, Op, Procedure, Unit
from irlive.machine import wrap
from irlive.source import Source


class KangaInterpreter(Execution):
    """kgi.jar, and miniRA's. With `convention`, it also minds what they do not."""

    def __init__(
        self,
        unit: Unit,
        observe: Observer | None,
        max_steps: int = limits.STRICT_STEPS,
        *,
        convention: bool = False,
    ) -> None:
        demands = Demands(
            convention, no_stale_copies=False, frames=True, addresses=True, grader=True, quirks=True
        )
        super().__init__(unit, max_steps, demands, observe)

    def _printed(self, variable: int, literal: int) -> str:
        value = literal if variable == NONE else self._used(variable)
        return "an address" if isinstance(value, Address | Code) else f"{value:d}"

    def _on_address(self, op: int, first: int, second: int, offset: int) -> int:
        assert isinstance(self._heap, CheckedHeap)
        base, number = (second, first) if isinstance(second, Address) else (first, second)
        if not isinstance(base, Address) or isinstance(number, Address | Code):
            raise self._heap.no_number(op)
        if op == Op.DIV and number == 0:
            raise Fault("division by zero")
        return self._heap.at(base.block, moved_offset(op, base - base.block.start, number))


class PigletInterpreter(Execution):
    """pgi.jar, and miniIR's. Where it would run out of room this one goes on, and says so."""

    def __init__(
        self, unit: Unit, observe: Observer | None, max_steps: int = limits.STRICT_STEPS
    ) -> None:
        super().__init__(unit, max_steps, Demands(addresses=True, quirks=True), observe)
        self._heap = self._bytes = _ByteHeap(unit.source)
        self._stack = self._calls = _SharedTemps(self._demands)
        self._lines = 0
        self.printed_addresses: set[int] = set()  # lines of the output, from 0

    def out_of_room(self) -> str | None:
        if self._calls.highest_temp(self._unit) >= limits.PIGLET_TEMPS:
            return f"has temps from {limits.PIGLET_TEMPS:,} up"
        if self._bytes.highest >= limits.PIGLET_HEAP_BYTES:
            return f"uses more than {limits.PIGLET_HEAP_BYTES:,} bytes of heap"
        if self._calls.most_arguments > limits.PIGLET_ARGUMENTS:
            return f"passes more than {limits.PIGLET_ARGUMENTS} arguments"
        if self._calls.deepest() > limits.PIGLET_JUMPS:
            return "jumps too often for Java's usual stack"
        return None

    def _number(self, variable: int, literal: int, action: str) -> int:
        value = literal if variable == NONE else self._used(variable)
        return 0 if isinstance(value, Code) else value

    def _condition(self, variable: int) -> int:
        is_set = isinstance(self._stack.variables.get(variable), int)
        return self._number(variable, 0, "") if is_set else 1

    def _printed(self, variable: int, literal: int) -> str:
        if isinstance(self._stack.variables.get(variable, literal), Located | Code):
            self.printed_addresses.add(self._lines)
        self._lines += 1
        return f"{self._number(variable, literal, ''):d}"

    def _compute(self, op: int, first: int, second: int, offset: int) -> int:
        numbers = [0 if isinstance(value, Code) else value for value in (first, second)]
        if op == Op.DIV and numbers[1] == 0:
            raise ReachedError
        result = wrap(COMPUTE[op](*numbers))
        is_located = isinstance(first, Located | Code) or isinstance(second, Located | Code)
        return Located(result) if is_located else result

    def _call(self, caller: Procedure, pos: int, literal: int) -> tuple[Procedure, int]:
        variable = caller.rights[pos]
        target = literal if variable == NONE else self._used(variable)
        procedures = self._unit.procedures
        if (
            isinstance(target, Code)
            and self.name_at(target) not in procedures
            and len(procedures) > 1
        ):
            self._stack.variables[caller.dests[pos]] = None
            return caller, pos + 1
        return super()._call(caller, pos, literal)


class _ByteHeap(Heap):
    """One array, with room for a whole value at each byte, and blocks without bounds."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.words = defaultdict(lambda: None)
        self.highest = 0
        self._next = 1

    def allocate(self, size: int, offset: int) -> int:
        start, self._next = self._next, wrap(self._next + size)
        return Located(start)

    def index(self, base: int, displacement: int, variable: int) -> int:
        location = wrap((0 if isinstance(base, Code) else base) + displacement)
        if location < 0:
            raise self._no_address(f"address {location} is outside the heap", base, variable)
        self.highest = max(self.highest, location)
        return location


class _SharedTemps(CallStack):
    """A callee starts with its caller's temps, which are put back when it returns.

    Each jump that is taken stays on Java's stack until its procedure returns.
    """

    def __init__(self, demands: Demands) -> None:
        super().__init__(demands)
        self.frame = {}
        self.most_arguments = 0
        self._written: dict[Procedure, set[int]] = {}
        self._earlier: list[tuple[dict[int, Value], int]] = []
        self._deepest = 0

    def enter(self, caller: Procedure, pos: int, callee: Procedure) -> None:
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
        self.jumps += limits.PIGLET_JUMPS_A_CALL
        temps.update(enumerate(arguments))

    def leave(self, callee: Procedure, result: Value) -> Caller:
        self._deepest = self.deepest()
        caller = self._pop()
        earlier, self.jumps = self._earlier.pop()
        self.variables.update(earlier)
        dest = caller.procedure.dests[caller.pos]
        self.variables[dest], self.written_at[dest] = result, caller.pos
        return caller

    def deepest(self) -> int:
        return max(self._deepest, self.jumps)

    def highest_temp(self, unit: Unit) -> int:
        """Of the procedures that have run, and not counting those that lowering made."""
        ran = [unit.procedures[MAIN], *self._written]
        return max(each.first_new_temp or each.first_unused_temp() for each in ran) - 1
