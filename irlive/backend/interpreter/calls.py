"""The call stack: what a call and a return do to the variables, in Spiglet and in Kanga."""

from typing import NamedTuple

from irlive.backend.courses.languages import (
    DESTROYED_BY_SYSTEM_CALL,
    KANGA_CALL_DEPTH,
    arguments_problem,
    passarg_problem,
    slot_problem,
)
from irlive.backend.interpreter import values
from irlive.backend.interpreter.loading import RunOptions
from irlive.backend.interpreter.values import Destroyed, Fault, LimitReached, Unset, Value
from irlive.base import limits
from irlive.base.wording import count_of, quote
from irlive.ir import machine
from irlive.ir.packed import PackedProcedure

LENIENT_HINT = "this breaks the calling convention; --lenient allows it, as kgi.jar does"

Environment = dict[int, Value]


class Caller(NamedTuple):
    """A procedure that is waiting for its call to return."""

    procedure: PackedProcedure
    pos: int
    frame: Environment
    written_at: dict[int, int]
    saved_registers: list[Value]


class CallStack:
    """The stack of a Spiglet run, in which each call has temps of its own."""

    def __init__(self, options: RunOptions) -> None:
        self.variables: Environment = {}
        self.frame = self.variables  # what belongs to the running procedure alone
        self.written_at: dict[int, int] = {}  # the position of its last write of each variable
        self.callers: list[Caller] = []
        self.jumps = 0  # how many have been taken
        self._options = options
        self._values_held = 0

    def enter(self, caller: PackedProcedure, pos: int, callee: PackedProcedure) -> None:
        args = caller.args[pos]
        if self._options.course_limits and machine.stack_arguments(len(args)) > callee.params:
            takes = count_of(callee.params, "argument")
            message = f"{quote(callee.name)} takes {takes}, but is given {len(args)}"
            raise Fault(message, "the Kanga interpreters refuse that many PASSARGs")
        arguments: Environment = {
            param: Unset(values.COPIED_UNSET, temp, caller.offsets[pos])
            if (value := self.variables.get(temp)) is None
            else value
            for param, temp in enumerate(args[: callee.params])
        }
        self._push(caller, pos, [])
        self.variables = self.frame = arguments

    def leave(self, result: Value) -> Caller:
        caller = self._pop()
        self.variables = self.frame
        dest = caller.procedure.dests[caller.pos]
        self.variables[dest], self.written_at[dest] = result, caller.pos
        return caller

    def after_system_call(self, offset: int) -> None:
        """Destroy what a PRINT or HALLOCATE would in MIPS. That never touches a temp."""

    def _push(self, caller: PackedProcedure, pos: int, saved_registers: list[Value]) -> None:
        depth = len(self.callers) + 1
        if self._options.course_limits and depth > KANGA_CALL_DEPTH:
            message = f"the call depth passed the limit of {KANGA_CALL_DEPTH}"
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
    """The stack of a Kanga run. All calls share the registers, and each has a frame of slots."""

    def __init__(self, options: RunOptions, main: PackedProcedure) -> None:
        super().__init__(options)
        self.frame = {}
        self._owners = [main]  # whose frame each is; a misdirected jump keeps the frame
        self._passed: Environment = {}  # by PASSARG, for the next call
        for register in machine.SAVED_REGISTERS:  # all different, so that a mix-up shows
            self.variables[register] = Unset(values.NEVER_SET, register)

    def slot(self, slot: int) -> int:
        if problem := slot_problem(self._owners[-1], slot):
            raise Fault(f"{machine.variable_name(slot)} {problem}")
        return slot

    def pass_argument(self, number: int, value: Value) -> None:
        if self._options.check_frames and (problem := passarg_problem(self._owners[-1], number)):
            raise Fault(problem)
        self._passed[machine.FIRST_SLOT + number - 1] = value

    def enter(self, caller: PackedProcedure, pos: int, callee: PackedProcedure) -> None:
        registers = self.variables
        if self._options.check_frames and self._passed:
            count = max(self._passed) - machine.FIRST_SLOT + 1
            if problem := arguments_problem(callee, count):
                raise Fault(problem)
        self._push(caller, pos, [*map(registers.get, machine.SAVED_REGISTERS)])
        self.frame, self._passed = self._passed, {}
        self._owners.append(callee)
        if self._options.check_convention:
            # The callee may save and restore these blindly, so to it they are merely unset.
            for register in machine.WRITTEN_BY_CALL:
                if register not in machine.ARGUMENT_REGISTERS:
                    registers[register] = None
                elif isinstance(value := registers.get(register), Destroyed):
                    registers[register] = Unset(values.LOST_IN_CALL, register, value.call_offset)

    def leave(self, result: Value) -> Caller:
        caller, registers = self.callers[-1], self.variables
        if self._options.check_convention:
            for register, saved in zip(
                machine.SAVED_REGISTERS, caller.saved_registers, strict=True
            ):
                if registers.get(register) != saved:
                    name = machine.variable_name(register)
                    message = f"{quote(self._owners[-1].name)} returns with {name} changed"
                    raise Fault(message, LENIENT_HINT, register)
            offset = caller.procedure.offsets[caller.pos]
            if self._options.check_stale_copies:
                registers.update(dict.fromkeys(machine.DESTROYED_BY_CALL, Destroyed(offset)))
            else:
                self._unset(machine.DESTROYED_BY_CALL, values.LOST_IN_CALL, offset)
        self._passed = {}
        self._owners.pop()
        caller.written_at[machine.V0] = caller.pos
        return self._pop()

    def after_system_call(self, offset: int) -> None:
        if self._options.check_system_calls:
            self._unset(DESTROYED_BY_SYSTEM_CALL, values.LOST_IN_SYSTEM_CALL, offset)

    def _unset(self, registers: tuple[int, ...], cause: str, offset: int) -> None:
        for register in registers:
            self.variables[register] = Unset(cause, register, offset)
            self.written_at.pop(register, None)
