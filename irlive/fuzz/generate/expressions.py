"""Writes random Piglet expressions, of the forms that a MiniJava front end emits.

Every value has a kind, so that no address is printed and no number is called. All objects are of
one class, whose table has every procedure. A procedure's first parameter is `this`.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto
from itertools import count
from typing import NamedTuple

from irlive.backend.courses.languages import PIGLET_JUMPS_A_CALL
from irlive.fuzz.generate.plan import Plan, RandomSource
from irlive.fuzz.restyling import FIRST_LOCAL
from irlive.fuzz.unusual import Trait
from irlive.ir.machine import INT_MAX, WORD_BYTES

# An object has its table at offset 0, then these two words, and a number at the plan's offset.
FLAG_OFFSET, SPARE_OFFSET = 4, 8
_MOST_JUMPS = 400
_COMPARISONS = ("LT", "LE", "NE")


class Kind(Enum):
    NUMBER = auto()
    FLAG = auto()  # 0 or 1
    SIZE = auto()  # 8 or 12
    BLOCK = auto()  # the address of two numbers
    OBJECT = auto()
    CODE = auto()  # the address of the procedure that was written first
    COUNTER = auto()  # an argument of 1 or 2, which the callee counts down
    UNREAD = auto()  # a value that nobody looks at


class Cost(NamedTuple):
    """The most that some code may cost the Piglet interpreters, which have little room."""

    work: int = 0  # values computed, and bytes allocated
    jumps: int = 0  # how many they hold on Java's stack at once


class Callee(NamedTuple):
    name: str
    parameters: tuple[Kind, ...]
    result: Kind
    cost: Cost = Cost()


class Expressions:
    """Knows which variables of one procedure are set so far, and what its code has cost."""

    def __init__(
        self, plan: Plan, rng: RandomSource, table: list[str], callees: list[Callee], budget: int
    ) -> None:
        """`table` names every procedure that objects have, and `callees` are those it may call."""
        self.variables: dict[Kind, list[str]] = defaultdict(list)
        self.writable: list[str] = []
        self.called: set[str] = set()
        self.labels: Iterator[int] = count()
        self.times = 1  # how often what is written now may run
        self.work = self.own_jumps = self.callees_jumps = 0
        self.less = plan.operators[0]
        self._plan, self._rng, self._table, self._callees = plan, rng, table, callees
        self._budget = budget
        self._temps = count(FIRST_LOCAL)
        self._scratch = self.temp()  # some front ends load every word into the same temp
        self._is_in_call = False

    def temp(self) -> str:
        return f"TEMP {next(self._temps)}"

    def label(self) -> str:
        self.own_jumps += self.times
        return f"L{next(self.labels)}"

    def sometimes(self, trait: Trait, probability: float) -> bool:
        return trait in self._plan.traits and self._rng.chance(probability)

    def can_afford(self, work: int, jumps: int = 0) -> bool:
        fits_the_stack = self.own_jumps + max(jumps, self.callees_jumps) < _MOST_JUMPS
        return fits_the_stack and self.work + work * self.times <= self._budget

    def literal(self, value: int) -> str:
        return str(value) if self._plan.literal_operands else self.through_a_temp(str(value))

    def through_a_temp(self, value: str) -> str:
        return f"BEGIN MOVE {(temp := self.temp())} {value} RETURN {temp} END"

    def number(self) -> int:
        """Most numbers are all different, since equal values would hide a mix-up of two temps."""
        ranges = [(0, 1), (0, 1), (32_768, 65_535), (65_536, 2**30), (2**30, INT_MAX)]
        return self._rng.between(*self._rng.pick(ranges) if self._rng.chance(0.15) else (2, 999))

    def value(self, kind: Kind, depth: int) -> str:
        """Return a variable or an expression of this kind, with at most `depth` more levels."""
        rng = self._rng
        self.work += self.times
        if kind is Kind.UNREAD:
            return self._unread(depth)
        if self.variables[kind] and (depth <= 0 or rng.chance(0.5)):
            return rng.pick(self.variables[kind])
        if depth > 0 and rng.chance(0.25) and (callee := self.affordable_callee(kind)):
            return self.call(callee, depth - 1)
        if depth > 0 and kind is not Kind.COUNTER and rng.chance(0.2):
            return self._with_statements(kind, depth - 1)
        return self.computed(kind, depth - 1)

    def computed(self, kind: Kind, depth: int) -> str:
        """Return an expression that makes a new value of this kind."""
        match kind:
            case Kind.NUMBER:
                return self._number(depth)
            case Kind.FLAG:
                return self._flag(depth)
            case Kind.SIZE if depth >= 0 and self._rng.chance(0.5):
                words = f"PLUS {self.value(Kind.FLAG, depth)} {self.literal(2)}"
                return f"TIMES {words} {self.literal(WORD_BYTES)}"
            case Kind.SIZE:
                return self.literal(2 * WORD_BYTES)
            case Kind.BLOCK:
                return self._new_block(depth)
            case Kind.OBJECT:
                return self._new_object()
            case Kind.CODE if self.sometimes(Trait.ADDRESS_OPERAND, 0.5):
                return self._table[0]
            case Kind.CODE:
                return self._load(self._load(self.value(Kind.OBJECT, depth), 0), 0)
        return self.literal(self._rng.between(1, 2))

    def _number(self, depth: int) -> str:
        rng, roll = self._rng, self._rng.fraction()
        if depth < 0 or roll < 0.15:
            return self.literal(self.number())
        if roll < 0.35 and self.can_afford(100):
            return self._load(*self.word(depth))
        if roll < 0.42:
            return self._flag(depth)
        arithmetic = [op for op in self._plan.operators if op not in _COMPARISONS]
        if (op := rng.pick([*arithmetic, "PLUS", "MINUS"])) == "DIV":
            divisor = (
                self.value(Kind.SIZE, 0) if rng.chance(0.5) else self.literal(rng.between(1, 3))
            )
            return f"DIV {self.value(Kind.NUMBER, depth)} {divisor}"
        return self._operation(op, depth)

    def _operation(self, op: str, depth: int) -> str:
        left = self.value(Kind.NUMBER, depth)
        if left.startswith("TEMP") and op != "MINUS" and self._rng.chance(0.1):
            return f"{op} {left} {left}"
        if self._rng.chance(0.2):
            return f"{op} {left} {self.literal(self.number())}"
        return f"{op} {left} {self.after(left, Kind.NUMBER, self.value(Kind.NUMBER, depth))}"

    def _flag(self, depth: int) -> str:
        rng, roll = self._rng, self._rng.fraction()
        if depth < 0 or roll < 0.55:
            comparisons = [op for op in self._plan.operators if op in _COMPARISONS]
            return self._operation(rng.pick(comparisons), depth)
        if roll < 0.62:
            return self.literal(rng.below(2))
        if roll < 0.75:
            return f"MINUS {self.literal(1)} {self.value(Kind.FLAG, depth)}"
        if roll < 0.87 and self.variables[Kind.OBJECT]:
            return self._load(self.value(Kind.OBJECT, depth), FLAG_OFFSET)
        both, done = self.temp(), self.label()  # Java's &&
        tests = [f"CJUMP {self.value(Kind.FLAG, depth)} {done}" for _ in range(2)]
        return f"BEGIN MOVE {both} 0 {' '.join(tests)} MOVE {both} 1 {done} NOOP RETURN {both} END"

    def address(self) -> str:
        """Return a new block or a procedure's name, for a place where nobody looks at it."""
        self.work += 3 * WORD_BYTES * self.times
        return self._rng.pick([f"HALLOCATE {self.value(Kind.SIZE, 0)}", *self._table[:1]])

    def _unread(self, depth: int) -> str:
        if self.sometimes(Trait.ADDRESS_OPERAND, 0.5):
            return self.address()
        known = [kind for kind in (Kind.BLOCK, Kind.OBJECT) if self.variables[kind]]
        return self.value(self._rng.pick([Kind.NUMBER, Kind.NUMBER, *known]), min(depth, 0))

    def _with_statements(self, kind: Kind, depth: int) -> str:
        if self.sometimes(Trait.EMPTY_BEGIN, 0.4):
            return f"BEGIN RETURN {self.value(kind, depth)} END"
        if self.sometimes(Trait.PRINT_IN_OPERAND, 0.6):
            return self._after_a_print(self.value(kind, depth))
        if kind is not Kind.NUMBER or self._rng.chance(0.5):
            return self.through_a_temp(self.value(kind, depth))
        first = f"MOVE {(temp := self.temp())} {self.value(kind, depth)}"
        return f"BEGIN {first} RETURN PLUS {temp} {self.value(kind, depth)} END"

    def _after_a_print(self, value: str) -> str:
        return f"BEGIN PRINT {self.value(Kind.NUMBER, 0)} RETURN {value} END"

    def after(self, earlier: str, kind: Kind, later: str) -> str:
        """Return the later of two operands. In an unusual program it may change the earlier."""
        # The Piglet interpreters forget what a call's operands have written, once it returns.
        may_change = earlier in self.writable and not self._is_in_call
        if may_change and self.sometimes(Trait.CHANGED_OPERAND, 0.5):
            return f"BEGIN MOVE {earlier} {self.computed(kind, -1)} RETURN {later} END"
        return later

    def word(self, depth: int) -> tuple[str, int]:
        """Return the address and the offset of some number in the heap."""
        if self.variables[Kind.OBJECT] and self._rng.chance(0.3):
            return self.value(Kind.OBJECT, depth), self._plan.field_offset
        block = self.value(Kind.BLOCK, depth)
        if self._rng.chance(0.6):
            return block, WORD_BYTES * self._rng.below(2)
        return f"PLUS {block} TIMES {self.value(Kind.FLAG, depth)} {self.literal(WORD_BYTES)}", 0

    def _load(self, address: str, offset: int) -> str:
        temp = self._scratch if self.sometimes(Trait.CHANGED_OPERAND, 0.7) else self.temp()
        return f"BEGIN HLOAD {temp} {address} {offset} RETURN {temp} END"

    def _new_block(self, depth: int) -> str:
        self.work += 3 * WORD_BYTES * self.times
        block, size = self.temp(), self.value(Kind.SIZE, depth + 1)
        stores = [f"HSTORE {block} {at} {self.value(Kind.NUMBER, 0)}" for at in (0, WORD_BYTES)]
        return f"BEGIN MOVE {block} HALLOCATE {size} {' '.join(stores)} RETURN {block} END"

    def _new_object(self) -> str:
        this, table = self.temp(), self.temp()
        sizes = self._plan.field_offset + WORD_BYTES, WORD_BYTES * max(1, len(self._table))
        self.work += sum(sizes) * self.times
        statements = [
            f"MOVE {this} HALLOCATE {self.literal(sizes[0])}",
            f"MOVE {table} HALLOCATE {self.literal(sizes[1])}",
            *(f"HSTORE {table} {WORD_BYTES * at} {name}" for at, name in enumerate(self._table)),
            f"HSTORE {this} 0 {table}",
            f"HSTORE {this} {FLAG_OFFSET} {self.literal(self._rng.below(2))}",
            f"HSTORE {this} {self._plan.field_offset} {self.literal(self.number())}",
        ]
        return f"BEGIN {' '.join(statements)} RETURN {this} END"

    def affordable_callee(self, result: Kind | None = None) -> Callee | None:
        fitting = [each for each in self._callees if result in (None, each.result)]
        affordable = [each for each in fitting if self.can_afford(*each.cost)]
        return self._rng.pick(affordable) if affordable else None

    def call(self, callee: Callee, depth: int, counter: str = "") -> str:
        """Return a call. `counter` is the argument to count down, if it is not to be a constant."""
        self.work += callee.cost.work * self.times
        self.callees_jumps = max(self.callees_jumps, callee.cost.jumps + PIGLET_JUMPS_A_CALL)
        self.called.add(callee.name)
        with self._within_a_call():
            arguments = [
                counter if counter and kind is Kind.COUNTER else self.value(kind, depth)
                for kind in callee.parameters
            ]
            if depth > 0 and (inner := self.affordable_callee(Kind.NUMBER)):  # f(g(), g())
                numbers = [at for at, kind in enumerate(callee.parameters) if kind is Kind.NUMBER]
                for at in numbers[:2]:
                    arguments[at] = self.call(inner, 0)
            if self.sometimes(Trait.PRINT_IN_OPERAND, 0.5):
                arguments[:3] = map(self._after_a_print, arguments[:3])
            if Kind.NUMBER in callee.parameters[:-1] and self.sometimes(Trait.CHANGED_OPERAND, 0.4):
                return self._call_that_changes(callee, arguments, depth)
            return self._dispatch(callee, arguments, depth)

    def _dispatch(self, callee: Callee, arguments: list[str], depth: int) -> str:
        rng, (name, *_) = self._rng, callee
        if self.sometimes(Trait.CALL_BY_NAME, 0.7):
            return f"CALL {name} ( {' '.join(arguments)} )"
        if name == self._table[0] and self.variables[Kind.CODE] and rng.chance(0.7):
            return f"CALL {self.value(Kind.CODE, depth + 1)} ( {' '.join(arguments)} )"
        this, table = self.temp(), self.temp()
        target, offset = rng.pick([table, self.temp()]), WORD_BYTES * self._table.index(name)
        receiver = arguments[0] if arguments else self.value(Kind.OBJECT, 0)
        lookup = f"MOVE {this} {receiver} HLOAD {table} {this} 0 HLOAD {target} {table} {offset}"
        passed = " ".join([this, *arguments[1:]] if arguments else [])
        if rng.chance(0.7):
            return f"CALL BEGIN {lookup} RETURN {target} END ( {passed} )"
        return f"BEGIN {lookup} RETURN CALL {target} ( {passed} ) END"

    def _call_that_changes(self, callee: Callee, arguments: list[str], depth: int) -> str:
        """The last argument changes the temp that holds an earlier argument, or the target."""
        temp, at = self.temp(), callee.parameters.index(Kind.NUMBER)
        arguments[-1] = f"BEGIN MOVE {temp} {self.number()} RETURN {arguments[-1]} END"
        if self._rng.chance(0.4):
            first, call = callee.name, f"CALL {temp} ( {' '.join(arguments)} )"
        else:
            first, arguments[at] = self.literal(self.number()), temp
            call = self._dispatch(callee, arguments, depth)
        return f"BEGIN MOVE {temp} {first} RETURN {call} END"

    @contextmanager
    def _within_a_call(self) -> Iterator[None]:
        was_in_call, self._is_in_call = self._is_in_call, True
        yield
        self._is_in_call = was_in_call
