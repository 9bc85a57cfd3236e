"""Finds which language a pass takes and what it prints, or why it gives nothing usable."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Final, NamedTuple

from irlive.backend.courses.conformance import TokenStream
from irlive.backend.courses.languages import COURSES, LANGUAGES, course_of
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.fuzz.run.oracle import SPIGLET, Oracle, Trial, is_mips
from irlive.fuzz.run.subject import TIMEOUT, Answer, PassUnderTest, crash_in
from irlive.ir.packed import Unit
from irlive.ir.reading.parser import parse_source

_FLAT = """MAIN
        MOVE TEMP 20 1
        MOVE TEMP 21 2
        MOVE TEMP 22 {less} TEMP 20 TEMP 21
{call}        PRINT TEMP 22
END
"""
_SUM, _BLOCK = "1 PLUS 1 1", "BEGIN MOVE TEMP 20 1 RETURN TEMP 20 END"
# The two are nested in different ways, so that one bug does not hide that a pass lowers.
_NESTED = f"MAIN\n        PRINT {{less}} {_SUM}\nEND\n"
_IN_A_BLOCK = f"MAIN\n{{call}}        MOVE TEMP 21 {_BLOCK}\nEND\n"
_CALL = "        MOVE TEMP 23 P1_run\n        MOVE TEMP 24 CALL TEMP 23 ( TEMP 23 )\n"
_CALLEE = "\nP1_run [1]\nBEGIN\n        MOVE TEMP 25 TEMP 0\nRETURN TEMP 25\nEND\n"
TRIAL_PROGRAM: Final = "the trial program"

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


class Probe(NamedTuple):
    """What the trials showed. None is `chosen` if no answer could be judged."""

    chosen: Trial | None
    trials: list[Trial]


def smallest(language: str) -> Iterator[str]:
    """Yield a program without a procedure, and one with. Their operator tells the courses apart."""
    dialect, (less, *_), _ = LANGUAGES[language]
    first, second = (_NESTED, _IN_A_BLOCK) if dialect == "piglet" else (_FLAT, _FLAT)
    yield first.format(less=less, call="")
    yield second.format(less=less, call=_CALL) + _CALLEE


def probe(subject: PassUnderTest, oracle: Oracle, language: str | None) -> Probe:
    trials: list[Trial] = []

    def attempt(name: str) -> Trial:
        for text in smallest(name):
            (answer,) = subject.answers([text], name)
            unit = parse_source(Source("program", text))
            trials.append(Trial(TRIAL_PROGRAM, unit, name, oracle, answer, oracle(unit, answer)))
            is_enough = _is_usable(trials[-1]) and not _leaves_it_nested(trials[-1])
            if is_enough or answer.trouble == TIMEOUT:
                break
        return trials[-1]

    candidates = []
    for name in [language] if language else [course.spiglet for course in COURSES]:
        candidates.append(trial := attempt(name))
        if _knows_the_language(trial) or trial.answer.trouble == TIMEOUT:
            break
    best = max(candidates, key=lambda each: (_knows_the_language(each), _is_usable(each)))
    may_lower = best.judgement.products()[:1] in ([SPIGLET], []) and best.answer.trouble != TIMEOUT
    if may_lower and not language:
        courses = [course_of(best.language)] if _is_usable(best) else COURSES
        lowerings = []
        for course in courses:
            if _is_usable(trial := attempt(course.piglet)) and not _leaves_it_nested(trial):
                lowerings.append(trial)
                if trial.program.source.text == next(smallest(trial.language)):
                    break  # it has coped with this course's operator
        if lowerings:
            return Probe(min(lowerings, key=Trial.size), trials)
    return Probe(best if _is_usable(best) else None, trials)


def _is_usable(trial: Trial) -> bool:
    return bool(trial.judgement.products())


def _knows_the_language(trial: Trial) -> bool:
    """A pass that gets the program wrong still knows its language, if it prints its operator."""
    operator = LANGUAGES[trial.language].operators[0]
    return _is_usable(trial) and (
        not trial.judgement.fails() or operator in trial.answer.output.split()
    )


def _leaves_it_nested(trial: Trial) -> bool:
    """A pass that works on text may take Piglet without lowering it."""
    output = " ".join(trial.answer.output.split())
    return trial.judgement.fails() and (_SUM in output or _BLOCK in output)


def language_of(unit: Unit) -> str | None:
    """Return the first language whose grammar a program fits, if any."""
    if unit.is_kanga:
        raise unit.error_at_start("this is Kanga; a pass is tested on Spiglet or Piglet")
    written = TokenStream(unit)
    names = [getattr(course, unit.dialect) for course in COURSES]
    return next((name for name in names if not written.refusals(LANGUAGES[name])), None)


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
