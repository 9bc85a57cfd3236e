"""Makes random expressions. Each variable is set before it is read, and holds one kind of value."""

from collections.abc import Callable
from typing import NamedTuple

from irlive.backend.courses.limits import PIGLET_JUMPS_A_CALL
from irlive.fuzz.generate.builder import GeneratedProcedure, ProcedureBuilder
from irlive.fuzz.generate.plan import Plan
from irlive.fuzz.generate.random_source import RandomSource
from irlive.ir.machine import WORD_BYTES

BLOCK_WORDS = 2
_MOST_JUMPS = 400


class RandomExpression(NamedTuple):
    op: str
    args: tuple[str | int, ...]


class Expressions:
    """Knows which variables are set so far, and writes the statements that compute a value."""

    def __init__(
        self,
        plan: Plan,
        rng: RandomSource,
        code: ProcedureBuilder,
        callees: list[GeneratedProcedure],
        most_work: int,
    ):
        self.plan, self.rng, self.code = plan, rng, code
        self.numbers: list[str] = []
        self.blocks: list[str] = []  # each has BLOCK_WORDS numbers
        self.flags: list[str] = []  # 0 or 1
        self.kept: dict[str | int, str] = {}  # the temp for a size or a procedure's address
        self.table: tuple[str, list[str]] | None = None  # a block of procedures' addresses
        self.side_effect: Callable[[], None] | None = None  # writes a statement within a value
        self.called: set[str] = set()
        self._callees, self._most_work = callees, most_work
        self._arithmetic = [op for op in plan.operators if op not in ("LT", "LE", "NE")]
        self._comparisons = [op for op in plan.operators if op not in self._arithmetic]
        self.less = self._comparisons[0]

    def can_afford(self, work: int, jumps: int = 0) -> bool:
        code = self.code
        fits_the_stack = code.own_jumps + max(jumps, code.callees_jumps) < _MOST_JUMPS
        return fits_the_stack and code.work + work * code.times <= self._most_work

    def constant(self, value: int | str) -> str:
        return self.code.intermediate(len(self.code), "MOVE", value)

    def literal(self, value: int | str) -> str | int:
        """Return an operand for a place where the grammar takes a literal. Front ends use temps."""
        if value in self.kept and self.rng.chance(0.6):
            return self.kept[value]
        return value if self.plan.unusual and self.rng.chance(0.7) else self.constant(value)

    def variable(self) -> str:
        return self.rng.pick(self.numbers) if self.numbers else self.constant(self.number())

    def number(self) -> int:
        return self.rng.between(2, 999)

    def operand(self, depth: int) -> str:
        if depth <= 0 or self.rng.chance(0.6):
            return self.variable()
        start = len(self.code)
        if self.side_effect and self.rng.chance(0.25):
            self.side_effect()
        op, args = self.expression(depth - 1)
        return self.code.intermediate(start, op, *args)

    def simple(self, depth: int) -> str | int:
        return self.literal(self.number()) if self.rng.chance(0.2) else self.operand(depth)

    def expression(self, depth: int) -> RandomExpression:
        rng, roll = self.rng, self.rng.fraction()
        if roll < 0.1:
            return RandomExpression("MOVE", (self.number(),))
        if roll < 0.25:
            return RandomExpression("MOVE", (self.variable(),))
        if roll < 0.4 and self.blocks:
            return RandomExpression("HLOAD", self.word())
        if roll < 0.45:
            return self.comparison(depth)
        if roll < 0.5 and depth > 0 and (callee := self.affordable_callee()):
            return self.call(callee)
        op = rng.pick([*self._arithmetic, "PLUS", "MINUS"])
        left = self.operand(depth)
        if op == "DIV":
            return RandomExpression(op, (left, self.literal(rng.between(1, 3))))
        is_doubled = left in self.numbers and op != "MINUS" and rng.chance(0.15)
        return RandomExpression(op, (left, left if is_doubled else self.simple(depth)))

    def comparison(self, depth: int) -> RandomExpression:
        op = self.rng.pick(self._comparisons)
        return RandomExpression(op, (self.operand(depth), self.simple(depth)))

    def condition(self) -> str:
        if self.flags and self.rng.chance(0.4):
            return self.rng.pick(self.flags)
        start, (op, args) = len(self.code), self.comparison(1)
        return self.code.intermediate(start, op, *args)

    def word(self) -> tuple[str, int]:
        """Return the address and the offset of some word in the heap."""
        block, offset = self.rng.pick(self.blocks), WORD_BYTES * self.rng.below(BLOCK_WORDS)
        if self.rng.chance(0.7):
            return block, offset
        return self.code.intermediate(len(self.code), "PLUS", block, self.literal(offset)), 0

    def affordable_callee(self) -> GeneratedProcedure | None:
        callees = [each for each in self._callees if self.can_afford(*each.cost)]
        return self.rng.pick(callees) if callees else None

    def call(self, callee: GeneratedProcedure) -> RandomExpression:
        code, name = self.code, callee.procedure.name
        code.work += callee.cost.work * code.times
        code.callees_jumps = max(code.callees_jumps, callee.cost.jumps + PIGLET_JUMPS_A_CALL)
        self.called.add(name)
        if self.table and name in self.table[1] and self.rng.chance(0.6):
            offset = WORD_BYTES * self.table[1].index(name)
            target: str | int = code.intermediate(len(code), "HLOAD", self.table[0], offset)
        else:
            target = self.literal(name)
        counter = [self.constant(self.rng.between(1, 2))] if callee.is_recursive else []
        rest = self.arguments(callee.procedure.params - len(counter))
        return RandomExpression("CALL", (target, *counter, *rest))

    def arguments(self, count: int) -> list[str]:
        """Arguments have no side effects, which the Piglet interpreters forget after a call."""
        side_effect, self.side_effect = self.side_effect, None
        arguments = [self.operand(1) for _ in range(count)]
        self.side_effect = side_effect
        return arguments
