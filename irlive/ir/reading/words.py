"""The keywords of each dialect with their token types, and the patterns of words and comments."""

import re
from typing import Final

from irlive.ir.machine import REGISTER_NAMES
from irlive.ir.quads import KEYWORD, OPERATORS

OPERATOR_WORDS: Final = tuple(KEYWORD[op] for op in OPERATORS)
BIT_OPERATORS: Final = ("BITOR", "BITAND", "BITXOR", "LSHIFT", "RSHIFT")  # only named in hints

PIGLET_STATEMENTS: Final = ("NOOP", "ERROR", "CJUMP", "JUMP", "PRINT", "HSTORE", "HLOAD", "MOVE")
KANGA_STATEMENTS: Final = (*PIGLET_STATEMENTS, "ALOAD", "ASTORE", "PASSARG", "CALL")
_STRUCTURE = ("MAIN", "BEGIN", "RETURN", "END", "CALL", "HALLOCATE", "TEMP")

PIGLET_WORDS: Final = {
    **{word: word for word in (*PIGLET_STATEMENTS, *_STRUCTURE)},
    **dict.fromkeys(OPERATOR_WORDS, "OPERATOR"),
    "HALLOC": "HALLOCATE",
}
KANGA_WORDS: Final = {
    **PIGLET_WORDS,
    **{word: word for word in (*KANGA_STATEMENTS, "SPILLEDARG")},
    **dict.fromkeys(REGISTER_NAMES, "REGISTER"),
}

SPACE: Final = r"\s"
ASCII_SPACES: Final = "".join(re.findall(SPACE, "".join(map(chr, range(128)))))
COMMENT: Final = r"//.*|/\*(?s:.*?)\*/"

# A word runs up to white space or ASCII punctuation; the lexer then checks its other characters.
_PUNCTUATION = rf"{SPACE}\x00-#%-/:-@\[-^`{{-\x7f"
WORD: Final = rf"[^{_PUNCTUATION}0-9][^{_PUNCTUATION}]*"


TOKEN: Final = rf"{WORD}|-?[0-9]+|\S"  # for code that looks at the text as it was written


def blank_comments(text: str) -> str:
    """Turn each comment into spaces, so that the rest keeps its offsets."""
    return re.sub(COMMENT, lambda found: " " * len(found[0]), text)
