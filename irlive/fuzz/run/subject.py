"""The pass under test, which is a command or a Python function, and what one run of it gives."""

import traceback
from collections.abc import Callable, Sequence
from time import perf_counter
from typing import Final, NamedTuple, Protocol

CRASH: Final = "crash"
TIMEOUT: Final = "timeout"
UNREADABLE: Final = "unreadable"


class Answer(NamedTuple):
    output: str
    errors: str = ""
    trouble: str | None = None  # one of the above, if there is no output to judge
    explanation: str = ""
    seconds: float = 0

    def equals(self, other: "Answer") -> bool:
        return self._replace(seconds=0) == other._replace(seconds=0)


class PassUnderTest(Protocol):
    width: int  # how many programs it may be given at once

    def answers(
        self, programs: Sequence[str], language: str, patience: float | None = None
    ) -> list[Answer]:
        """Run the pass on each program. `patience` is a shorter time-out than the usual one."""

    def given_a_file(self) -> "PassUnderTest | None":
        """Return the pass with the program's file as one more argument, if it can take that."""


class Function:
    def __init__(self, function: Callable[[str], str]) -> None:
        self.width = 1
        self._function = function

    def answers(
        self, programs: Sequence[str], language: str, patience: float | None = None
    ) -> list[Answer]:
        return list(map(self._answer, programs))

    def given_a_file(self) -> None:
        return None

    def _answer(self, program: str) -> Answer:
        start = perf_counter()
        try:
            output: object = self._function(program)
        except (Exception, SystemExit) as error:
            frames = error.__traceback__ and error.__traceback__.tb_next
            errors = "".join(traceback.format_exception(type(error), error, frames))
            return Answer("", errors, CRASH, f"the function raised {type(error).__name__}")
        if isinstance(output, str):
            return Answer(output, seconds=perf_counter() - start)
        explanation = f"the function returned {type(output).__name__}, not text"
        return Answer("", "", UNREADABLE, explanation)
