"""Writes random procedures that end soon, and that print enough for a lost value to show."""

from itertools import count

from irlive.fuzz.generate.builder import Cost, GeneratedProcedure, ProcedureBuilder
from irlive.fuzz.generate.expressions import BLOCK_WORDS, Expressions, RandomExpression
from irlive.fuzz.generate.plan import Plan
from irlive.fuzz.generate.random_source import RandomSource
from irlive.ir.machine import WORD_BYTES
from irlive.ir.packed import MAIN
from irlive.ir.statements import Procedure

_FIRST_LOCAL = 20  # front ends leave the temps below it to parameters
_WORK = 6000  # for all loops, calls and blocks; the Piglet interpreters' heap has 10,000 bytes
_DEEPEST = 3
_MOST_RECURSION = 3
_BLOCK_BYTES = BLOCK_WORDS * WORD_BYTES


def write_program(plan: Plan, rng: RandomSource) -> list[GeneratedProcedure]:
    """Return the procedures, MAIN first. Each calls only itself and those after it."""
    procedures: list[GeneratedProcedure] = []
    labels, first_temp = count(), _FIRST_LOCAL
    shares_labels = plan.unusual and rng.chance(0.3)
    for number in range(plan.callees, -1, -1):
        name, params = f"P{number}_run", rng.between(*plan.focus.params)
        if not number or (plan.unusual and rng.chance(0.1)):
            name, params = name if number else MAIN, 0
        first_local = params if plan.unusual else first_temp
        code = ProcedureBuilder(first_local, count() if shares_labels else labels)
        procedures.insert(0, _Writer(plan, rng, code, procedures, name, params).write())
        first_temp = next(code.temps)
    return procedures


