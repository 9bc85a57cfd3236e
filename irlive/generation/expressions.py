"""Random values. Every variable is set before it is read, and holds one kind of value."""

from collections.abc import Callable
from typing import NamedTuple

from irlive import limits
from irlive.generation.code import Code, Draft
from irlive.generation.dice import Dice
from irlive.generation.plan import Plan
from irlive.machine import WORD_BYTES

BLOCK_WORDS = 2
_MOST_JUMPS = 400


class Expression(NamedTuple):
    op: str
    args: tuple[str | int, ...]


class Expressions:
    def __init__(self, plan: Plan, dice: Dice, code: Code, callees: list[Draft], most_work: int):
        self.plan, self.dice, self.code = plan, dice, code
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
        """For where the grammar takes a literal, though front ends use a temp."""
        if value in self.kept and self.dice.chance(0.6):
            return self.kept[value]
        return value if self.plan.liberal and self.dice.chance(0.7) else self.constant(value)

    def variable(self) -> str:
        return self.dice.pick(self.numbers) if self.numbers else self.constant(self.number())

    def number(self) -> int:
        return self.dice.between(2, 999)

    def operand(self, depth: int) -> str:
        if depth <= 0 or self.dice.chance(0.6):
            return self.variable()
        start = len(self.code)
        if self.side_effect and self.dice.chance(0.25):
            self.side_effect()
        op, args = self.expression(depth - 1)
        return self.code.intermediate(start, op, *args)

    def simple(self, depth: int) -> str | int:
        return self.literal(self.number()) if self.dice.chance(0.2) else self.operand(depth)

    def expression(self, depth: int) -> Expression:
        dice, roll = self.dice, self.dice.fraction()
        if roll < 0.1:
            return Expression("MOVE", (self.number(),))
        if roll < 0.25:
            return Expression("MOVE", (self.variable(),))
        if roll < 0.4 and self.blocks:
            return Expression("HLOAD", self.word())
        if roll < 0.45:
            return self.comparison(depth)
        if roll < 0.5 and depth > 0 and (callee := self.affordable_callee()):
            return self.call(callee)
        op = dice.pick([*self._arithmetic, "PLUS", "MINUS"])
        left = self.operand(depth)
        if op == "DIV":
            return Expression(op, (left, self.literal(dice.between(1, 3))))
        is_doubled = left in self.numbers and op != "MINUS" and dice.chance(0.15)
        return Expression(op, (left, left if is_doubled else self.simple(depth)))

    def comparison(self, depth: int) -> Expression:
        op = self.dice.pick(self._comparisons)
        return Expression(op, (self.operand(depth), self.simple(depth)))

    def condition(self) -> str:
        if self.flags and self.dice.chance(0.4):
            return self.dice.pick(self.flags)
        start, (op, args) = len(self.code), self.comparison(1)
        return self.code.intermediate(start, op, *args)

    def word(self) -> tuple[str, int]:
        """An address and an offset."""
        block, offset = self.dice.pick(self.blocks), WORD_BYTES * self.dice.below(BLOCK_WORDS)
        if self.dice.chance(0.7):
            return block, offset
        return self.code.intermediate(len(self.code), "PLUS", block, self.literal(offset)), 0

    def affordable_callee(self) -> Draft | None:
        callees = [each for each in self._callees if self.can_afford(*each.cost)]
        return self.dice.pick(callees) if callees else None

    def call(self, callee: Draft) -> Expression:
        code, name = self.code, callee.procedure.name
        code.work += callee.cost.work * code.times
        code.callees_jumps = max(code.callees_jumps, callee.cost.jumps + limits.PIGLET_JUMPS_A_CALL)
        self.called.add(name)
        if self.table and name in self.table[1] and self.dice.chance(0.6):
            offset = WORD_BYTES * self.table[1].index(name)
            target: str | int = code.intermediate(len(code), "HLOAD", self.table[0], offset)
        else:
            target = self.literal(name)
        counter = [self.constant(self.dice.between(1, 2))] if callee.is_recursive else []
        rest = self.arguments(callee.procedure.params - len(counter))
        return Expression("CALL", (target, *counter, *rest))

    def arguments(self, count: int) -> list[str]:
        """Without side effects, which the Piglet interpreters forget within a call."""
        side_effect, self.side_effect = self.side_effect, None
        arguments = [self.operand(1) for _ in range(count)]
        self.side_effect = side_effect
        return arguments
