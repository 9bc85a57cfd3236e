"""What a run holds a program to, beyond what every run needs."""

from typing import Final, NamedTuple


class Demands(NamedTuple):
    convention: bool = True  # a call destroys the t, a and v1 registers, and keeps the s ones
    no_stale_copies: bool = True  # even copying what a call destroyed is a fault
    frames: bool = False  # a PASSARG fits the caller's header and the callee's
    addresses: bool = False  # an address is no number, and stays within its block
    grader: bool = False  # the limits of the Kanga interpreters
    quirks: bool = False  # where the courses' interpreters surprise, follow them and do not object
    system_calls: bool = False  # PRINT and HALLOCATE destroy registers, as in the MIPS stage


PLAIN: Final = Demands()


def demands_for(lenient: bool, strict: bool) -> Demands:
    return Demands(
        convention=not lenient, frames=strict, addresses=strict, grader=strict, system_calls=strict
    )
