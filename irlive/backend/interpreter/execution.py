"""Runs a program, one statement at a time. Calls use a stack of their own, never Python's."""

from collections.abc import Callable, Iterator
from typing import cast

from irlive.backend.courses.languages import KANGA_OUTPUT_CHARACTERS, KANGA_STEPS
from irlive.backend.courses.quirks import CodePosition, arriving_arguments
from irlive.backend.interpreter import values
from irlive.backend.interpreter.calls import LENIENT_HINT, CallStack, Environment, KangaCallStack
from irlive.backend.interpreter.loading import FAULTY, PLAIN, LoadedStatement, Loader, RunOptions
from irlive.backend.interpreter.values import (
    ANY_ADDRESS,
    NO_NUMBER,
    Address,
    CheckedHeap,
    Destroyed,
    Fault,
    Heap,
    LimitReached,
    Null,
    ReachedError,
    Unset,
    Value,
)
from irlive.base import limits
from irlive.base.errors import IRError
from irlive.ir import machine
from irlive.ir.machine import COMPUTE, INT_MAX, INT_MIN, compute, wrap
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import EXITS, NONE, OPERATORS, Op

# An observer is told the place and the values of each PRINT, HSTORE, CALL and return.
Observer = Callable[[PackedProcedure, int, tuple[Value, ...]], None]

_STEPS_BACK = "this takes an address back to the start of its block, which kgi.jar ignores"


