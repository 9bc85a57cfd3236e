"""Finds out why a pass gives nothing usable: it may want a file name, or Java."""

import re
from contextlib import suppress

from irlive.backend.courses.languages import COURSES
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.fuzz.run.oracle import Oracle, Trial
from irlive.fuzz.run.probe import probe
from irlive.fuzz.run.subject import TIMEOUT, PassUnderTest
from irlive.ir.reading.parser import parse_source

_JAVA = "class Main { public static void main(String[] a) { System.out.println(1); } }\n"
_ASKS_FOR_JAVA = re.compile(r"""(?is)expect.{0,80}["'`]class["'`]""")
_ASKS_FOR_A_FILE = re.compile(
    r"(?i)ArrayIndexOutOfBounds|IndexError|FileNotFound|NoSuchFile|usage|\bargv\b|file ?name"
)
_FRONT_END = (
    "it is a front end, which takes Java; `test` is for the later passes, and `irlive check` and "
    "`irlive run` are for what a front end prints"
)
_GIVE_A_FILE = "put {} at the end of the command, where it stands for a file that holds the program"


class Unusable(Exception):
    def __init__(self, trials: list[Trial], advice: str | None) -> None:
        self.trials, self.advice = trials, advice


def advice_for(subject: PassUnderTest, oracle: Oracle, trials: list[Trial]) -> str | None:
    """Run the pass in the other ways that it may expect, and say which of them helps."""
    if any(each.judgement.product for each in trials):  # it prints broken code
        return None
    said = "".join(each.answer.errors + each.answer.output for each in trials)
    has_hung = trials[0].answer.trouble == TIMEOUT
    if _ASKS_FOR_JAVA.search(said) or (not has_hung and _translates_java(subject)):
        return _FRONT_END
    if not (given_a_file := subject.given_a_file()):
        return None
    if not has_hung and probe(given_a_file, oracle, None).chosen:
        return f"it works when it is given a file name: {_GIVE_A_FILE}"
    if _ASKS_FOR_A_FILE.search(said):
        return f"the program is on its standard input; if it wants a file name, {_GIVE_A_FILE}"
    return None


def _translates_java(subject: PassUnderTest) -> bool:
    (answer,) = subject.answers([_JAVA], COURSES[0].piglet)
    with suppress(IRError):
        parse_source(Source("", answer.output))
        return not answer.trouble
    return False
