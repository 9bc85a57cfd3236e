"""The pass under test, what one run of it gives, and how one crash is told from another."""

import re
import sys
import traceback
from collections.abc import Callable, Sequence
from time import perf_counter
from typing import Final, NamedTuple, Protocol

from irlive.base.wording import without_particulars

CRASH: Final = "crash"
TIMEOUT: Final = "timeout"
UNREADABLE: Final = "unreadable"

_JAVA_TRACE = re.compile(
    r'(?m)^(?:Exception in thread "[^"\n]*" |Caused by: )?(?P<error>[\w.$]+(?::.*)?)\r?\n'
    r"(?:(?!\s+at ).*\n){0,20}?(?P<frames>(?:[ \t]+at \S+\(.*\)\r?\n?)+)"
)
_JAVA_FRAME = re.compile(r"at (\S+)\((.*)\)")
_JAVA_LIBRARY = re.compile(r"(?:java|javax|jdk|sun|scala|kotlin)\.")
_PYTHON_TRACE = re.compile(
    r"(?m)^Traceback \(most recent call last\):\r?\n(?P<frames>(?:[ \t].*\n)*)(?P<error>\S.*)"
)
_PYTHON_FRAME = re.compile(r'File "(.*)", line (\d+)')
_UNIX_LIBRARY = re.compile(r"/lib(?:64)?/python[\d.]*t?/|/site-packages/|<frozen")
# A user's own folder may be called lib too, so the module's name decides.
_WINDOWS_LIBRARY = re.compile(
    rf"(?i)\\site-packages\\|\\lib\\(?:{'|'.join(sys.stdlib_module_names)})(?:\\|\.py$)"
)
_OTHER_PLACE = re.compile(r"\b[\w-]+\.(?:c|cc|cpp|h|hpp|rs|go|ml|hs|js|ts|rb):\d+")
_ENDLESS = ("StackOverflowError", "OutOfMemoryError", "RecursionError", "MemoryError")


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


class Crash(NamedTuple):
    error: str  # the line that says what went wrong
    name: str  # the exception's class, or else the gist of that line
    place: str | None  # in the user's code
    has_trace: bool

    def signature(self) -> str:
        """Return what two runs share if they crash for one reason."""
        if self.place and not self.name.endswith(_ENDLESS):  # those may strike anywhere
            return f"{self.name} at {self.place}"
        return self.name


def crash_in(errors: str) -> Crash:
    if traces := list(_PYTHON_TRACE.finditer(errors)):
        frames = _PYTHON_FRAME.findall(traces[-1]["frames"])
        own = [f"{file}:{line}" for file, line in frames if not _is_python_library(file)]
        return _of_trace(traces[-1]["error"], own[::-1])
    if traces := list(_JAVA_TRACE.finditer(errors)):  # the last one is the root cause
        frames = _JAVA_FRAME.findall(traces[-1]["frames"])
        own = [
            place if ":" in place else method
            for method, place in frames
            if not _JAVA_LIBRARY.match(method)
        ]
        return _of_trace(traces[-1]["error"], own)
    lines = [line.strip() for line in errors.splitlines() if line.strip()]
    telling = [line for line in lines if re.search(r"(?i)error|exception|panic|assert", line)]
    error = (telling or lines or [""])[-1]
    place = _OTHER_PLACE.search(errors)
    return Crash(error, without_particulars(error), place and place[0], has_trace=False)


def _is_python_library(file: str) -> bool:
    return bool(_UNIX_LIBRARY.search(file) or _WINDOWS_LIBRARY.search(file))


def _of_trace(error: str, innermost_first: list[str]) -> Crash:
    place = next(iter(innermost_first), None)
    return Crash(error.strip(), error.partition(":")[0].strip(), place, has_trace=True)
