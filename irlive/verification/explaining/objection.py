"""What `verify` reports."""

from dataclasses import dataclass
from enum import Enum
from typing import Final, NamedTuple


@dataclass(frozen=True)
class Objection:
    """One finding. The message's first line is the claim, and the rest explain it."""

    code: str
    line: int  # in the target
    source_line: int
    var: str | None
    location: str | None
    message: str


class Breach(Enum):
    """Of Kanga's convention. The interpreters mind none of them."""

    KEPT_ACROSS_CALL = "a register that a call may destroy is kept across one"
    NOT_RESTORED = "an s register is not restored"
    ARGUMENTS = "arguments are passed another way"


class Found(NamedTuple):
    """A finding, with what decides its place among the others."""

    objection: Objection
    procedure: str
    kind: str  # many of one are folded
    breach: Breach | None = None


# Kinds of `wrong-value` that are told apart.
CALLERS_VALUE: Final = "a saved register is lost"
CALLEES_FAULT: Final = "a callee changes an s register"
