"""What a variable can hold. A value that may cause a fault remembers where it came from."""

from typing import NamedTuple

from irlive.ir import NONE, Unit


class Unset(NamedTuple):
    """No value. It may be copied, but not used."""

    cause: str  # with places for {name} and {line}
    variable: int = NONE
    offset: int = 0

    def origin(self, unit: Unit) -> str:
        name = None if self.variable == NONE else unit.spell(self.variable)
        return self.cause.format(name=name, line=unit.source.line(self.offset))


NEVER_SET = "{name} was never set"
COPIED_UNSET = "{name} had not been set when line {line} read it"
EMPTY_WORD = "line {line} loaded a heap word to which nothing had been stored"
LOST_IN_CALL = "the call at line {line} destroyed {name}"
LOST_IN_SYSTEM_CALL = "line {line} becomes a system call in MIPS, which destroys {name}"


class Destroyed(NamedTuple):
    """What a Kanga register holds after a call, until it is written again."""

    call_offset: int


class Null(int):
    """The literal 0, or a sum with it: what a null address looks like."""

    offset: int


class Block(NamedTuple):
    start: int
    size: int
    offset: int


class Address(int):
    """Made only where addresses are checked."""

    block: Block
    stepped_back_at: int | None = None


class Code(int):
    """A procedure's address, likewise."""


class Located(int):
    """In the Piglet interpreters, a number that depends on where a block or a procedure lies."""


Value = int | Unset | Destroyed | None  # None: not written yet


def null(number: int, offset: int) -> Null:
    value = Null(number)
    value.offset = offset
    return value


def address(number: int, block: Block) -> Address:
    value = Address(number)
    value.block = block
    return value


class Fault(Exception):
    """The program did something meaningless. The main loop adds the place.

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