class Execution:
    """One run. Iterating gives the printed lines, and the attributes then say how it ended."""

    def __init__(
        self,
        unit: Unit,
        max_steps: int = limits.RUN_STEPS,
        options: RunOptions = PLAIN,
        observe: Observer | None = None,
        visit: Callable[[PackedProcedure, int, Environment], None] | None = None,
    ) -> None:
        """`visit` is called before each statement."""
        if MAIN not in unit.procedures:
            raise unit.error_at_start("the program has no MAIN to run")
        self.executed = 0
        self.reached_error = False
        self.reached_limit = False
        self.fault: IRError | None = None
        self.warnings: list[IRError] = []
        self._unit = unit
        self._max_steps = min(max_steps, KANGA_STEPS) if options.course_limits else max_steps
        self._options = options
        self._observe, self._visit = observe, visit
        main = unit.procedures[MAIN]
        self._stack = KangaCallStack(options, main) if unit.is_kanga else CallStack(options)
        self._heap = (CheckedHeap if options.check_addresses else Heap)(unit.source)
        self._loader = Loader(unit, options)
        self.name_at = self._loader.names.__getitem__  # of a procedure, by its address
        self._characters = 0
        self._procedure, self._pos = main, 0  # the statement that is running

    def __iter__(self) -> Iterator[str]:
        try:
            yield from self._run()
        except ReachedError:
            self.reached_error = True
            yield "ERROR"
        except Fault as fault:
            self.reached_limit = isinstance(fault, LimitReached)
            notes = [self._last_write(self._procedure, fault.variable), fault.hint]
            hint = "; ".join(filter(None, notes)) or None
            offset = self._procedure.offsets[self._pos]
            self.fault = self._unit.source.error(offset, fault.message, hint)

    def _run(self) -> Iterator[str]:
        stack, handlers, visit = self._stack, self._handlers(), self._visit
        code = self._loader.load(self._procedure)
        while True:
            statement = code[pos := self._pos]
            op = statement.op
            if visit:
                visit(self._procedure, pos, stack.variables)
            if op not in EXITS:
                if self.executed == self._max_steps:
                    raise self._out_of_steps()
                self.executed += 1
            elif not stack.callers:
                return
            if op == Op.PRINT:
                yield from self._print(statement)
            elif target := handlers[op](statement):
                procedure, self._pos = target
                if procedure is not self._procedure:
                    self._procedure = procedure
                    code = self._loader.load(procedure)
                continue
            stack.written_at[statement.dest] = pos
            self._pos = pos + 1

    def _handlers(self) -> dict[int, Callable[[LoadedStatement], CodePosition | None]]:
        """Return the method for each op but PRINT. It returns where to go, if not straight on."""
        return {
            Op.NOOP: lambda statement: None,
            Op.MOVE: self._move,
            **dict.fromkeys(OPERATORS, self._operate),
            Op.JUMP: self._jump,
            Op.CJUMP: self._branch,
            Op.HALLOCATE: self._allocate,
            Op.HLOAD: self._load_word,
            Op.HSTORE: self._store_word,
            Op.ALOAD: self._load_slot,
            Op.ASTORE: self._store_slot,
            Op.PASSARG: self._pass_argument,
            Op.CALL: self._call,
            **dict.fromkeys(EXITS, self._return),
            Op.ERROR: self._stop,
            FAULTY: self._stop,
        }

    def _move(self, statement: LoadedStatement) -> None:
        _, dest, _, right, number, offset = statement
        self._stack.variables[dest] = number if right == NONE else self._copy(right, offset)

    def _operate(self, statement: LoadedStatement) -> None:
        op, dest, left, right, number, offset = statement
        variables = self._stack.variables
        first, second = variables.get(left), number if right == NONE else variables.get(right)
        if type(first) is int and type(second) is int and op != Op.DIV:
            value = COMPUTE[op](first, second)
            variables[dest] = value if INT_MIN <= value <= INT_MAX else wrap(value)
        else:
            first = self._used(left)
            second = number if right == NONE else self._used(right)
            variables[dest] = self._compute(op, first, second, offset)

    def _jump(self, statement: LoadedStatement) -> CodePosition:
        self._stack.jumps += 1
        if statement.number < 0:
            return self._loader.misdirected_target(statement.number)
        return self._procedure, statement.number

    def _branch(self, statement: LoadedStatement) -> CodePosition | None:
        return None if self._condition(statement.left) == 1 else self._jump(statement)

    def _allocate(self, statement: LoadedStatement) -> None:
        size = self._number(statement.right, statement.number, "take as a size")
        block = self._heap.allocate(size, statement.offset)
        self._stack.after_system_call(statement.offset)
        self._stack.variables[statement.dest] = block

    def _load_word(self, statement: LoadedStatement) -> None:
        word = self._heap.words[self._word(statement.left, statement.number)]
        if word is None:
            word = Unset(values.EMPTY_WORD, NONE, statement.offset)
        self._stack.variables[statement.dest] = word

    def _store_word(self, statement: LoadedStatement) -> None:
        index = self._word(statement.left, statement.number)
        self._heap.words[index] = word = self._copy(statement.right, statement.offset)
        if self._observe:
            self._observe(self._procedure, self._pos, (word,))

    def _load_slot(self, statement: LoadedStatement) -> None:
        stack = cast(KangaCallStack, self._stack)
        word = stack.frame.get(stack.slot(statement.right))
        if word is None:
            word = Unset(values.COPIED_UNSET, statement.right, statement.offset)
        stack.variables[statement.dest] = word

    def _store_slot(self, statement: LoadedStatement) -> None:
        """Saving a register is harmless, even if a call has destroyed it."""
        stack, register = cast(KangaCallStack, self._stack), statement.right
        value = stack.variables.get(register)
        if isinstance(value, Destroyed):
            value = Unset(values.LOST_IN_CALL, register, value.call_offset)
        elif value is None:
            value = Unset(values.COPIED_UNSET, register, statement.offset)
        stack.frame[stack.slot(statement.dest)] = value

    def _pass_argument(self, statement: LoadedStatement) -> None:
        value = self._copy(statement.right, statement.offset)
        cast(KangaCallStack, self._stack).pass_argument(statement.number, value)

    def _print(self, statement: LoadedStatement) -> Iterator[str]:
        line = self._printed(statement.right, statement.number)
        if self._observe:
            value = self._stack.variables.get(statement.right, statement.number)
            self._observe(self._procedure, self._pos, (value,))
        yield line
        self._count_output(line)
        self._stack.after_system_call(statement.offset)

    def _call(self, statement: LoadedStatement) -> CodePosition:
        stack, caller, pos = self._stack, self._procedure, self._pos
        callee = self._loader.callee(self._call_target(statement), statement.right)
        if self._options.course_limits and caller.args[pos]:
            self._warn_of_unset_arguments(caller, pos)
        entry = self._loader.entry(callee)
        stack.enter(caller, pos, callee)
        if self._observe:
            held = {**stack.variables, **stack.frame} if self._unit.is_kanga else stack.variables
            self._observe(caller, pos, tuple(map(held.get, self._unit.parameters(callee))))
        return entry

    def _call_target(self, call: LoadedStatement) -> int:
        return call.number if call.right == NONE else self._used(call.right)

    def _return(self, statement: LoadedStatement) -> CodePosition:
        _, _, _, right, number, offset = statement
        result = number if right == NONE else self._copy(right, offset)
        if self._observe:
            in_v0 = self._stack.variables.get(machine.V0)
            self._observe(self._procedure, self._pos, (in_v0 if self._unit.is_kanga else result,))
        caller = self._stack.leave(result)
        return caller.procedure, caller.pos + 1

    def _stop(self, statement: LoadedStatement) -> None:
        raise self._loader.fault(statement.number) if statement.op == FAULTY else ReachedError

    def _warn_of_unset_arguments(self, caller: PackedProcedure, pos: int) -> None:
        temps = caller.args[pos]
        arriving = arriving_arguments(list(map(self._stack.variables.get, temps)))
        if shifted := [place for place, index in enumerate(arriving) if place != index]:
            temp = temps[shifted[0]]
            name = "an argument" if caller.is_new_temp(temp) else self._unit.spell(temp)
            message = f"{name} is unset, so the Piglet interpreters drop it and shift the rest"
            self._warn(caller.offsets[pos], message, "set it before the call, if only to 0")

    def _warn(self, offset: int, message: str, hint: str) -> None:
        """Add a warning, unless one of its kind was given already."""
        if all(warning.hint != hint for warning in self.warnings):
            self.warnings.append(self._unit.source.error(offset, message, hint))

    def _copy(self, variable: int, offset: int) -> Value:
        """Read a variable for a statement that only passes it on. It may be unset."""
        value = self._stack.variables.get(variable)
        if isinstance(value, Destroyed):
            name, line = self._unit.spell(variable), self._unit.source.line(value.call_offset)
            raise Fault(f"{name} is read, but the call at line {line} destroyed it", LENIENT_HINT)
        return Unset(values.COPIED_UNSET, variable, offset) if value is None else value

    def _used(self, variable: int) -> int:
        """Read a variable for a statement that needs its value."""
        value = self._stack.variables.get(variable)
        if isinstance(value, int):
            return value
        self._copy(variable, 0)
        origin = value if isinstance(value, Unset) else Unset(values.NEVER_SET, variable)
        is_new = self._procedure.is_new_temp(variable)
        name = "an operand" if is_new else self._unit.spell(variable)
        raise Fault(f"{name} is unset", origin.origin(self._unit), variable)

    def _number(self, variable: int, literal: int, action: str) -> int:
        """Read a simple operand that must be a number, not an address."""
        value = literal if variable == NONE else self._used(variable)
        if isinstance(value, ANY_ADDRESS):
            raise Fault(f"cannot {action} an address", NO_NUMBER, variable)
        return value

    def _condition(self, variable: int) -> int:
        return self._number(variable, 0, "branch on")

    def _printed(self, variable: int, literal: int) -> str:
        return f"{self._number(variable, literal, 'print'):d}"

    def _on_address(self, op: int, first: int, second: int, offset: int) -> int:
        assert isinstance(self._heap, CheckedHeap)
        return self._heap.moved(op, first, second, offset)

    def _compute(self, op: int, first: int, second: int, offset: int) -> int:
        """Apply an operator with every check, for operands that may be more than plain numbers."""
        if isinstance(first, ANY_ADDRESS) or isinstance(second, ANY_ADDRESS):
            return self._on_address(op, first, second, offset)
        if op == Op.DIV and second == 0:
            raise Fault("division by zero")
        result = compute(op, first, second)
        if op in (Op.PLUS, Op.MINUS) and isinstance(first, Null):
            return values.null(result, first.offset)
        return result

    def _word(self, variable: int, displacement: int) -> int:
        """Return the index in the heap of the word at `displacement` from a variable's address."""
        base = self._used(variable)
        is_checked = self._options.course_limits
        if is_checked and isinstance(base, Address) and base.stepped_back_at is not None:
            source = self._unit.source
            if self._unit.is_kanga:
                line = source.line(base.stepped_back_at)
                message = "the Kanga interpreters would reach another word here"
                raise Fault(message, f"at line {line}, {_STEPS_BACK}")
            hint = "`irlive allocate` pads blocks to avoid this; your own allocator may not"
            self._warn(base.stepped_back_at, _STEPS_BACK, hint)
        return self._heap.index(base, displacement, variable)

    def _count_output(self, line: str) -> None:
        self._characters += len(line)
        if self._options.course_limits and self._characters > KANGA_OUTPUT_CHARACTERS:
            limit = f"limit of {KANGA_OUTPUT_CHARACTERS:,} characters"
            raise LimitReached(f"the output passed the Kanga interpreters' {limit}")

    def _out_of_steps(self) -> Fault:
        hint = "the program may never end; if it does, raise --max-steps"
        if self._options.course_limits and self._max_steps == KANGA_STEPS:
            hint = "the Kanga interpreters stop a program after that many steps"
        return LimitReached(f"stopped at the limit of {self._max_steps:,} steps", hint)

    def _last_write(self, procedure: PackedProcedure, variable: int) -> str | None:
        """Say where the variable got its value, for a fault's hint."""
        if variable == NONE:
            return None
        stack, name, line = self._stack, self._unit.spell(variable), self._unit.line
        if variable in stack.written_at:
            return f"{name} was last written at line {line(procedure, stack.written_at[variable])}"
        if stack.callers and variable in self._unit.parameters(procedure):
            caller = stack.callers[-1]
            return f"{name} is an argument of the call at line {line(caller.procedure, caller.pos)}"
        return None
