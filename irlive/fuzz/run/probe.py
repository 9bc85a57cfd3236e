"""Finds which language a pass takes and what it prints, by trying the smallest programs."""

from collections.abc import Iterator
from typing import NamedTuple

from irlive.backend.courses.grammars import TokenStream
from irlive.backend.courses.languages import COURSES, LANGUAGES, course_of
from irlive.base.source import Source
from irlive.checkers.verify.grader import REFUSES
from irlive.fuzz.run.oracle import SPIGLET, Judgement, Oracle
from irlive.fuzz.run.subject import TIMEOUT, Answer, PassUnderTest
from irlive.ir.packed import Unit
from irlive.ir.reading.parser import parse_source

_FLAT = """MAIN
        MOVE TEMP 20 1
        MOVE TEMP 21 2
        MOVE TEMP 22 {less} TEMP 20 TEMP 21
{call}        PRINT TEMP 22
END
"""
_NESTED = "MAIN\n{call}        PRINT {less} 1 PLUS 1 1\nEND\n"
_CALL = "        MOVE TEMP 23 P1_run\n        MOVE TEMP 24 CALL TEMP 23 ( TEMP 23 )\n"
_CALLEE = "\nP1_run [1]\nBEGIN\n        MOVE TEMP 25 TEMP 0\nRETURN TEMP 25\nEND\n"


class Probe(NamedTuple):
    language: str
    answer: Answer
    judgement: Judgement

    def is_usable(self) -> bool:
        return self.judgement.product is not None

    def is_right(self) -> bool:
        return self.is_usable() and not self.judgement.fails()


class Unusable(Exception):
    def __init__(self, probes: list[Probe]) -> None:
        self.probes = probes


def smallest(language: str) -> Iterator[str]:
    """Yield a program without a procedure, and one with. Their operator tells the courses apart."""
    dialect, (less, *_), _ = LANGUAGES[language]
    template = _NESTED if dialect == "piglet" else _FLAT
    yield template.format(less=less, call="")
    yield template.format(less=less, call=_CALL) + _CALLEE


def probe(subject: PassUnderTest, oracle: Oracle, language: str | None) -> Probe:
    """Raises Unusable if no answer can be judged."""
    probes = []
    for name in [language] if language else [course.spiglet for course in COURSES]:
        probes.append(_try(subject, oracle, name))
        if probes[-1].is_right() or probes[-1].answer.trouble == TIMEOUT:
            break
    best = max(probes, key=lambda each: (each.is_right(), each.is_usable()))
    may_lower = best.judgement.product in (SPIGLET, None) and best.answer.trouble != TIMEOUT
    if may_lower and not language:
        for course in [course_of(best.language)] if best.is_usable() else COURSES:
            lowering = _try(subject, oracle, course.piglet)
            if lowering.is_usable() and lowering.judgement.signature != REFUSES:
                return lowering
    if not best.is_usable():
        raise Unusable(probes)
    return best


def _try(subject: PassUnderTest, oracle: Oracle, language: str) -> Probe:
    for text in smallest(language):
        (answer,) = subject.answers([text], language)
        found = Probe(language, answer, oracle(parse_source(Source("program", text)), answer))
        if found.is_usable() or answer.trouble == TIMEOUT:
            break
    return found


def language_of(unit: Unit) -> str | None:
    """Return the first language whose grammar a program fits, if any."""
    if unit.is_kanga:
        raise unit.error_at_start("this is Kanga; a pass is tested on Spiglet or Piglet")
    written = TokenStream(unit)
    names = [getattr(course, unit.dialect) for course in COURSES]
    return next((name for name in names if not written.refusals(LANGUAGES[name])), None)
