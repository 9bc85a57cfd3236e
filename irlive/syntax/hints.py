"""Guesses at what the user meant, made from the text around an error."""

import re

from irlive.errors import quote
from irlive.syntax import words
from irlive.syntax.lexer import LexerContext
from irlive.text.decoding import UNDECODED_HINT, is_undecoded
from irlive.text.languages import without_comments


def stray_hint(character: str) -> str | None:
    if is_undecoded(character):
        return UNDECODED_HINT
    if character in "#;":
        return "comments are // ... or /* ... */, and statements need no terminator"
    return {
        "\x1b": "the text has terminal colour codes; turn them off where it is printed",
        ",": "operands are separated by spaces alone",
        ":": "a label has no colon",
        "-": "a minus sign goes directly before a number; to subtract, use MINUS",
    }.get(character)


def keyword_hint(context: LexerContext, offset: int) -> str | None:
    """Name a word at or just before `offset` that is nearly a keyword, and so reads as a label."""
    text = context.source.text
    before = without_comments(text[max(0, offset - 200) : offset])
    here = re.match(words.WORD, text[offset : offset + 40])
    suspects = [here[0]] if here else []
    for word in reversed(re.findall(rf"{words.WORD}|\S", before)[-3:]):
        if word in context.keywords or not re.fullmatch(words.WORD, word):
            break
        suspects.insert(0, word)
    return next(filter(None, (misspelling(word, context) for word in suspects)), None)


def misspelling(word: str, context: LexerContext) -> str | None:
    from difflib import get_close_matches

    keywords = context.keywords
    if word in keywords:
        return None
    if word.upper() in keywords:
        return f"keywords are upper case: write {word.upper()}, not {quote(word)}"
    if glued := re.fullmatch(r"(TEMP|SPILLEDARG)([0-9]+)", word):
        return f"write {glued[1]} {glued[2]}, with a space"
    if parts := _glued_keywords(word, context):
        return f"put a space in {quote(word)}: {parts}"
    if word in words.KANGA_WORDS:
        return f"{quote(word)} belongs to Kanga, but this file is written with temps"
    if context.kanga and re.fullmatch(r"(?i)\$?[astv][0-9]+", word):
        return "the registers are a0-a3, s0-s7, t0-t9, v0 and v1"
    if word in words.BIT_OPERATORS:
        return f"miniRA's interpreter runs {word}, but irlive has no bit operators"
    if word in ("GT", "GE", "EQ", "AND", "OR", "NOT", "MOD", "ADD", "SUB", "MUL"):
        return f"the operators are {', '.join(words.OPERATOR_WORDS)}"
    if not word.isalpha():
        return None
    # A misspelt NOOP is a valid label and causes no error, and `loop` would match it.
    candidates = [keyword for keyword in keywords if keyword.isupper() and keyword != "NOOP"]
    close = get_close_matches(word.upper(), candidates, n=1, cutoff=0.74)
    if close and close[0][1:] in ("STORE", "LOAD"):
        close[0] = "HA"[context.kanga and _names_a_slot(context, word)] + close[0][1:]
    return f"{quote(word)} reads as a label; did you mean {close[0]}?" if close else None


def _glued_keywords(word: str, context: LexerContext) -> str | None:
    """A keyword with another, a register or a number, or a label with a statement's keyword."""
    for cut in range(1, min(len(word), 60)):
        first, rest = word[:cut], word[cut:]
        is_operand = rest.isdigit() or rest.rstrip("0123456789") in ("TEMP", "SPILLEDARG")
        if (
            first.isupper()
            and first in context.keywords
            and (rest in context.keywords or is_operand)
        ):
            return f"{first} {rest}"
        if first[-1].isdigit() and rest.isupper() and rest in context.keywords:
            return f"{first} {rest}"
    return None


def _names_a_slot(context: LexerContext, word: str) -> bool:
    return bool(re.search(rf"\b{word}\s+(?:\w\w\s+)?SPILLEDARG", context.source.text))
