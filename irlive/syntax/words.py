"""The vocabulary of the family: each dialect's keywords and their token types."""

import re
from typing import Final

from irlive.ir import KEYWORD, OPERATORS
from irlive.machine import REGISTER_NAMES

OPERATOR_WORDS: Final = tuple(KEYWORD[op] for op in OPERATORS)
BIT_OPERATORS: Final = ("BITOR", "BITAND", "BITXOR", "LSHIFT", "RSHIFT")  # miniRA's; not read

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
