"""What a run checks, beyond the faults that end every run."""

from typing import Final, NamedTuple


class RunOptions(NamedTuple):
    check_convention: bool = True  # a call destroys the t, a and v1 registers, and keeps s0-s7
    check_stale_copies: bool = True  # even copying what a call destroyed is a fault
    check_frames: bool = False  # a PASSARG fits the caller's header and the callee's
    check_addresses: bool = False  # an address is no number, and stays within its block
    course_limits: bool = False  # the run keeps to the limits of the Kanga interpreters
    follow_quirks: bool = False  # the interpreters' quirks are followed, not reported
    check_system_calls: bool = False  # PRINT and HALLOCATE destroy registers, as in MIPS


PLAIN: Final = RunOptions()


def run_options(lenient: bool, strict: bool) -> RunOptions:
    return RunOptions(
        check_convention=not lenient,
        check_frames=strict,
        check_addresses=strict,
        course_limits=strict,
        check_system_calls=strict,
    )
