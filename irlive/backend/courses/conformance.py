"""Tells whether a course's tools accept a source and its translation at all."""

import re
from typing import NamedTuple

from irlive.backend.courses.grammars import Refusal, TokenStream
from irlive.backend.courses.languages import COURSES, LANGUAGES, MINIRA_AS_RUN, Course, course_of
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.ir.packed import Unit
from irlive.ir.quads import NONE, Op
from irlive.ir.reading.words import BIT_OPERATORS
from irlive.liveness.analysis import analyze_procedure


class Conformance(NamedTuple):
    language: str = ""  # the one whose parser makes the refusals
    refusals: tuple[Refusal, ...] = ()  # in the target
    source_fits: bool = True
    source_caveat: str | None = None  # why the source's run may differ from the grader's


def conformance(source: Unit, target: Unit, language: str | None) -> Conformance:
    """Check both texts. The course is that of `language`, or else any that accepts the source.

    If the source fits neither course's grammar, the target's grammar is not held against it.
    """
    source_tokens, target_tokens = TokenStream(source), TokenStream(target)
    courses = [course_of(language)] if language else list(COURSES)
    fitting = [each for each in courses if not source_tokens.refusals(LANGUAGES[each.piglet])]
    refused = dict(_refused(target_tokens, target, course) for course in fitting or courses)
    name = min(refused, key=lambda name: len(refused[name]))
    caveat = source_caveat(source_tokens, source)
    if language and not fitting:
        caveat = f"the source is not in the grammar of {language}'s course"
    elif refused[name] and not fitting:
        return Conformance(source_fits=False, source_caveat="neither text is in a course's grammar")
    return Conformance(name, tuple(refused[name]), bool(fitting), caveat)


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


def source_caveat(tokens: TokenStream, source: Unit) -> str | None:
    """Say why the Piglet interpreters may run the source otherwise than irlive's emulator does."""
    line = source.source.line
    for offset, _ in tokens.misreadings():
        return f"the interpreters misread the comment at line {line(offset)} of the source"
    if (jump := tokens.leaves_its_block()) is not None:
        return f"the jump at line {line(jump)} of the source leaves its BEGIN"
    if (write := _forgotten_write(source)) is not None:
        return f"the interpreters may forget the source's write within a call at line {line(write)}"
    return None


def _forgotten_write(source: Unit) -> int | None:
    """Find a write within a call's operands whose value is read after the call.

    The Piglet interpreters undo such a write when the call returns. Lowering puts the operands'
    statements just before the call, though they stand after it in the text.
    """
    for procedure in source.procedures.values() if source.dialect == "piglet" else ():
        offsets, dests, sets = procedure.offsets, procedure.dests, None
        new = procedure.first_new_temp or procedure.first_unused_temp()
        for call in procedure.positions_of(Op.CALL):
            pos, written = call - 1, {}
            while pos >= 0 and offsets[pos] > offsets[call]:
                if NONE < dests[pos] < new and dests[pos] != dests[call]:
                    written[dests[pos]] = offsets[pos]
                pos -= 1
            if written:
                sets = sets or analyze_procedure(source, procedure).sets
                for temp in sets.live_out(call).intersection(written):
                    return written[temp]
    return None
