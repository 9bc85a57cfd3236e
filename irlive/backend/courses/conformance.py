"""Tells whether a course's tools accept a source and its translation at all."""

import re
from typing import NamedTuple

from irlive.backend.courses.grammars import Refusal, TokenStream
from irlive.backend.courses.languages import COURSES, LANGUAGES, as_run, course_of, names_kanga
from irlive.base.errors import IRError
from irlive.base.file_kinds import KANGA_SUFFIXES, SPIGLET_SUFFIXES, has_suffix
from irlive.base.source import Source
from irlive.ir.packed import Unit
from irlive.ir.reading.words import BIT_OPERATORS


class Conformance(NamedTuple):
    language: str = ""  # the one whose parser makes the refusals
    refusals: tuple[Refusal, ...] = ()  # in the target
    source_fits: bool = True
    source_caveat: str | None = None  # why the grader may not run the source
    other_reading: str | None = None  # why the grader's source is another program than irlive's


def conformance(source: Unit, target: Unit, language: str | None, dialect: str) -> Conformance:
    """Check both texts. The course is that of `language`, or else any that accepts the source.

    The target must be in the `dialect` that was asked for. If the source fits neither course's
    grammar, the rest of the target's grammar is not checked.
    """
    source_tokens, target_tokens = TokenStream(source), TokenStream(target)
    courses = [course_of(language)] if language else list(COURSES)
    fitting = [each for each in courses if not source_tokens.refusals(LANGUAGES[each.piglet])]
    names = [getattr(course, dialect) for course in fitting or courses]
    refused = {name: target_tokens.refusals(as_run(name)) for name in names}
    name = min(refused, key=lambda name: len(refused[name]))
    misread, caveat = other_reading(source_tokens, source), None
    for offset, _ in source_tokens.misreadings():
        caveat = f"the interpreters misread the comment at {source.where(offset)} of the source"
    if language and not fitting:
        caveat = f"the source is not in the grammar of {language}'s course"
    elif refused[name] and not fitting and target.dialect == dialect:
        return Conformance("", (), False, "neither text is in a course's grammar", misread)
    return Conformance(name, tuple(refused[name]), bool(fitting), caveat, misread)


def dialect_asked_for(target: Unit, language: str | None) -> str:
    """Go by the language if it names Kanga, then by the file's suffix, and last by its text."""
    if names_kanga(language) or has_suffix(target.source.path, KANGA_SUFFIXES):
        return "kanga"
    if has_suffix(target.source.path, SPIGLET_SUFFIXES):
        return "spiglet"
    return "kanga" if target.is_kanga else "spiglet"


def is_refused_too(error: IRError, text: Source) -> bool:
    """Tell whether the courses' parsers surely fail on a text that irlive's parser fails on.

    They may not, as they have no limits, take LT or DIV for a label, and know miniRA's bit
    operators.
    """
    is_syntax = error.message.startswith(("expected ", "the file is empty"))
    found = re.search(r"found '(?:LT|DIV)'", error.message)
    return is_syntax and not found and not any(word in text.text for word in BIT_OPERATORS)


def other_reading(tokens: TokenStream, source: Unit) -> str | None:
    """Say where the Piglet interpreters give the source a meaning that irlive does not follow."""
    if (comment := tokens.changed_by_comment()) is not None:
        return f"the interpreters misread the comment at {source.where(comment)} of the source"
    if (jump := tokens.leaves_its_block()) is not None:
        place = source.where(jump)
        return f"the interpreters do not follow the jump at {place} of the source across a BEGIN"
    return None
