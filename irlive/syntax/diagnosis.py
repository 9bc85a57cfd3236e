"""Putting a syntax error into the user's words."""

import re

from irlive.errors import IRError, quote
from irlive.syntax import words
from irlive.syntax.hints import keyword_hint, misspelling, stray_hint
from irlive.syntax.lexer import PUNCTUATION, LexerContext, tokenize
from irlive.text.decoding import describe_character
from irlive.text.ply_driver import END_OF_INPUT, Token, UnexpectedToken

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


def explain(problem: UnexpectedToken, context: LexerContext) -> IRError:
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
    written = re.compile(rf"{words.WORD}|-?[0-9]+|.").findall(text, token.lexpos, token.lexpos + 99)
    return quote(written[0])


def _hint(token: Token, expected: set[str], context: LexerContext) -> str | None:
    if token.type == "STRAY":
        return stray_hint(token.value)
    if token.type == "NEGATIVE" and "NUMBER" in expected:
        return "this number cannot be negative"
    if context.kanga and token.type in ("TEMP", "BEGIN", "RETURN"):
        return f"{token.type} is not part of Kanga, which this file began as"
    if slip := keyword_hint(context, token.lexpos):
        return slip
    if token.type == "OPERATOR" and token.value in ("LT", "DIV") and "LABEL" in expected:
        return (
            f"one course takes {token.value} for a label, but irlive has all seven operators in "
            "every dialect; if it is a label here, rename it"
        )
    if token.type == "CALL" and "NOOP" in expected:
        return "outside Kanga a call is an expression: MOVE TEMP n CALL f ( ... )"
    if token.type not in ("END", "RETURN", "MAIN", "LBRACKET"):
        return None
    if {"NOOP", END_OF_INPUT} <= expected:
        first = next(iter(tokenize(LexerContext(context.source, kanga=context.kanga))))
        return misspelling(first.value, context) or "the file does not start with MAIN"
    return _unclosed(context, token.lexpos) if expected & {"END", "RETURN"} else None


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
