"""Words a syntax error for the user: what was expected, what was found, and a hint."""

import re

from irlive.base.decoding import UNDECODED_HINT, describe_character, is_undecoded
from irlive.base.errors import IRError
from irlive.base.file_kinds import IITM_NAMES, without_comments
from irlive.base.ply_driver import END_OF_INPUT, Token, UnexpectedToken
from irlive.base.wording import quote
from irlive.ir.reading import words
from irlive.ir.reading.lexer import PUNCTUATION, LexerContext, tokenize

_NAMES = {
    "TEMP": "a temp (TEMP n)",
    "REGISTER": "a register",
    "NUMBER": "a number",
    "LABEL": "a label",
    "OPERATOR": "an operator",
    **{kind: f"'{character}'" for character, kind in PUNCTUATION.items()},
    END_OF_INPUT: "the end of the file",
}
_EXPRESSION_STARTS = {"TEMP", "NUMBER", "LABEL", "OPERATOR", "HALLOCATE", "CALL", "BEGIN"}


def syntax_error(problem: UnexpectedToken, context: LexerContext) -> IRError:
    source, token = context.source, problem.token
    expected = _describe_expected(problem.expected, context)
    if token is None:
        if next(iter(tokenize(LexerContext(source, kanga=False))), None) is None:
            hint = "if a compiler wrote it, check that the compiler succeeded"
            only = ", apart from comments" if source.text.strip() else ""
            return source.error(0, f"the file is empty{only}", hint)
        end = len(source.text.rstrip())
        message = f"expected {expected}, found the end of the file"
        return source.error(end, message, keyword_hint(context, end) or _unclosed(context, end))
    message = f"expected {expected}, found {_describe_found(token, source.text)}"
    return source.error(token.lexpos, message, _hint(token, problem.expected, context))


def _describe_expected(kinds: set[str], context: LexerContext) -> str:
    kinds = kinds - {"RUN", "PROCEDURES", "NEGATIVE"}
    phrases = []
    if "NOOP" in kinds:
        phrases.append("a statement")
        kinds -= {*context.statement_keywords, "LABEL"}
    elif "MAIN" in kinds:
        phrases.append("a procedure")
        kinds -= {"MAIN", "LABEL"}
    elif kinds >= _EXPRESSION_STARTS:
        phrases.append("an expression (such as TEMP 1)")
        kinds -= _EXPRESSION_STARTS
    phrases += sorted(kinds - _NAMES.keys())
    phrases += [name for kind, name in _NAMES.items() if kind in kinds]
    return " or ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))


def _describe_found(token: Token, text: str) -> str:
    if token.type == "STRAY":
        return describe_character(token.value)
    written = re.compile(words.TOKEN).findall(text, token.lexpos, token.lexpos + 99)
    return quote(written[0])


def _hint(token: Token, expected: set[str], context: LexerContext) -> str | None:
    if token.type == "STRAY":
        return stray_hint(token.value)
    if token.type == "NEGATIVE" and "NUMBER" in expected:
        return "this number cannot be negative"
    if context.kanga and token.type in ("TEMP", "BEGIN", "RETURN"):
        return f"{token.type} is not part of {_kanga(context)}, which this file began as"
    if context.kanga and expected == {"LBRACKET"}:
        return (
            "a header has three numbers, as in f [1] [0] [0]: parameters, slots and most arguments"
        )
    if slip := keyword_hint(context, token.lexpos):
        return slip
    if expected == {"SPILLEDARG"}:
        return "write a slot with no brackets, as in ALOAD s3 SPILLEDARG 1"
    if token.type == "OPERATOR" and token.value in ("LT", "DIV") and "LABEL" in expected:
        return (
            f"one course takes {token.value} for a label, but irlive has all seven operators in "
            "every dialect; if it is a label here, rename it"
        )
    if token.type == "CALL" and "NOOP" in expected:
        return f"outside {_kanga(context)} a call is an expression: MOVE TEMP n CALL f ( ... )"
    if token.type not in ("END", "RETURN", "MAIN", "LBRACKET"):
        return None
    if {"NOOP", END_OF_INPUT} <= expected:
        first = next(iter(tokenize(LexerContext(context.source, kanga=context.kanga))))
        return misspelling(first.value, context) or "the file does not start with MAIN"
    return _unclosed(context, token.lexpos) if expected & {"END", "RETURN"} else None


def _kanga(context: LexerContext) -> str:
    """Return the course's name for Kanga, as far as the file's suffix tells it."""
    is_iitm = context.source.path.lower().endswith((".microir", ".miniir", ".minira", ".ra"))
    return IITM_NAMES["kanga"] if is_iitm else "Kanga"


def _unclosed(context: LexerContext, end: int) -> str | None:
    """Name the innermost BEGIN or MAIN that is still open at `end`."""
    opened: list[re.Match[str]] = []
    scanner = re.compile(rf"{words.COMMENT}|(MAIN|BEGIN|END)(?![\w$])|{words.WORD}")
    for found in scanner.finditer(context.source.text, 0, end):
        if found[1] == "END":
            del opened[-1:]
        elif found[1]:
            opened.append(found)
    if not opened:
        return None
    keyword, line = opened[-1][1], context.source.line(opened[-1].start())
    closing = "RETURN, a value and END" if keyword == "BEGIN" else "END"
    return f"the {keyword} at line {line} is not closed; it ends with {closing}"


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
        return f"{quote(word)} belongs to {_kanga(context)}, but this file is written with temps"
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
    close = get_close_matches(word.upper(), candidates, n=2, cutoff=0.74)
    return f"{quote(word)} reads as a label; did you mean {' or '.join(close)}?" if close else None


def _glued_keywords(word: str, context: LexerContext) -> str | None:
    """Split a word that lacks a space, such as MOVETEMP or L1NOOP."""
    for cut in range(1, min(len(word), 60)):
        first, rest = word[:cut], word[cut:]
        is_operand = rest.isdigit() or rest.rstrip("0123456789") in ("TEMP", "SPILLEDARG")
        starts_with_keyword = first.isupper() and first in context.keywords
        if starts_with_keyword and (rest in context.keywords or is_operand):
            return f"{first} {rest}"
        if first[-1].isdigit() and rest.isupper() and rest in context.keywords:
            return f"{first} {rest}"
    return None
