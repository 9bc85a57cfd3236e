"""What the three numbers of a Kanga header allow. Each function says what does not fit."""

from irlive import limits
from irlive.errors import count_of, quote
from irlive.ir import Procedure
from irlive.machine import FIRST_SLOT


def size_misfit(procedure: Procedure) -> str | None:
    if procedure.frame and procedure.frame.slots > limits.STRICT_SLOTS:
        limit = f"the Kanga interpreters' limit of {limits.STRICT_SLOTS:,} slots"
        return f"the frame of {quote(procedure.name)} is larger than {limit}"
    return None


def slot_misfit(procedure: Procedure, slot: int) -> str | None:
    """The words follow the slot's name."""
    if procedure.frame and slot - FIRST_SLOT >= procedure.frame.slots:
        return f"is outside the frame of {count_of(procedure.frame.slots, 'slot')}"
    return None


def passarg_misfit(procedure: Procedure, number: int) -> str | None:
    """The third number should count the four registers too, but the interpreters ask only this."""
    if procedure.frame and number > procedure.frame.most_arguments:
        return (
            f"PASSARG {number} is beyond the third number of the header of "
            f"{quote(procedure.name)}, which is {procedure.frame.most_arguments}"
        )
    return None


def arguments_misfit(callee: Procedure, passed: int) -> str | None:
    """`passed` is the highest PASSARG of a call."""
    if callee.frame and passed > callee.frame.slots:
        room = f"has a frame of {count_of(callee.frame.slots, 'slot')}"
    elif passed > callee.params:
        room = f"takes {count_of(callee.params, 'argument')}"
    else:
        return None
    return f"{quote(callee.name)} {room}, too few for PASSARG {passed}"
