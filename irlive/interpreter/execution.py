"""The main loop. Calls use a stack of their own, never Python's."""

from collections.abc import Callable, Iterator

from irlive import limits, machine
from irlive.arithmetic import COMPUTE
from irlive.courses.interpreters import arriving_arguments
from irlive.errors import IRError
from irlive.interpreter import values
from irlive.interpreter.calls import LENIENT_HINT, CallStack, KangaCallStack, Variables
from irlive.interpreter.demands import PLAIN, Demands
from irlive.interpreter.heap import NO_NUMBER, CheckedHeap, Heap
from irlive.interpreter.loading import FAULTY, Loader
from irlive.interpreter.values import (
    Address,
    Code,
    Destroyed,
    Fault,
    LimitReached,
    Null,
    ReachedError,
    Unset,
    Value,
)
from irlive.ir import EXITS, MAIN, NONE, Op, Procedure, Unit
from irlive.machine import INT_MAX, INT_MIN, wrap

# Told of each PRINT, HSTORE, CALL (just after it) and return: where it is, and its values.
Observer = Callable[[Procedure, int, tuple[Value, ...]], None]

_STEPS_BACK = "this takes an address back to the start of its block, which kgi.jar ignores"


class Execution:
    """One run. Iterating gives the printed lines; afterwards the attributes say how it ended."""

    def __init__(
        self,
        unit: Unit,
        max_steps: int = limits.RUN_STEPS,
        demands: Demands = PLAIN,
        observe: Observer | None = None,
        visit: Callable[[Procedure, int, Variables], None] | None = None,
    ) -> None:
        """`visit` is called before each statement."""
        if MAIN not in unit.procedures:
            offset = next(iter(unit.procedures.values())).offset
            raise unit.source.error(offset, "the program has no MAIN to run")
        self.executed = 0
        self.reached_error = False
        self.reached_limit = False
        self.fault: IRError | None = None
        self.warnings: list[IRError] = []
        self._unit = unit
        self._max_steps = min(max_steps, limits.STRICT_STEPS) if demands.grader else max_steps
        self._demands = demands
        self._observe, self._visit = observe, visit
        main = unit.procedures[MAIN]
        self._stack = KangaCallStack(demands, main) if unit.is_kanga else CallStack(demands)
        self._heap = (CheckedHeap if demands.addresses else Heap)(unit.source)
        self._loader = Loader(unit, demands)
        self._characters = 0

    def __iter__(self) -> Iterator[str]:
        stack, heap, load, observe = self._stack, self._heap, self._loader, self._observe
        number, copy, visit = self._number, self._copy, self._visit
        procedure, pos, executed = self._unit.procedures[MAIN], 0, 0
        variables, written_at, offsets = stack.variables, stack.written_at, procedure.offsets
        try:
            code = load.instructions(procedure)
            while True:
                op, dest, left, right, literal = code[pos]
                if visit:
                    visit(procedure, pos, variables)
                if op not in EXITS:
                    if executed == self._max_steps:
                        raise self._out_of_steps()
                    executed += 1
                if op == Op.MOVE:
                    variables[dest] = literal if right == NONE else copy(right, offsets[pos])
                elif op in COMPUTE:
                    first = variables.get(left)
                    second = literal if right == NONE else variables.get(right)
                    if type(first) is int and type(second) is int and op != Op.DIV:
                        value = COMPUTE[op](first, second)
                        variables[dest] = value if INT_MIN <= value <= INT_MAX else wrap(value)
                    else:
                        first, second = (
                            self._used(left),
                            literal if right == NONE else self._used(right),
                        )
                        variables[dest] = self._compute(op, first, second, offsets[pos])
                elif op == Op.JUMP or (op == Op.CJUMP and self._condition(left) != 1):
                    stack.jumps += 1
                    if literal >= 0:
                        pos = literal
                    else:
                        procedure, pos = load.stray(literal)
                        code, offsets = load.instructions(procedure), procedure.offsets
                    continue
                elif op == Op.HLOAD:
                    word = heap.words[self._word(left, literal)]
                    variables[dest] = (
                        Unset(values.EMPTY_WORD, NONE, offsets[pos]) if word is None else word
                    )
                elif op == Op.HSTORE:
                    index = self._word(left, literal)
                    heap.words[index] = word = copy(right, offsets[pos])
                    if observe:
                        observe(procedure, pos, (word,))
                elif op == Op.ALOAD:
                    assert isinstance(stack, KangaCallStack)
                    word = stack.frame.get(stack.slot(right))
                    variables[dest] = (
                        Unset(values.COPIED_UNSET, right, offsets[pos]) if word is None else word
                    )
                elif op == Op.ASTORE:
                    assert isinstance(stack, KangaCallStack)
                    stack.frame[stack.slot(dest)] = self._saved(right, offsets[pos])
                elif op == Op.CALL or op in EXITS:
                    if op == Op.CALL:
                        procedure, pos = self._call(procedure, pos, literal)
                    elif stack.callers:
                        procedure, pos = self._return(procedure, pos, literal)
                    else:
                        return
                    code, offsets = load.instructions(procedure), procedure.offsets
                    variables, written_at = stack.variables, stack.written_at
                    continue
                elif op == Op.PASSARG:
                    assert isinstance(stack, KangaCallStack)
                    stack.pass_argument(literal, copy(right, offsets[pos]))
                elif op == Op.HALLOCATE:
                    block = heap.allocate(number(right, literal, "take as a size"), offsets[pos])
                    stack.after_system_call(offsets[pos])
                    variables[dest] = block
                elif op == Op.PRINT:
                    line = self._printed(right, literal)
                    if observe:
                        observe(procedure, pos, (variables.get(right, literal),))
                    yield line
                    self._count_output(line)
                    stack.after_system_call(offsets[pos])
                elif op == Op.ERROR:
                    raise ReachedError
                elif op == FAULTY:
                    raise load.fault(literal)
                written_at[dest] = pos
                pos += 1
        except ReachedError:
            self.reached_error = True
            yield "ERROR"
        except Fault as fault:
            self.reached_limit = isinstance(fault, LimitReached)
            notes = [self._last_write(procedure, fault.variable), fault.hint]
            hint = "; ".join(filter(None, notes)) or None
            self.fault = self._unit.source.error(procedure.offsets[pos], fault.message, hint)
        finally:
            self.executed = executed

    def name_at(self, address: Code) -> str:
        return self._loader.name_at(address)

    def _call(self, caller: Procedure, pos: int, literal: int) -> tuple[Procedure, int]:
        stack, target = self._stack, caller.rights[pos]
        callee = self._loader.callee(literal if target == NONE else self._used(target), target)
        if self._demands.grader and caller.args[pos]:
            self._mind_unset_arguments(caller, pos)
        entry = self._loader.entry(callee)
        stack.enter(caller, pos, callee)
        if self._observe:
            held = {**stack.variables, **stack.frame} if self._unit.is_kanga else stack.variables
            self._observe(caller, pos, tuple(map(held.get, self._unit.parameters(callee))))
        return entry

    def _mind_unset_arguments(self, caller: Procedure, pos: int) -> None:
        temps = caller.args[pos]
        arriving = arriving_arguments(list(map(self._stack.variables.get, temps)))
        if shifted := [place for place, index in enumerate(arriving) if place != index]:
            name = self._unit.spell(temps[shifted[0]])
            message = f"{name} is unset, so the Piglet interpreters drop it and shift the rest"
            self._warn(caller.offsets[pos], message, "set it before the call, if only to 0")

    def _warn(self, offset: int, message: str, hint: str) -> None:
        """Once for each kind."""
        if all(warning.hint != hint for warning in self.warnings):
            self.warnings.append(self._unit.source.error(offset, message, hint))

    def _return(self, callee: Procedure, pos: int, literal: int) -> tuple[Procedure, int]:
        variable = callee.rights[pos]
        result = literal if variable == NONE else self._copy(variable, callee.offsets[pos])
        if self._observe:
            in_v0 = self._stack.variables.get(machine.V0)
            self._observe(callee, pos, (in_v0 if self._unit.is_kanga else result,))
        caller = self._stack.leave(callee, result)
        return caller.procedure, caller.pos + 1

    def _saved(self, variable: int, offset: int) -> Value:
        """Saving a register is harmless, whatever it holds."""
        value = self._stack.variables.get(variable)
        if isinstance(value, Destroyed):
            return Unset(values.LOST_IN_CALL, variable, value.call_offset)
        return self._copy(variable, offset)

    def _copy(self, variable: int, offset: int) -> Value:
        value = self._stack.variables.get(variable)
        if isinstance(value, Destroyed):
            name, line = self._unit.spell(variable), self._unit.source.line(value.call_offset)
            raise Fault(f"{name} is read, but the call at line {line} destroyed it", LENIENT_HINT)
        return Unset(values.COPIED_UNSET, variable, offset) if value is None else value

    def _used(self, variable: int) -> int:
        value = self._stack.variables.get(variable)
        if isinstance(value, int):
            return value
        self._copy(variable, 0)
        origin = value if isinstance(value, Unset) else Unset(values.NEVER_SET, variable)
        raise Fault(f"{self._unit.spell(variable)} is unset", origin.origin(self._unit), variable)

    def _number(self, variable: int, literal: int, action: str) -> int:
        value = literal if variable == NONE else self._used(variable)
        if isinstance(value, (Address, Code)):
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
        """The long way, for operands that are more than numbers."""
        if isinstance(first, (Address, Code)) or isinstance(second, (Address, Code)):
            return self._on_address(op, first, second, offset)
        if op == Op.DIV and second == 0:
            raise Fault("division by zero")
        result = wrap(COMPUTE[op](first, second))
        if op in (Op.PLUS, Op.MINUS) and isinstance(first, Null):
            return values.null(result, first.offset)
        return result

    def _word(self, variable: int, displacement: int) -> int:
        base = self._used(variable)
        if self._demands.grader and isinstance(base, Address) and base.stepped_back_at is not None:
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
        if self._demands.grader and self._characters > limits.STRICT_OUTPUT_CHARACTERS:
            limit = f"limit of {limits.STRICT_OUTPUT_CHARACTERS:,} characters"
            raise LimitReached(f"the output passed the Kanga interpreters' {limit}")

    def _out_of_steps(self) -> Fault:
        hint = "the program may never end; if it does, raise --max-steps"
        if self._demands.grader and self._max_steps == limits.STRICT_STEPS:
            hint = "the Kanga interpreters run no longer than that"
        return LimitReached(f"stopped at the limit of {self._max_steps:,} steps", hint)

    def _last_write(self, procedure: Procedure, variable: int) -> str | None:
        if variable == NONE:
            return None
        stack, name, line = self._stack, self._unit.spell(variable), self._unit.source.line
        if variable in stack.written_at:
            offset = procedure.offsets[stack.written_at[variable]]
            return f"{name} was last written at line {line(offset)}"
        if stack.callers and variable in self._unit.parameters(procedure):
            caller = stack.callers[-1]
            offset = caller.procedure.offsets[caller.pos]
            return f"{name} is an argument of the call at line {line(offset)}"
        return None
