"""What the courses' own interpreters have room for, and what a Kanga header's numbers allow.

Each function returns a message about what does not fit, or None if all is well.
"""

from irlive.base.wording import count_of, quote
from irlive.ir.machine import FIRST_SLOT
from irlive.ir.packed import PackedProcedure

# The Kanga interpreters. `run --strict` applies these too.
KANGA_STEPS = 1_000_001  # they say a million, and let one more through
KANGA_CALL_DEPTH = 50
KANGA_SLOTS = 999_999
KANGA_OUTPUT_CHARACTERS = 50_000

# The Piglet interpreters.
PIGLET_TEMPS = 10_000
PIGLET_HEAP_BYTES = 10_000
PIGLET_ARGUMENTS = 20
# Each jump that is taken uses some of Java's stack until its procedure returns. This is about how
# many fit, and a call takes the room of two.
PIGLET_JUMPS = 700
PIGLET_JUMPS_A_CALL = 2


def frame_size_problem(procedure: PackedProcedure) -> str | None:
    if procedure.frame and procedure.frame.slots > KANGA_SLOTS:
        limit = f"the Kanga interpreters' limit of {KANGA_SLOTS:,} slots"
        return f"the frame of {quote(procedure.name)} is larger than {limit}"
    return None


def slot_problem(procedure: PackedProcedure, slot: int) -> str | None:
    """The message is meant to follow the slot's name."""
    if procedure.frame and slot - FIRST_SLOT >= procedure.frame.slots:
        return f"is outside the frame of {count_of(procedure.frame.slots, 'slot')}"
    return None


def passarg_problem(procedure: PackedProcedure, number: int) -> str | None:
    """The third number should count the four argument registers too. No interpreter asks that."""
    if procedure.frame and number > procedure.frame.most_arguments:
        return (
            f"PASSARG {number} is beyond the third number of the header of "
            f"{quote(procedure.name)}, which is {procedure.frame.most_arguments}; "
            "that number is the most arguments of any call"
        )
    return None


def arguments_problem(callee: PackedProcedure, passed: int) -> str | None:
    """`passed` is the highest PASSARG number of a call."""
    if callee.frame and passed > callee.frame.slots:
        room = f"has a frame of {count_of(callee.frame.slots, 'slot')}"
    elif passed > callee.params:
        room = f"takes {count_of(callee.params, 'argument')}"
    else:
        return None
    return f"{quote(callee.name)} {room}, too few for PASSARG {passed}"
