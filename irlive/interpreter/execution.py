"""The main loop. Calls use a stack of their own, never Python's."""

from collections.abc import Iterator

from irlive import limits, machine
from irlive.arithmetic import COMPUTE
from irlive.errors import IRError, quote
from irlive.interpreter.calls import LENIENT_HINT, CallStack, KangaCallStack, checked_slot
from irlive.interpreter.heap import Heap
from irlive.interpreter.values import Destroyed, Fault, Value
from irlive.ir import JUMPS, MAIN, NONE, Op, Procedure, Unit
from irlive.machine import INT_MAX, INT_MIN, wrap

_FIRST_PROCEDURE_ADDRESS = 0x40_0000
_EXITS = (Op.RETURN, Op.END)

Instruction = tuple[int, int, int, int, int]  # a statement whose literal has become a number


class Execution:
    """One run. Iterating gives the printed lines; afterwards the attributes say how it ended."""

    def __init__(
        self, unit: Unit, max_steps: int = limits.RUN_STEPS, lenient: bool = False
    ) -> None:
        if MAIN not in unit.procedures:
            offset = next(iter(unit.procedures.values())).offset
            raise unit.source.error(offset, "the program has no MAIN to run")
        self.executed = 0
        self.reached_error = False
        self.fault: IRError | None = None
        self._unit = unit
        self._max_steps = max_steps
        self._stack = KangaCallStack(lenient) if unit.is_kanga else CallStack()
        self._addresses: dict[str, int] = {}
        self._names: dict[int, str] = {}
        self._code: dict[Procedure, list[Instruction]] = {}
        for name in unit.procedures:
            self._address(name)

    def __iter__(self) -> Iterator[str]:
        stack, heap, number, copy = self._stack, Heap(), self._number, self._copy
        procedure, pos, executed = self._unit.procedures[MAIN], 0, 0
        code, variables = self._instructions(procedure), stack.variables
        try:
            while True:
                op, dest, left, right, literal = code[pos]
                if op in _EXITS:
                    if not stack.callers:
                        return
                    result = literal if right == NONE else copy(right)
                    procedure, pos, _, _ = stack.leave(procedure, result)
                    code, variables, pos = self._instructions(procedure), stack.variables, pos + 1
                    continue
                if executed == self._max_steps:
                    hint = "the program may never end; if it does, raise --max-steps"
                    raise Fault(f"stopped at the limit of {executed:,} steps", hint)
                executed += 1
                if op == Op.MOVE:
                    variables[dest] = literal if right == NONE else copy(right)
                elif op in COMPUTE:
                    first, second = number(left), literal if right == NONE else number(right)
                    if op == Op.DIV and second == 0:
                        raise Fault("division by zero")
                    value = COMPUTE[op](first, second)
                    variables[dest] = value if INT_MIN <= value <= INT_MAX else wrap(value)
                elif op == Op.JUMP or (op == Op.CJUMP and number(left) != 1):
                    pos = literal
                    continue
                elif op == Op.HLOAD:
                    variables[dest] = heap.load(wrap(number(left) + literal))
                elif op == Op.HSTORE:
                    heap.store(wrap(number(left) + literal), copy(right))
                elif op == Op.ALOAD:
                    variables[dest] = stack.frame.get(checked_slot(procedure, right))
                elif op == Op.ASTORE:
                    stack.frame[checked_slot(procedure, dest)] = copy(right)
                elif op == Op.CALL:
                    callee = self._callee(literal if right == NONE else number(right))
                    stack.enter(procedure, pos, callee)
                    procedure, pos = callee, 0
                    code, variables = self._instructions(procedure), stack.variables
                    continue
                elif op == Op.PASSARG:
                    stack.passed[machine.FIRST_SLOT + literal - 1] = copy(right)
                elif op == Op.HALLOCATE:
                    variables[dest] = heap.allocate(literal if right == NONE else number(right))
                elif op == Op.PRINT:
                    yield str(literal if right == NONE else number(right))
                elif op == Op.ERROR:
                    self.reached_error = True
                    yield "ERROR"
                    return
                pos += 1
        except Fault as fault:
            self.fault = self._unit.source.error(procedure.offsets[pos], fault.message, fault.hint)
        finally:
            self.executed = executed

    def _copy(self, variable: int) -> Value:
        value = self._stack.variables.get(variable)
        if isinstance(value, Destroyed):
            name, line = self._unit.spell(variable), self._unit.source.line(value.call_offset)
            raise Fault(f"{name} is read, but the call at line {line} destroyed it", LENIENT_HINT)
        return value

    def _number(self, variable: int) -> int:
        value = self._stack.variables.get(variable)
        if isinstance(value, int):
            return value
        self._copy(variable)
        hint = "it was never set, or was copied from an unset variable or heap word"
        raise Fault(f"{self._unit.spell(variable)} is unset", hint)

    def _address(self, name: str) -> int:
        """Unknown names get addresses too: only calling one is a fault."""
        fresh = _FIRST_PROCEDURE_ADDRESS + machine.WORD_BYTES * len(self._addresses)
        address = self._addresses.setdefault(name, fresh)
        self._names[address] = name
        return address

    def _callee(self, address: int) -> Procedure:
        name = self._names.get(address)
        if name is None:
            raise Fault(f"cannot call {address}, which is not a procedure's address")
        if name not in self._unit.procedures:
            raise Fault(f"no procedure is named {quote(name)}")
        return self._unit.procedures[name]

    def _instructions(self, procedure: Procedure) -> list[Instruction]:
        if procedure not in self._code:
            self._code[procedure] = [
                (op, dest, left, right, self._resolve(procedure, op, literal))
                for op, dest, left, right, literal, _ in procedure.fields()
            ]
        return self._code[procedure]

    def _resolve(self, procedure: Procedure, op: int, literal: int | str | None) -> int:
        if isinstance(literal, str):
            return procedure.labels[literal] if op in JUMPS else self._address(literal)
        return wrap(literal or 0)
