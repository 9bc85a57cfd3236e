"""What a call and a return do to variables: in Spiglet, and under Kanga's convention."""

from typing import NamedTuple

from irlive import limits, machine
from irlive.errors import count_of, quote
from irlive.interpreter.values import Destroyed, Fault, Value
from irlive.ir import Procedure

LENIENT_HINT = "this breaks the calling convention; --lenient allows it, as kgi.jar does"

Variables = dict[int, Value]


class Caller(NamedTuple):
    procedure: Procedure
    pos: int
    frame: Variables
    saved_registers: list[Value]


class CallStack:
    """Spiglet's calls: each procedure has temps of its own."""

    def __init__(self) -> None:
        self.variables: Variables = {}
        self.frame = self.variables  # what belongs to the running procedure alone
        self.passed: Variables = {}  # by PASSARG, for the next call
        self.callers: list[Caller] = []
        self._values_held = 0

    def enter(self, caller: Procedure, pos: int, callee: Procedure) -> None:
        arguments = map(self.variables.get, caller.args[pos][: callee.params])
        self._push(Caller(caller, pos, self.frame, []))
        self.variables = self.frame = dict(enumerate(arguments))

    def leave(self, callee: Procedure, result: Value) -> Caller:
        caller = self._pop()
        self.variables = self.frame
        self.variables[caller.procedure.dests[caller.pos]] = result
        return caller

    def _push(self, caller: Caller) -> None:
        self.callers.append(caller)
        self._values_held += len(caller.frame)
        if len(self.callers) > limits.RUN_CALL_DEPTH:
            raise Fault(f"the call depth passed its limit of {limits.RUN_CALL_DEPTH:,}")
        if self._values_held > limits.RUN_STACK_VALUES:
            depth, limit = len(self.callers), limits.RUN_STACK_VALUES
            raise Fault(f"at call depth {depth:,}, the stack passed its limit of {limit:,} values")

    def _pop(self) -> Caller:
        caller = self.callers.pop()
        self._values_held -= len(caller.frame)
        self.frame = caller.frame
        return caller


class KangaCallStack(CallStack):
    """The registers are shared, and a frame holds the stack slots."""

    def __init__(self, lenient: bool) -> None:
        super().__init__()
        self.frame = {}
        self._lenient = lenient

    def enter(self, caller: Procedure, pos: int, callee: Procedure) -> None:
        registers = self.variables
        self._push(Caller(caller, pos, self.frame, [*map(registers.get, machine.SAVED_REGISTERS)]))
        self.frame, self.passed = self.passed, {}
        if not self._lenient:
            # The callee may save and restore these blindly, so to it they are merely unset.
            for register in machine.WRITTEN_BY_CALL:
                is_argument = register in machine.ARGUMENT_REGISTERS
                if not is_argument or isinstance(registers.get(register), Destroyed):
                    registers[register] = None

    def leave(self, callee: Procedure, result: Value) -> Caller:
        caller, registers = self.callers[-1], self.variables
        if not self._lenient:
            for register, saved in zip(
                machine.SAVED_REGISTERS, caller.saved_registers, strict=True
            ):
                if registers.get(register) != saved:
                    name = machine.variable_name(register)
                    raise Fault(f"{quote(callee.name)} returns with {name} changed", LENIENT_HINT)
            destroyed = Destroyed(caller.procedure.offsets[caller.pos])
            registers.update(dict.fromkeys(machine.DESTROYED_BY_CALL, destroyed))
        self.passed = {}
        return self._pop()


def checked_slot(procedure: Procedure, slot: int) -> int:
    if procedure.frame and slot - machine.FIRST_SLOT >= procedure.frame.slots:
        size = count_of(procedure.frame.slots, "slot")
        raise Fault(f"{machine.variable_name(slot)} is outside the frame of {size}")
    return slot
