"""The PLY token rules of all three dialects. Only the set of keywords differs between them."""

from collections.abc import Callable

from irlive.base import limits
from irlive.base.ply_driver import Lexer, Token, new_lexer, pattern
from irlive.base.source import Source
from irlive.ir.reading import words

PUNCTUATION = {"(": "LPAREN", ")": "RPAREN", "[": "LBRACKET", "]": "RBRACKET"}

tokens = (
    *sorted(set(words.KANGA_WORDS.values())),
    *PUNCTUATION.values(),
    "LABEL",
    "NUMBER",
    "NEGATIVE",
    "RUN",  # many statements that a fast path has read at once
    "PROCEDURES",  # whole procedures that a fast path has read at once
    "STRAY",  # a character that no dialect has; the parser refuses it in its place
)


class LexerContext:
    """What the token rules need to know about the text that they are reading."""

    def __init__(self, source: Source, *, kanga: bool) -> None:
        self.source = source
        self.kanga = kanga
        self.keywords = words.KANGA_WORDS if kanga else words.PIGLET_WORDS
        self.statement_keywords = words.KANGA_STATEMENTS if kanga else words.PIGLET_STATEMENTS
        self.fast_path: Callable[[Token], bool] | None = None


def tokenize(context: LexerContext, start: int = 0) -> Lexer:
    lexer = new_lexer(__name__, context.source.text, context)
    lexer.lexpos = start
    return lexer


t_ignore = " "


@pattern(words.WORD)
def t_LABEL(token: Token) -> Token:
    context: LexerContext = token.lexer.context
    word = token.value
    if context.fast_path and context.fast_path(token):
        return token
    token.type = context.keywords.get(word, "LABEL")
    if not word.isascii():
        _check_letters(token)
    return token


def _check_letters(token: Token) -> None:
    """Turn a word into a STRAY token at its first character that no name may have."""
    for index, character in enumerate(token.value):
        if character != "$" and not ("_" + character if index else character).isidentifier():
            token.type, token.value, token.lexpos = "STRAY", character, token.lexpos + index
            return


@pattern(r"-?[0-9]+")
def t_NUMBER(token: Token) -> Token:
    negative = token.value[0] == "-"
    if len(token.value.lstrip("-")) > limits.NUMBER_DIGITS:
        message = f"this number is longer than the limit of {limits.NUMBER_DIGITS} digits"
        raise token.lexer.context.source.error(token.lexpos, message)
    token.type, token.value = "NEGATIVE" if negative else "NUMBER", int(token.value)
    return token


@pattern(rf"{words.SPACE}+|//[^\n]*")
def t_space(token: Token) -> None:
    return None


@pattern(r"/\*")
def t_comment(token: Token) -> None:
    source: Source = token.lexer.context.source
    end = source.text.find("*/", token.lexer.lexpos)
    if end < 0:
        raise source.error(token.lexpos, "this comment is never closed", "end it with */")
    token.lexer.lexpos = end + 2


@pattern(r".")
def t_STRAY(token: Token) -> Token:
    token.type = PUNCTUATION.get(token.value, "STRAY")
    return token
