"""What a variable can hold. A value that may cause a fault remembers where it came from."""

from typing import NamedTuple

from irlive.ir.packed import Unit
from irlive.ir.quads import NONE


class Unset(NamedTuple):
    """The lack of a value. It may be copied, but not used."""

    cause: str  # one of the templates below
    variable: int = NONE
    offset: int = 0

    def origin(self, unit: Unit) -> str:
        name = None if self.variable == NONE else unit.spell(self.variable)
        return self.cause.format(name=name, place=unit.where(self.offset))


NEVER_SET = "{name} was never set"
COPIED_UNSET = "{name} had not been set when {place} read it"
EMPTY_WORD = "{place} loaded a heap word to which nothing had been stored"
LOST_IN_CALL = "the call at {place} destroyed {name}"
LOST_IN_SYSTEM_CALL = "{place} becomes a system call in MIPS, which destroys {name}"


class Destroyed(NamedTuple):
    """What a Kanga register holds after a call, until it is written again."""

    call_offset: int


class Null(int):
    """The literal 0, or a sum with it. If it is used as an address, the fault names its line."""

    offset: int


class HeapBlock(NamedTuple):
    start: int
    size: int
    offset: int


class Address(int):
    """An address that knows its block. Only a run that checks addresses makes these."""

    block: HeapBlock
    stepped_back_at: int | None = None  # the offset of a statement that took it back to the start


class ProcedureAddress(int):
    """The address of a procedure. Only a run that checks addresses makes these."""


class AddressDependent(int):
    """In the Piglet interpreters, a number that depends on where a block or a procedure lies."""


ANY_ADDRESS = (Address, ProcedureAddress)
Value = int | Unset | Destroyed | None  # None: not written yet


def null(number: int, offset: int) -> Null:
    value = Null(number)
    value.offset = offset
    return value


def address(number: int, block: HeapBlock) -> Address:
    value = Address(number)
    value.block = block
    return value


class Fault(Exception):
    """The program did something that has no meaning. The main loop adds the place.

    If a `variable` is to blame, the hint will say where its value came from.
    """

    def __init__(self, message: str, hint: str | None = None, variable: int = NONE) -> None:
        self.message = message
        self.hint = hint
        self.variable = variable


class ReachedError(Exception):
    """The program ends as at an ERROR statement."""


class LimitReached(Fault):
    """The program may be right, but needs more than a run allows."""
