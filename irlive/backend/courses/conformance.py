"""Tells whether a course's tools accept a source and its translation at all."""

import re
from typing import NamedTuple

from irlive.backend.courses.grammars import Refusal, TokenStream
from irlive.backend.courses.languages import COURSES, LANGUAGES, MINIRA_AS_RUN, Course, course_of
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.ir.packed import Unit
from irlive.ir.reading.words import BIT_OPERATORS


class Conformance(NamedTuple):
    language: str = ""  # the one whose parser makes the refusals
    refusals: tuple[Refusal, ...] = ()  # in the target
    source_fits: bool = True
    source_caveat: str | None = None  # why the grader may not run the source
    other_reading: str | None = None  # why the grader's source is another program than irlive's


def conformance(source: Unit, target: Unit, language: str | None) -> Conformance:
    """Check both texts. The course is that of `language`, or else any that accepts the source.

    If the source fits neither course's grammar, the target's grammar is not held against it.
    """
    source_tokens, target_tokens = TokenStream(source), TokenStream(target)
    courses = [course_of(language)] if language else list(COURSES)
    fitting = [each for each in courses if not source_tokens.refusals(LANGUAGES[each.piglet])]
    refused = dict(_refused(target_tokens, target, course) for course in fitting or courses)
    name = min(refused, key=lambda name: len(refused[name]))
    misread, caveat = other_reading(source_tokens, source), None
    for offset, _ in source_tokens.misreadings():
        caveat = f"the interpreters misread the comment at {source.where(offset)} of the source"
    if language and not fitting:
        caveat = f"the source is not in the grammar of {language}'s course"
    elif refused[name] and not fitting:
        return Conformance("", (), False, "neither text is in a course's grammar", misread)
    return Conformance(name, tuple(refused[name]), bool(fitting), caveat, misread)


def is_refused_too(error: IRError, text: Source) -> bool:
    """Tell whether the courses' parsers surely fail on a text that irlive's parser fails on.

    They may not, as they have no limits, take LT or DIV for a label, and know miniRA's bit
    operators.
    """
    is_syntax = error.message.startswith(("expected ", "the file is empty"))
    found = re.search(r"found '(?:LT|DIV)'", error.message)
    return is_syntax and not found and not any(word in text.text for word in BIT_OPERATORS)


def _refused(tokens: TokenStream, target: Unit, course: Course) -> tuple[str, list[Refusal]]:
    name = course.kanga if target.is_kanga else course.spiglet
    return name, tokens.refusals(MINIRA_AS_RUN if name == "miniRA" else LANGUAGES[name])


def other_reading(tokens: TokenStream, source: Unit) -> str | None:
    """Say where the Piglet interpreters give the source a meaning that irlive does not follow."""
    if (comment := tokens.changed_by_comment()) is not None:
        return f"the interpreters misread the comment at {source.where(comment)} of the source"
    if (jump := tokens.leaves_its_block()) is not None:
        place = source.where(jump)
        return f"the interpreters do not follow the jump at {place} of the source across a BEGIN"
    return None
