"""What a variable can hold, and what can go wrong with it."""

from typing import NamedTuple


class Destroyed(NamedTuple):
    """What a Kanga register holds after a call, until it is written again."""

    call_offset: int


Value = int | Destroyed | None  # None is unset


class Fault(Exception):
    """The program did something meaningless. The main loop adds the place."""

    def __init__(self, message: str, hint: str | None = None) -> None:
        self.message = message
        self.hint = hint
