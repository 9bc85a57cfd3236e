"""Whether a course's tools take the two texts at all."""

import re
from typing import NamedTuple

from irlive.analysis.procedure import analyze_procedure
from irlive.courses.grammars import Refusal, Written
from irlive.courses.languages import COURSES, LANGUAGES, MINIRA_AS_RUN, Course, course_of
from irlive.errors import IRError
from irlive.ir import NONE, Op, Unit
from irlive.source import Source
from irlive.syntax.words import BIT_OPERATORS


class Admission(NamedTuple):
    language: str = ""  # that refuses the target
    refusals: tuple[Refusal, ...] = ()
    source_fits: bool = True
    source_doubt: str | None = None  # why a run of the source tells nothing of the grader's


def admission(source: Unit, target: Unit, language: str | None) -> Admission:
    """The course is that of `language`, or else any whose grammar the source fits."""
    ours, theirs = Written(source), Written(target)
    courses = [course_of(language)] if language else list(COURSES)
    fitting = [each for each in courses if not ours.refusals(LANGUAGES[each.piglet])]
    refused = [_refused(theirs, target, course) for course in fitting or courses]
    name, refusals = min(refused, key=lambda each: len(each[1]))
    doubt = source_doubt(ours, source)
    if language and not fitting:
        doubt = f"the source is not in the grammar of {language}'s course"
    elif refusals and not fitting:
        return Admission(source_fits=False, source_doubt="neither text is in a course's grammar")
    return Admission(name, tuple(refusals), bool(fitting), doubt)


def is_refused_too(error: IRError, text: Source) -> bool:
    """Whether the courses' parsers surely fail on a text that irlive's does.

    They have no limits of their own, take LT or DIV for a label, and know miniRA's bit operators.
    """
    is_syntax = error.message.startswith(("expected ", "the file is empty"))
    found = re.search(r"found '(?:LT|DIV)'", error.message)
    return is_syntax and not found and not any(word in text.text for word in BIT_OPERATORS)


def _refused(written: Written, target: Unit, course: Course) -> tuple[str, list[Refusal]]:
    name = course.kanga if target.is_kanga else course.spiglet
    return name, written.refusals(MINIRA_AS_RUN if name == "miniRA" else LANGUAGES[name])


def source_doubt(written: Written, source: Unit) -> str | None:
    """Why the Piglet interpreters may run the source otherwise than irlive's imitation does."""
    line = source.source.line
    for offset, _ in written.misreadings():
        return f"the interpreters misread the comment at line {line(offset)} of the source"
    if (jump := written.leaves_its_block()) is not None:
        return f"the jump at line {line(jump)} of the source leaves its BEGIN"
    if (write := _forgotten_write(source)) is not None:
        return f"the interpreters may forget the source's write within a call at line {line(write)}"
    return None


def _forgotten_write(source: Unit) -> int | None:
    """Lowering puts a call's operands just before it, and they stand later in the text."""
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
