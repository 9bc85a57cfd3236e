"""Tells whether a course's tools accept a source and its translation at all."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from irlive.backend.courses.languages import (
    COURSES,
    FOREIGN_LETTER,
    LANGUAGES,
    Language,
    as_run,
    course_of,
    names_kanga,
)
from irlive.base.decoding import describe_character
from irlive.base.errors import IRError
from irlive.base.file_kinds import KANGA_SUFFIXES, SPIGLET_SUFFIXES, has_suffix
from irlive.base.gc_pause import gc_paused
from irlive.base.source import Source
from irlive.base.wording import quote
from irlive.ir.machine import INT_MAX
from irlive.ir.packed import MAIN, Unit
from irlive.ir.quads import JUMPS
from irlive.ir.reading import words
from irlive.ir.reading.common_rules import (
    BARE_STATEMENTS,
    CALL_WITHOUT_PARENTHESES,
    MAIN_WITHOUT_FRAME,
    CommonRules,
)
from irlive.ir.reading.parser import parse_rules
from irlive.ir.reading.words import BIT_OPERATORS

_TOKEN = re.compile(words.TOKEN)
_UNICODE_ESCAPE = re.compile(r"(?<!\\)(?:\\\\)*(\\u+)([0-9A-Fa-f]{4})?")
_NEEDED = {
    BARE_STATEMENTS: "needs MAIN and END around the statements",
    MAIN_WITHOUT_FRAME: "needs three numbers after MAIN",
    CALL_WITHOUT_PARENTHESES: "needs parentheses around a call's arguments",
}


class Refusal(NamedTuple):
    offset: int
    reason: str  # meant to follow the language's name, as in "spiglet has no LE"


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


class TokenStream:
    """A program's text as it was written, which is what the courses' parsers see."""

    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._text = unit.source.text
        self._code = words.blank_comments(self._text)
        self._tokens = set(_TOKEN.findall(self._code))

    @cached_property
    def _rules(self) -> CommonRules:
        with gc_paused():
            return parse_rules(self._unit.source, fast_paths=True)

    def refusals(self, language: Language) -> list[Refusal]:
        """Return all that the language's parser refuses, in the order of the text."""
        unit = self._unit
        first = next(iter(unit.procedures.values()))
        if unit.is_kanga != (language.dialect == "kanga"):
            variables = "temps" if unit.is_kanga else "registers"
            reason = f"is written with {variables}, but this file is {unit.language_name}"
            return [Refusal(first.offset, reason)]
        found = [Refusal(offset, _NEEDED[liberty]) for offset, liberty in self._rules.liberties]
        found += [*self._characters(), *self._labels(), *self.misreadings()]
        found += self._words(language)
        if first.name != MAIN:
            found.append(Refusal(first.offset, "starts with MAIN"))
        if language.dialect == "spiglet" and unit.dialect == "piglet":
            found += self._nesting()
        return sorted(found)

    def misreadings(self) -> Iterator[Refusal]:
        """Find the comments that every course's parser takes for something else."""
        for escape in _UNICODE_ESCAPE.finditer(self._text) if "\\u" in self._text else ():
            if not escape[2] or chr(int(escape[2], 16)) in "\n\r*/":
                problem = "takes \\u for the start of a character's code, even in a comment"
                yield Refusal(escape.start(1), problem)
        last_end = self._text.rfind("*/")
        for comment in re.finditer(words.COMMENT, self._text) if "/**/" in self._text else ():
            if comment[0] == "/**/" and comment.end() <= last_end:
                yield Refusal(comment.start(), "reads /**/ on to the next */; write /* */")

    def changed_by_comment(self) -> int | None:
        """Return the offset of a misread comment that hides code, or that ends early."""
        for offset, _ in self.misreadings():
            if escape := _UNICODE_ESCAPE.match(self._text, offset):
                if escape[2]:
                    return offset
            elif self._code[offset : self._text.find("*/", offset + len("/**/"))].strip():
                return offset
        return None

    def leaves_its_block(self) -> int | None:
        """Return the offset of a jump into another BEGIN, which no Piglet interpreter follows."""
        if self._unit.dialect != "piglet":
            return None
        opened, block_at = [0], {}
        for token in _TOKEN.finditer(self._code):
            block_at[token.start()] = opened[-1]
            if token[0] == "BEGIN":
                opened.append(token.start())
            elif token[0] == "RETURN":
                opened.pop()
        for procedure, definitions in self._rules.parsed:
            homes = {name: block_at[offset] for name, _, offset in definitions}
            for pos in procedure.positions_of(*JUMPS):
                if block_at[procedure.offsets[pos]] != homes[procedure.jump_label(pos)]:
                    return procedure.offsets[pos]
        return None

    def _words(self, language: Language) -> Iterator[Refusal]:
        reasons = {token: why for token in self._tokens if (why := _word_refusal(token, language))}
        for token in _TOKEN.finditer(self._code) if reasons else ():
            if token[0] in reasons:
                yield Refusal(token.start(), reasons[token[0]])

    def _labels(self) -> Iterator[Refusal]:
        statements = self._rules.context.statement_keywords
        for _, definitions in self._rules.parsed:
            for name, _, offset in definitions:
                following = _TOKEN.search(self._code, offset + len(name))
                if not following or following[0] not in statements:
                    problem = f"needs a statement after the label {quote(name)}; add a NOOP"
                    yield Refusal(offset, problem)

    def _nesting(self) -> Iterator[Refusal]:
        for procedure, _ in self._rules.parsed:
            for offset in compress(procedure.offsets, map(procedure.is_new_temp, procedure.dests)):
                yield Refusal(offset, "needs a temp here; `irlive lower` makes one")
        before = ""
        for token in _TOKEN.finditer(self._code):
            if token[0] == "BEGIN" and before != "]":
                problem = "has no BEGIN inside an expression; `irlive lower` removes it"
                yield Refusal(token.start(), problem)
            before = token[0]

    def _characters(self) -> Iterator[Refusal]:
        if saved_as := self._unit.source.saved_as:
            yield Refusal(0, f"tools do not read {saved_as}; save the file as plain ASCII or UTF-8")
        for space in re.finditer(r"[^\S \t\n\f]", self._code):
            problem = f"does not take {describe_character(space[0])} for white space"
            yield Refusal(space.start(), problem)
        if "//" in self._text.rpartition("\n")[2]:
            *_, last = re.finditer(words.COMMENT, self._text)
            if last[0].startswith("//") and last.end() == len(self._text):
                yield Refusal(last.start(), "needs a line break after the last // comment")


def other_reading(tokens: TokenStream, source: Unit) -> str | None:
    """Say where the Piglet interpreters give the source a meaning that irlive does not follow."""
    if (comment := tokens.changed_by_comment()) is not None:
        return f"the interpreters misread the comment at {source.where(comment)} of the source"
    if (jump := tokens.leaves_its_block()) is not None:
        place = source.where(jump)
        return f"the interpreters do not follow the jump at {place} of the source across a BEGIN"
    return None


def _word_refusal(word: str, language: Language) -> str | None:
    if word[0] == "-":
        return "has no negative numbers; subtract from 0"
    if word[0] == "0" and word != "0":
        return "has no numbers with a leading 0"
    if word[0] in "123456789":
        return f"has no numbers above {INT_MAX:,}" if int(word) > INT_MAX else None
    if word in words.OPERATOR_WORDS and word not in language.operators:
        return f"has no {word}; its operators are {', '.join(language.operators)}"
    if word == "HALLOC":
        return "has no HALLOC; write HALLOCATE"
    if word in language.unused_keywords:
        return f"reserves {quote(word)}, so it cannot be a label"
    if not word.isascii() and (letter := re.search(FOREIGN_LETTER, word)):
        return f"does not allow {describe_character(letter[0])} in a label"
    return None
