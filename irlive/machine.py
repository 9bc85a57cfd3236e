"""Kanga's registers, stack slots and calling convention, and the 32-bit word of all dialects."""

from typing import Final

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
# The next stage makes system calls of PRINT and HALLOCATE. No Kanga interpreter shows this.
DESTROYED_BY_SYSTEM_CALL: Final = (REGISTER["a0"], V0, V1)
OPERATOR_SCRATCH: Final = REGISTER["a0"]  # some translators load each second operand into it

FIRST_SLOT: Final = len(REGISTER_NAMES)  # SPILLEDARG k is the variable FIRST_SLOT + k

WORD_BYTES: Final = 4
INT_MIN: Final = -(1 << 31)
INT_MAX: Final = (1 << 31) - 1


def variable_name(variable: int) -> str:
    if variable < FIRST_SLOT:
        return REGISTER_NAMES[variable]
    return f"SPILLEDARG {variable - FIRST_SLOT}"


def argument_location(index: int) -> int:
    """The register or slot in which a callee finds its argument `index`, counted from 0."""
    if index < len(ARGUMENT_REGISTERS):
        return ARGUMENT_REGISTERS[index]
    return FIRST_SLOT + index - len(ARGUMENT_REGISTERS)


def stack_arguments(arguments: int) -> int:
    """How many of a call's arguments go by PASSARG."""
    return max(0, arguments - len(ARGUMENT_REGISTERS))


def wrap(number: int) -> int:
    return ((number - INT_MIN) & 0xFFFFFFFF) + INT_MIN
