"""Finding which language a pass takes and what it makes of it, by the smallest programs."""

from collections.abc import Iterator
from typing import NamedTuple

from irlive.courses.grammars import Written
from irlive.courses.languages import COURSES, LANGUAGES, course_of
from irlive.ir import Unit
from irlive.source import Source
from irlive.syntax.parser import parse_source
from irlive.testing.judge import SPIGLET, Judge, Judgement
from irlive.testing.subject import TIMEOUT, Answer, Subject
from irlive.verification.grader import REFUSES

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
    """Without a procedure, and with one. The operator tells the courses apart."""
    dialect, (less, *_), _ = LANGUAGES[language]
    template = _NESTED if dialect == "piglet" else _FLAT
    yield template.format(less=less, call="")
    yield template.format(less=less, call=_CALL) + _CALLEE


def probe(subject: Subject, judge: Judge, language: str | None) -> Probe:
    """Raises Unusable if no answer can be judged."""
    probes = []
    for name in [language] if language else [course.spiglet for course in COURSES]:
        probes.append(_try(subject, judge, name))
        if probes[-1].is_right() or probes[-1].answer.trouble == TIMEOUT:
            break
    best = max(probes, key=lambda each: (each.is_right(), each.is_usable()))
    if (
        not language
        and best.judgement.product in (SPIGLET, None)
        and best.answer.trouble != TIMEOUT
    ):
        for course in [course_of(best.language)] if best.is_usable() else COURSES:
            lowering = _try(subject, judge, course.piglet)
            if lowering.is_usable() and lowering.judgement.manner != REFUSES:
                return lowering
    if not best.is_usable():
        raise Unusable(probes)
    return best


def _try(subject: Subject, judge: Judge, language: str) -> Probe:
    for text in smallest(language):
        (answer,) = subject.answers([text], language)
        found = Probe(language, answer, judge(parse_source(Source("program", text)), answer))
        if found.is_usable() or answer.trouble == TIMEOUT:
            break
    return found


def language_of(unit: Unit) -> str | None:
    """The first whose grammar it fits."""
    if unit.is_kanga:
        offset = next(iter(unit.procedures.values())).offset
        raise unit.source.error(offset, "this is Kanga; a pass is tested on Spiglet or Piglet")
    written = Written(unit)
    names = [getattr(course, unit.dialect) for course in COURSES]
    return next((name for name in names if not written.refusals(LANGUAGES[name])), None)