class _Writer:
    def __init__(
        self,
        plan: Plan,
        rng: RandomSource,
        code: ProcedureBuilder,
        callees: list[GeneratedProcedure],
        name: str,
        params: int,
    ) -> None:
        self._plan, self._rng, self._code, self._callees = plan, rng, code, list(callees)
        self._name, self._params = name, params
        self._kinds = plan.focus.statements.split()
        self._is_recursive = "recurse" in self._kinds and params > 0 and rng.chance(0.6)
        self._may_recurse = self._is_recursive
        share = _WORK // (plan.callees + 1) // (_MOST_RECURSION if self._is_recursive else 1)
        self._values = Expressions(plan, rng, code, self._callees, share)
        self._writable: list[str] = []
        self._spent: list[str] = []
        self._depth = 0

    def write(self) -> GeneratedProcedure:
        code, values, rng = self._code, self._values, self._rng
        is_brief = self._name == MAIN and rng.chance(0.7)  # as most are
        self._take_parameters()
        self._set_variables(2 if is_brief else rng.between(*self._plan.focus.variables))
        if self._plan.nested:
            values.side_effect = self._side_effect
        end = len(code) + (0 if is_brief else self._plan.body_size)
        while len(code) < end:
            self._statement()
        if self._may_recurse:
            self._recurse()
        for callee in self._callees if self._name == MAIN else ():
            if callee.procedure.name not in values.called:
                start, (op, args) = len(code), values.call(callee)
                code.emit("PRINT", None, code.intermediate(start, op, *args))
        self._show_variables()
        if self._name != MAIN:
            code.emit("RETURN", None, values.simple(1))
        else:
            if rng.chance(0.1):
                code.emit("ERROR", None)
            code.emit("END", None)
        depth = _MOST_RECURSION if self._is_recursive else 1
        cost = Cost(code.work * depth, (code.own_jumps + 2) * depth + code.callees_jumps)
        procedure = Procedure(self._name, self._params, code.statements)
        return GeneratedProcedure(procedure, code.starts, cost, self._is_recursive)

    def _take_parameters(self) -> None:
        """Some parameters are never read, and some are written before they are read."""
        odd_share = self._rng.pick([0, 0.2, 0.5])
        for temp in (f"TEMP {index}" for index in range(self._params)):
            if self._is_recursive and temp == "TEMP 0":
                self._values.numbers.append(temp)
            elif not self._rng.chance(odd_share):
                self._declare(temp)
            elif self._rng.chance(0.5):
                self._emit(temp, self._values.expression(0))
                self._declare(temp)

    def _declare(self, temp: str) -> None:
        self._values.numbers.append(temp)
        self._writable.append(temp)

    def _set_variables(self, numbers: int) -> None:
        """Set numbers, blocks and flags in a random order, so that any kind may be spilled."""
        code, values, rng = self._code, self._values, self._rng
        uses_heap = not {"store", "new_block"}.isdisjoint(self._kinds)
        others = ["block"] * (2 if uses_heap else rng.below(2)) + ["flag", "kept", "table"]
        for kind in rng.shuffled(["number"] * numbers + others):
            if kind == "number":
                self._emit(temp := code.temp(), self._distinct())
                self._declare(temp)
            elif kind == "block":
                self._allocate(temp := code.temp())
                values.blocks.append(temp)
            elif kind == "flag" and rng.chance(0.6):
                self._emit(temp := code.temp(), values.comparison(0))
                values.flags.append(temp)
            elif kind == "kept" and rng.chance(0.6):
                names: list[int | str] = [each.procedure.name for each in self._callees]
                value = rng.pick([_BLOCK_BYTES, *names])
                code.emit("MOVE", temp := code.temp(), value)
                values.kept[value] = temp
            elif kind == "table" and self._callees and rng.chance(0.6):
                self._make_table([each.procedure.name for each in self._callees[:3]])

    def _distinct(self) -> RandomExpression:
        """Make a new value, since two variables with one value would hide a mix-up of the two."""
        if self._values.numbers and self._rng.chance(0.3):
            operands = self._values.variable(), self._values.literal(self._values.number())
            return RandomExpression("PLUS", operands)
        return RandomExpression("MOVE", (self._values.number(),))

    def _make_table(self, names: list[str]) -> None:
        code, values = self._code, self._values
        code.emit("HALLOCATE", table := code.temp(), values.literal(WORD_BYTES * len(names)))
        code.work += WORD_BYTES * len(names)
        for index, name in enumerate(names):
            code.emit("HSTORE", None, table, WORD_BYTES * index, values.constant(name))
        values.table = table, names

    def _allocate(self, block: str) -> None:
        self._code.emit("HALLOCATE", block, self._values.literal(_BLOCK_BYTES))
        self._code.work += _BLOCK_BYTES * self._code.times
        for offset in range(0, _BLOCK_BYTES, WORD_BYTES):
            self._code.emit("HSTORE", None, block, offset, self._values.variable())

    def _show_variables(self) -> None:
        """Print variables. Any that are left out die earlier, perhaps within a loop."""
        values, share = self._values, self._rng.pick([0.5, 1, 1])
        for temp in self._rng.shuffled([*values.numbers, *values.blocks, *values.flags]):
            if not self._rng.chance(share):
                continue
            if temp in values.blocks:
                temp = self._code.intermediate(len(self._code), "HLOAD", temp, 0)
            self._code.emit("PRINT", None, temp)

    def _emit(self, dest: str, expression: RandomExpression) -> None:
        self._code.emit(expression.op, dest, *expression.args)

    def _statement(self) -> None:
        kind = self._rng.pick(self._kinds)
        branches = kind in ("if", "loop", "both_arms", "check", "constant_branch", "recurse")
        if branches and (self._depth >= _DEEPEST or not self._values.can_afford(40)):
            kind = "assign"
        getattr(self, f"_write_{kind}")()

    def _block(self) -> None:
        """Write a few nested statements. A variable that they first set is not used after them."""
        known = len(self._values.numbers), len(self._writable)
        self._depth += 1
        for _ in range(self._rng.between(1, 3)):
            self._statement()
        self._depth -= 1
        del self._values.numbers[known[0] :], self._writable[known[1] :]

    def _side_effect(self) -> None:
        side_effect, self._values.side_effect = self._values.side_effect, None
        self._block()
        self._values.side_effect = side_effect

    def _assign(self, expression: RandomExpression) -> None:
        operands = [arg for arg in expression.args if arg in self._writable]
        if operands and self._rng.chance(0.3):
            self._emit(str(self._rng.pick(operands)), expression)
        elif self._writable and self._rng.chance(0.8):
            self._emit(self._rng.pick(self._writable), expression)
        else:
            self._emit(temp := self._code.temp(), expression)
            self._declare(temp)

    def _write_assign(self) -> None:
        self._assign(self._values.expression(2))

    def _write_print(self) -> None:
        self._code.emit("PRINT", None, self._values.simple(2))

    def _write_unread(self) -> None:
        callee = self._values.affordable_callee() if self._rng.chance(0.3) else None
        expression = self._values.call(callee) if callee else self._values.expression(0)
        self._emit(self._spent_variable() or self._code.temp(), expression)

    def _spent_variable(self) -> str | None:
        """Return a variable that has been read and will not be read again, if there is one."""
        if not self._depth and len(self._writable) > 2 and self._rng.chance(0.5):
            self._spent.append(temp := self._writable.pop(self._rng.below(2)))
            self._values.numbers.remove(temp)
        return self._rng.pick(self._spent) if self._spent and self._rng.chance(0.6) else None

    def _write_call(self) -> None:
        callee = self._values.affordable_callee()
        self._assign(self._values.call(callee) if callee else self._values.expression(1))

    def _write_store(self) -> None:
        self._code.emit("HSTORE", None, *self._values.word(), self._values.operand(1))

    def _write_new_block(self) -> None:
        if self._values.can_afford(_BLOCK_BYTES):
            self._allocate(self._rng.pick(self._values.blocks))
        else:
            self._write_assign()

    def _write_if(self, condition: str | None = None, result: str | None = None) -> None:
        code, otherwise, done = self._code, self._code.label(), self._code.label()
        code.emit("CJUMP", None, condition or self._values.condition(), otherwise)
        self._arm(result)
        if result or self._rng.chance(0.6):
            code.emit("JUMP", None, done)
            code.place(otherwise)
            self._arm(result)
            code.place(done)
        else:
            code.place(otherwise)

    def _arm(self, result: str | None) -> None:
        self._block()
        if result:
            self._emit(result, self._values.expression(1))

    def _write_both_arms(self) -> None:
        self._write_if(result=(temp := self._code.temp()))
        self._declare(temp)

    def _write_constant_branch(self) -> None:
        self._write_if(self._values.constant(self._rng.below(2)))

    def _write_check(self) -> None:
        """Write a check like that of an array's bounds. It never fails."""
        code, values, fine = self._code, self._values, self._code.label()
        start, large = len(code), values.constant(values.number())
        is_negative = code.intermediate(start, values.less, large, values.literal(0))
        code.emit("CJUMP", None, is_negative, fine)
        code.emit("ERROR", None)
        code.place(fine)

    def _write_loop(self) -> None:
        code, values, trips = self._code, self._values, self._rng.between(2, 3)
        counter, top, other = code.temp(), code.label(), code.label()
        tests_last = self._plan.unusual and self._rng.chance(0.5)
        code.emit("MOVE", counter, 0)
        if tests_last:
            code.emit("JUMP", None, other)
        code.place(top)
        with code.repeated(trips + 1):
            bound = trips if values.less == "LT" else trips - 1
            if not tests_last:
                going = code.intermediate(len(code), values.less, counter, values.literal(bound))
                code.emit("CJUMP", None, going, other)
            values.numbers.append(counter)
            self._block()
            values.numbers.remove(counter)
            code.emit("PLUS", counter, counter, values.literal(1))
            if tests_last:
                code.place(other)
                start = len(code)
                ended = code.intermediate(start, values.less, values.constant(trips), counter)
                code.emit("CJUMP", None, ended, top)
            else:
                code.emit("JUMP", None, top)
                code.place(other)

    def _write_recurse(self) -> None:
        if self._may_recurse and self._code.times == 1:
            self._recurse()
        else:
            self._write_call()

    def _recurse(self) -> None:
        code, values, done = self._code, self._values, self._code.label()
        self._may_recurse = False
        start, least = len(code), values.constant(0 if values.less == "LT" else 1)
        code.emit("CJUMP", None, code.intermediate(start, values.less, least, "TEMP 0"), done)
        start, target = len(code), values.literal(self._name)
        fewer = code.intermediate(len(code), "MINUS", "TEMP 0", values.literal(1))
        arguments = values.arguments(self._params - 1)
        code.emit("PRINT", None, code.intermediate(start, "CALL", target, fewer, *arguments))
        code.place(done)
