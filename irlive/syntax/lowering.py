"""Flattening Piglet's nested expressions while they are parsed.

The parser finishes operands left to right and inside out, which is the order of evaluation, so
their statements are simply appended. Two things are known only later, and are settled in `finish`:
the numbers of the new temps, and the copies of operands that a later operand overwrites.
"""

from bisect import bisect_right
from itertools import count
from typing import NamedTuple

from irlive.ir import NONE, Fields, Literal, Op
from irlive.syntax.labels import ParsedProcedure

Moment = tuple[int, int]  # how many statements and labels the procedure had


class Expression(NamedTuple):
    """One operation on finished operands, which waits to learn its destination."""

    offset: int
    op: int
    left: int = NONE
    right: int = NONE
    literal: Literal = None
    args: tuple[int, ...] = ()

    def assigned_to(self, dest: int) -> Fields:
        return self.op, dest, self.left, self.right, self.literal, self.args


class Operand(NamedTuple):
    temp: int
    literal: Literal
    offset: int
    evaluated: Moment


class Lowering:
    """Lowers one procedure. Until `finish`, new temps are numbered downward from below NONE."""

    def __init__(self, parsed: ParsedProcedure) -> None:
        self._procedure, self._labels = parsed
        self.new_temps = 0
        self.nested_operands: list[int] = []  # offsets
        self._copies: list[tuple[Moment, Fields, int]] = []
        self._last_write: dict[int, int] = {}
        self._writes_known = 0

    def simple(self, value: Expression) -> Operand:
        if value.op != Op.MOVE:
            return self.in_temp(value)
        return Operand(value.right, value.literal, value.offset, self._now())

    def in_temp(self, value: Expression) -> Operand:
        temp = value.right
        if value.op != Op.MOVE or temp == NONE:
            temp = self._new_temp()
            self.nested_operands.append(value.offset)
            self._procedure.append(value.assigned_to(temp), value.offset)
        return Operand(temp, None, value.offset, self._now())

    def as_evaluated(self, operand: Operand) -> int:
        """The temp that still has the value that `operand` had when it was evaluated."""
        if operand.temp < 0 or not self._written_since(operand.temp, operand.evaluated[0]):
            return operand.temp
        copy = self._new_temp()
        statement = (Op.MOVE, copy, NONE, operand.temp, None, ())
        self._copies.append((operand.evaluated, statement, operand.offset))
        return copy

    def finish(self) -> ParsedProcedure:
        """The procedure with its copies in place, and its new temps numbered as they appear."""
        old, lowered = self._procedure, self._procedure.empty_copy()
        lowered.first_new_temp = first_number = old.first_unused_temp()
        numbers: dict[int, int] = {}

        def numbered(temp: int) -> int:
            return temp if temp >= NONE else numbers.setdefault(temp, first_number + len(numbers))

        def append(statement: Fields, offset: int) -> None:
            op, dest, left, right, literal, args = statement
            operands = numbered(dest), numbered(left), numbered(right)
            lowered.append((op, *operands, literal, tuple(map(numbered, args))), offset)

        copies = sorted(self._copies, key=lambda copy: copy[0], reverse=True)
        moments = [moment for moment, _, _ in reversed(copies)]
        for pos, statement in enumerate(old.fields()):
            while copies and copies[-1][0][0] == pos:
                append(*copies.pop()[1:])
            append(statement, old.offsets[pos])
        labels = [
            (name, pos + bisect_right(moments, (pos, index)), offset)
            for index, (name, pos, offset) in enumerate(self._labels)
        ]
        return ParsedProcedure(lowered, labels)

    def _now(self) -> Moment:
        return len(self._procedure), len(self._labels)

    def _new_temp(self) -> int:
        self.new_temps += 1
        return NONE - self.new_temps

    def _written_since(self, temp: int, pos: int) -> bool:
        dests = self._procedure.dests
        if pos == len(dests):
            return False
        known, self._writes_known = self._writes_known, len(dests)
        self._last_write.update(zip(dests[known:], count(known)))
        return self._last_write.get(temp, -1) >= pos
