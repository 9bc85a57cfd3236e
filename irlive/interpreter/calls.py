"""What a call and a return do to variables: in Spiglet, and under Kanga's convention."""

from typing import NamedTuple

from irlive import limits, machine
from irlive.courses.frames import arguments_misfit, passarg_misfit, slot_misfit
from irlive.errors import count_of, quote
from irlive.interpreter import values
from irlive.interpreter.demands import Demands
from irlive.interpreter.values import Destroyed, Fault, LimitReached, Unset, Value
from irlive.ir import Procedure

LENIENT_HINT = "this breaks the calling convention; --lenient allows it, as kgi.jar does"

Variables = dict[int, Value]


class Caller(NamedTuple):
    procedure: Procedure
    pos: int
    frame: Variables
    written_at: dict[int, int]
    saved_registers: list[Value]


class CallStack:
    """Spiglet's calls: each procedure has temps of its own."""

    def __init__(self, demands: Demands) -> None:
        self.variables: Variables = {}
        self.frame = self.variables  # what belongs to the running procedure alone
        self.written_at: dict[int, int] = {}  # where it last wrote each variable
        self.callers: list[Caller] = []
        self.jumps = 0  # taken so far
        self._demands = demands
        self._values_held = 0

    def enter(self, caller: Procedure, pos: int, callee: Procedure) -> None:
        args = caller.args[pos]
        if self._demands.grader and machine.stack_arguments(len(args)) > callee.params:
            takes = count_of(callee.params, "argument")
            message = f"{quote(callee.name)} takes {takes}, but is given {len(args)}"
            raise Fault(message, "the Kanga interpreters refuse that many PASSARGs")
        arguments: Variables = {
            param: Unset(values.COPIED_UNSET, temp, caller.offsets[pos])
            if (value := self.variables.get(temp)) is None
            else value
            for param, temp in enumerate(args[: callee.params])
        }
        self._push(caller, pos, [])
        self.variables = self.frame = arguments

    def leave(self, callee: Procedure, result: Value) -> Caller:
        caller = self._pop()
        self.variables = self.frame
        dest = caller.procedure.dests[caller.pos]
        self.variables[dest], self.written_at[dest] = result, caller.pos
        return caller

    def after_system_call(self, offset: int) -> None:
        """Temps are safe from it."""

    def _push(self, caller: Procedure, pos: int, saved_registers: list[Value]) -> None:
        depth = len(self.callers) + 1
        if self._demands.grader and depth > limits.STRICT_CALL_DEPTH:
            message = f"the call depth passed the limit of {limits.STRICT_CALL_DEPTH}"
            raise LimitReached(message, "the Kanga interpreters have no deeper stack")
        if depth > limits.RUN_CALL_DEPTH:
            raise LimitReached(f"the call depth passed its limit of {limits.RUN_CALL_DEPTH:,}")
        self._values_held += len(self.frame)
        if self._values_held > (limit := limits.RUN_STACK_VALUES):
            raise LimitReached(
                f"at call depth {depth:,}, the stack passed its limit of {limit:,} values"
            )
        self.callers.append(Caller(caller, pos, self.frame, self.written_at, saved_registers))
        self.written_at = {}

    def _pop(self) -> Caller:
        caller = self.callers.pop()
        self._values_held -= len(caller.frame)
        self.frame, self.written_at = caller.frame, caller.written_at
        return caller


class KangaCallStack(CallStack):
    """The registers are shared, and a frame holds the stack slots."""

    def __init__(self, demands: Demands, main: Procedure) -> None:
        super().__init__(demands)
        self.frame = {}
        self._owners = [main]  # of the frames; a stray jump runs other code in the same frame
        self._passed: Variables = {}  # by PASSARG, for the next call
        for register in machine.SAVED_REGISTERS:  # all different, so that a mix-up shows
            self.variables[register] = Unset(values.NEVER_SET, register)

    def slot(self, slot: int) -> int:
        if problem := slot_misfit(self._owners[-1], slot):
            raise Fault(f"{machine.variable_name(slot)} {problem}")
        return slot

    def pass_argument(self, number: int, value: Value) -> None:
        if self._demands.frames and (problem := passarg_misfit(self._owners[-1], number)):
            raise Fault(problem)
        self._passed[machine.FIRST_SLOT + number - 1] = value

    def enter(self, caller: Procedure, pos: int, callee: Procedure) -> None:
        registers = self.variables
        if self._demands.frames and self._passed:
            count = max(self._passed) - machine.FIRST_SLOT + 1
            if problem := arguments_misfit(callee, count):
                raise Fault(problem)
        self._push(caller, pos, [*map(registers.get, machine.SAVED_REGISTERS)])
        self.frame, self._passed = self._passed, {}
        self._owners.append(callee)
        if self._demands.convention:
            # The callee may save and restore these blindly, so to it they are merely unset.
            for register in machine.WRITTEN_BY_CALL:
                if register not in machine.ARGUMENT_REGISTERS:
                    registers[register] = None
                elif isinstance(value := registers.get(register), Destroyed):
                    registers[register] = Unset(values.LOST_IN_CALL, register, value.call_offset)

    def leave(self, callee: Procedure, result: Value) -> Caller:
        caller, registers = self.callers[-1], self.variables
        if self._demands.convention:
            for register, saved in zip(
                machine.SAVED_REGISTERS, caller.saved_registers, strict=True
            ):
                if registers.get(register) != saved:
                    name = machine.variable_name(register)
                    message = f"{quote(self._owners[-1].name)} returns with {name} changed"
                    raise Fault(message, LENIENT_HINT, register)
            offset = caller.procedure.offsets[caller.pos]
            if self._demands.no_stale_copies:
                registers.update(dict.fromkeys(machine.DESTROYED_BY_CALL, Destroyed(offset)))
            else:
                self._unset(machine.DESTROYED_BY_CALL, values.LOST_IN_CALL, offset)
        self._passed = {}
        self._owners.pop()
        caller.written_at[machine.V0] = caller.pos
        return self._pop()

    def after_system_call(self, offset: int) -> None:
        if self._demands.system_calls:
            self._unset(machine.DESTROYED_BY_SYSTEM_CALL, values.LOST_IN_SYSTEM_CALL, offset)

    def _unset(self, registers: tuple[int, ...], cause: str, offset: int) -> None:
        for register in registers:
            self.variables[register] = Unset(cause, register, offset)
            self.written_at.pop(register, None)
