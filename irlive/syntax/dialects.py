"""Telling Kanga from the other two dialects, which must be known before words can be classed."""

from irlive.source import Source
from irlive.syntax.lexer import LexerContext, tokenize

_NEVER_IN_KANGA = ("TEMP", "BEGIN", "RETURN", "LPAREN")
_ONLY_IN_KANGA = {
    ("MAIN", "LBRACKET"),
    ("RBRACKET", "LBRACKET"),
    ("SPILLEDARG", "NUMBER"),
    ("PASSARG", "NUMBER"),
    *((before, "REGISTER") for before in ("MOVE", "HLOAD", "HSTORE", "CJUMP")),
}
# `PRINT t0` could print the address of a procedure t0, so these count only if nothing else does.
_LIKELY_KANGA = {
    ("PRINT", "REGISTER"),
    *(("CALL", callee) for callee in ("REGISTER", "LABEL", "NUMBER", "NEGATIVE")),
}


def is_kanga(source: Source) -> bool:
    """Decided by the first evidence, which in real files is among the first three tokens."""
    previous, likely = "", False
    for token in tokenize(LexerContext(source, kanga=True)):
        if token.type in _NEVER_IN_KANGA:
            return False
        if token.type == "STRAY":
            break
        if (previous, token.type) in _ONLY_IN_KANGA:
            return True
        likely = likely or (previous, token.type) in _LIKELY_KANGA
        previous = token.type
    return likely
