"""The language of the product program.

Its variables are ints. The even ones belong to the source, and the odd ones to the target. An
operand is a variable, or an instruction that stands for its own value.
"""

from enum import Enum
from typing import Final, NamedTuple

from irlive.ir.quads import NONE, Op

# An instruction's op is one of these, an operator or HLOAD. It may also be HALLOCATE, which here
# only stands for the fault that a bad size would cause.
COPY: Final = Op.MOVE
BRANCH: Final = Op.CJUMP  # ends a block, whose first successor is taken if the operand is 1
LITERAL, OPAQUE, PHI, OBLIGATION = range(-4, 0)


class Instruction:
    __slots__ = ("dest", "in_target", "literal", "op", "pos", "reads")

    def __init__(
        self,
        op: int,
        dest: int | None = None,
        reads: "tuple[Operand, ...]" = (),
        pos: int = NONE,
        in_target: bool = False,
        literal: int | str = 0,  # a number or a source procedure's name; HLOAD's offset
    ) -> None:
        self.op, self.dest, self.reads = op, dest, reads
        self.pos, self.in_target, self.literal = pos, in_target, literal


Operand = int | Instruction


class Role(Enum):
    """What an obligation says about its operands, of which the first is the source's."""

    USED = "they are equal, and the source needs the value"
    CARRIED = "they are equal: an argument, a result or a stored word"
    SIZE = "the target's is as large, or a few words larger"
    PRESERVED = "a register holds what it did at the entry"
    NOT_PASSED = "no PASSARG of this number awaits the call"
    FALLS = "the one operand is always 1"
    JUMPS = "the one operand is never 1"
    UNREACHABLE = "the two have come to different events"


class Obligation(Instruction):
    """Something to prove. `pos` is in the target. `literal` is added to the source's operand."""

    __slots__ = ("role", "source_pos")

    def __init__(
        self, role: Role, reads: tuple[Operand, ...], source_pos: int, pos: int, shift: int = 0
    ) -> None:
        super().__init__(OBLIGATION, None, reads, pos, literal=shift)
        self.role, self.source_pos = role, source_pos


class PositionPair(NamedTuple):
    source: int
    target: int


class ProductBlock(NamedTuple):
    """A basic block of the product program. Block 0 is the entry, and no block leads to it."""

    instructions: list[Instruction]
    successors: list[int]
    events: list[PositionPair]  # the events that were paired here


UNSET: Final = Instruction(OPAQUE)  # what a temp of the source holds before it is written
JUNK: Final = Instruction(OPAQUE)  # a value in the target that equals nothing
NOT_PASSED: Final = Instruction(LITERAL, literal="no argument")  # no procedure has this name


def source_variable(temp: int) -> int:
    return 2 * temp


def target_variable(location: int) -> int:
    return 2 * location + 1


def is_in_target(variable: int) -> bool:
    return variable % 2 == 1


def own_number(variable: int) -> int:
    return variable // 2


def entry_value(register: int) -> int:
    """Return the made-up temp that keeps a register's value at the entry. It is its own inverse."""
    return NONE - 1 - register


def is_entry_value(temp: int) -> bool:
    return temp < NONE


def passarg_location(number: int) -> int:
    """Return the made-up location that a PASSARG of this number writes. It is its own inverse."""
    return NONE - number


MEMORY: Final = source_variable(NONE)  # the heap, which both sides change together
