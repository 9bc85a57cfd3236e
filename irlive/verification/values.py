"""Symbolic values. Two are the same tuple only if they are equal in every run."""

from collections.abc import Hashable
from typing import Final

from irlive.arithmetic import COMPUTE
from irlive.ir import COMMUTATIVE, Op
from irlive.machine import wrap

# A base and a number that is added to it. The base is CONSTANT, a procedure's number from 1, above
# those something computed in this walk, or below 0 something that the walk began with.
Value = tuple[int, int]
CONSTANT: Final = 0


def constant(number: int) -> Value:
    return CONSTANT, wrap(number)


def plus(value: Value, number: int) -> Value:
    return value[0], wrap(value[1] + number)


class Numbering:
    """Gives the values of one walk their bases."""

    def __init__(self, procedures: int) -> None:
        self._last = procedures
        self._known: dict[Hashable, Value] = {}
        self._memory = 0

    def fresh(self) -> Value:
        self._last += 1
        return self._last, 0

    def memory_changes(self) -> None:
        self._memory += 1

    def result(self, op: int, first: Value, second: Value) -> Value:
        """Of an operator, or of HLOAD from `first` at the offset `second`."""
        if op == Op.HLOAD:
            return self._of((plus(first, second[1]), self._memory))
        is_reversed = first[0] == CONSTANT or (second[0] != CONSTANT and second < first)
        if op in COMMUTATIVE and is_reversed:
            first, second = second, first
        if second[0] == CONSTANT and (op, second[1]) != (Op.DIV, 0):
            if first[0] == CONSTANT:
                return constant(COMPUTE[op](first[1], second[1]))
            if op in (Op.PLUS, Op.MINUS):
                return plus(first, COMPUTE[op](0, second[1]))
            if op in (Op.TIMES, Op.DIV) and second[1] == 1:
                return first
        return self._of((op, first, second))

    def _of(self, expression: Hashable) -> Value:
        return self._known.get(expression) or self._known.setdefault(expression, self.fresh())
