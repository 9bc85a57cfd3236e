"""Kanga's registers, stack slots and calling convention, and the 32-bit arithmetic of all dialects.

As variables, the 24 registers are numbered from 0 in the order of their names, and the slots follow
them.
"""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Final

from irlive.base import limits
from irlive.ir.quads import Op

REGISTER_NAMES: Final = tuple(
    f"{bank}{number}"
    for bank, size in (("a", 4), ("s", 8), ("t", 10), ("v", 2))
    for number in range(size)
)
REGISTER: Final = {name: register for register, name in enumerate(REGISTER_NAMES)}


def _bank(letter: str) -> tuple[int, ...]:
    return tuple(register for name, register in REGISTER.items() if name[0] == letter)


ARGUMENT_REGISTERS: Final = _bank("a")
SAVED_REGISTERS: Final = _bank("s")
TEMPORARY_REGISTERS: Final = _bank("t")
V0: Final = REGISTER["v0"]
V1: Final = REGISTER["v1"]
WRITTEN_BY_CALL: Final = (*ARGUMENT_REGISTERS, *TEMPORARY_REGISTERS, V0, V1)
DESTROYED_BY_CALL: Final = tuple(register for register in WRITTEN_BY_CALL if register != V0)

FIRST_SLOT: Final = len(REGISTER_NAMES)  # SPILLEDARG k is the variable FIRST_SLOT + k
# In the middle of allocation, Kanga still has temps. TEMP k is the variable FIRST_TEMP + k.
FIRST_TEMP: Final[int] = 2 * 10**limits.NUMBER_DIGITS

WORD_BYTES: Final = 4
INT_MIN: Final = -(1 << 31)
INT_MAX: Final = (1 << 31) - 1


@lru_cache(maxsize=1 << 10)
def variable_name(variable: int) -> str:
    if variable < FIRST_SLOT:
        return REGISTER_NAMES[variable]
    if variable >= FIRST_TEMP:
        return f"TEMP {variable - FIRST_TEMP}"
    return f"SPILLEDARG {variable - FIRST_SLOT}"


def argument_location(index: int) -> int:
    """Return the register or slot in which a callee finds an argument, counted from 0."""
    if index < len(ARGUMENT_REGISTERS):
        return ARGUMENT_REGISTERS[index]
    return FIRST_SLOT + index - len(ARGUMENT_REGISTERS)


def stack_arguments(arguments: int) -> int:
    """Return how many of a call's arguments go by PASSARG."""
    return max(0, arguments - len(ARGUMENT_REGISTERS))


def wrap(number: int) -> int:
    """Reduce a number to a signed 32-bit word."""
    return ((number - INT_MIN) & 0xFFFFFFFF) + INT_MIN


def _divide(left: int, right: int) -> int:
    """Round toward zero, as Java does."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


# Results still have to be wrapped to 32 bits.
COMPUTE: Final[dict[int, Callable[[int, int], int]]] = {
    Op.LT: lambda left, right: 1 if left < right else 0,
    Op.LE: lambda left, right: 1 if left <= right else 0,
    Op.NE: lambda left, right: 1 if left != right else 0,
    Op.PLUS: operator.add,
    Op.MINUS: operator.sub,
    Op.TIMES: operator.mul,
    Op.DIV: _divide,
}


def compute(op: int, left: int, right: int) -> int:
    """Apply an operator to two words. The caller must rule out a division by zero."""
    return wrap(COMPUTE[op](left, right))
