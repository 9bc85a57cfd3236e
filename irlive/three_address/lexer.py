"""PLY token rules for three-address blocks."""

from irlive.source import Source
from irlive.text.ply_driver import Lexer, Token, new_lexer, pattern

tokens = ("WORD", "ARROW", "NEWLINE")


def tokenize(source: Source) -> Lexer:
    return new_lexer(__name__, source.text + "\n", source)


@pattern(r"(?:```|~~~|#|//).*|[^\S\n]+")
def t_comment_or_space(token: Token) -> None:
    return None


@pattern(r"\n")
def t_NEWLINE(token: Token) -> Token:
    return token


@pattern(r"->")
def t_ARROW(token: Token) -> Token:
    return token


@pattern(r"\S+?(?=->|\s|#|//)")
def t_WORD(token: Token) -> Token:
    return token
