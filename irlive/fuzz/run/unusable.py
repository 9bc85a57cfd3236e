"""Finds out why a pass gives nothing usable: how far it gets, and what it may want instead."""

import re
from contextlib import suppress

from irlive.backend.courses.languages import COURSES
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.fuzz.run.crashes import crash_in
from irlive.fuzz.run.oracle import Oracle, Trial
from irlive.fuzz.run.parts import is_mips
from irlive.fuzz.run.probe import probe
from irlive.fuzz.run.subject import TIMEOUT, Answer, PassUnderTest
from irlive.ir.reading.parser import parse_source

_JAVA = "class Main { public static void main(String[] a) { System.out.println(1); } }\n"
_KANGA = "MAIN [0] [0] [0]\n        MOVE t0 1\n        PRINT t0\nEND\n"
_ASKS_FOR_JAVA = re.compile(r"""(?is)expect.{0,80}["'`]class["'`]""")
_ASKS_FOR_A_FILE = re.compile(
    r"(?i)ArrayIndexOutOfBounds|IndexError|FileNotFound|NoSuchFile|usage|\bargv\b|file ?name"
)
_FRONT_END = (
    "it is a front end, which takes Java; `test` is for the later passes, and `irlive check` and "
    "`irlive run` are for what a front end prints"
)
_MIPS = "it prints MIPS, and irlive does not judge MIPS; `test` is for the passes before that one"
_GIVE_A_FILE = 'end the command with "{}", which stands for a file that holds the program'


class Unusable(Exception):
    """`trial` got furthest. `takes` is its language, if the pass refuses another and not that."""

    def __init__(self, subject: PassUnderTest, oracle: Oracle, trials: list[Trial]) -> None:
        refused = {each.language for each in trials if each.is_refusal()}
        self.trial = max(trials, key=lambda each: (each.language not in refused, _progress(each)))
        self.takes = self.trial.language if refused and self.trial.language not in refused else None
        self.languages = list(dict.fromkeys(each.language for each in trials))
        self.advice = _advice_from(self.trial)
        if not (self.advice or self.takes or self.trial.judgement.product):
            self.advice = _advice_from_other_runs(subject, oracle, trials)


def _progress(trial: Trial) -> tuple[bool, ...]:
    """Rank the ways to fail. Printing broken code is the nearest to working."""
    answer, has_code = trial.answer, bool(trial.judgement.product)
    has_trace = crash_in(answer.errors).has_trace
    return has_code, _prints_to_errors(trial), has_trace, bool(answer.output.strip())


def _prints_to_errors(trial: Trial) -> bool:
    return bool(trial.oracle(trial.program, Answer(trial.answer.errors)).products())


def _advice_from(trial: Trial) -> str | None:
    if is_mips(trial.answer.output):
        return _MIPS
    if _prints_to_errors(trial):
        return "its result went to standard error; print it to standard output"
    return None


def _advice_from_other_runs(
    subject: PassUnderTest, oracle: Oracle, trials: list[Trial]
) -> str | None:
    """Run the pass in the other ways that it may expect, and say which of them helps."""
    said = "".join(each.answer.errors + each.answer.output for each in trials)
    has_hung = trials[0].answer.trouble == TIMEOUT
    if _ASKS_FOR_JAVA.search(said) or (not has_hung and _translates_java(subject)):
        return _FRONT_END
    if not has_hung and is_mips(subject.answers([_KANGA], COURSES[0].kanga)[0].output):
        return _MIPS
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
