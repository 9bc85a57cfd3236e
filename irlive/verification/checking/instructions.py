"""The language of the joint program.

Its variables are ints: even ones are the source's, and odd ones the target's. An operand is a
variable, or an instruction that stands for its own value.
"""

from enum import Enum
from typing import Final, NamedTuple

from irlive.ir import NONE, Op

# Beside these, `op` may be an operator, HLOAD, or HALLOCATE for the mere asking of a size.
COPY: Final = Op.MOVE
BRANCH: Final = Op.CJUMP  # ends a step, whose first successor is the way on 1
LITERAL, OPAQUE, PHI, CLAIM = range(-4, 0)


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
    """What a claim says of its operands, the source's and the target's."""

    USED = "they are equal, and the source needs the value"
    CARRIED = "they are equal: an argument, a result or a stored word"
    SIZE = "the target's is as large, or a few words larger"
    PRESERVED = "a register holds what it did at the entry"
    NOT_PASSED = "no PASSARG of this number awaits the call"
    FALLS = "the one operand is always 1"
    JUMPS = "the one operand is never 1"
    UNREACHABLE = "the two have come to different events"


class Claim(Instruction):
    """`pos` is the target's. `literal` is added to the source's operand first."""

    __slots__ = ("role", "source_pos")

    def __init__(
        self, role: Role, reads: tuple[Operand, ...], source_pos: int, pos: int, shift: int = 0
    ) -> None:
        super().__init__(CLAIM, None, reads, pos, literal=shift)
        self.role, self.source_pos = role, source_pos


class Step(NamedTuple):
    """A basic block. Step 0 is the entry, and no step leads to it."""

    instructions: list[Instruction]
    successors: list[int]
    events: list[tuple[int, int]]  # the positions that were paired here


UNSET: Final = Instruction(OPAQUE)  # in a temp of the source that has not been written
JUNK: Final = Instruction(OPAQUE)  # in the target, where it equals nothing
NOT_PASSED: Final = Instruction(LITERAL, literal="no argument")  # no procedure has this name


def source_variable(temp: int) -> int:
    return 2 * temp


def target_variable(location: int) -> int:
    return 2 * location + 1


def is_targets(variable: int) -> bool:
    return variable % 2 == 1


def own_number(variable: int) -> int:
    return variable // 2


def callers(register: int) -> int:
    """A temp that stands for a register's value at the entry. It is its own inverse."""
    return NONE - 1 - register


def passed(number: int) -> int:
    """The location that PASSARG `number` writes. It is its own inverse."""
    return NONE - number


MEMORY: Final = source_variable(NONE)  # the heap, which both sides change together
