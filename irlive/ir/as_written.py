"""Finds the user's own text of a statement, or of a Piglet expression that lowering took apart."""

import re
from collections.abc import Iterator

from irlive.ir.packed import Unit
from irlive.ir.reading import words

_TOKEN = re.compile(f"{words.COMMENT}|({words.TOKEN})")
_OPERANDS = {
    **dict.fromkeys(("JUMP", "PRINT", "RETURN", "CALL", "HALLOCATE", "HALLOC", "TEMP"), 1),
    **dict.fromkeys(("MOVE", "CJUMP", *words.OPERATOR_WORDS), 2),
    **dict.fromkeys(("HLOAD", "HSTORE"), 3),
}
_KANGA_OPERANDS = {**_OPERANDS, "SPILLEDARG": 1, "ALOAD": 2, "ASTORE": 2, "PASSARG": 2}


def tokens_at(unit: Unit, offset: int) -> Iterator[re.Match[str]]:
    """Yield the tokens of the statement or expression that starts at an offset."""
    operands = _KANGA_OPERANDS if unit.is_kanga else _OPERANDS
    missing, depth = 1, 0
    for token in _TOKEN.finditer(unit.source.text, offset):
        if not (word := token[1]):
            continue
        if not (missing or depth or word == "("):
            return
        yield token
        if not depth and word != "(":  # a list of arguments belongs to the operand before it
            missing += operands.get(word, 0) - 1
        if word in ("BEGIN", "("):
            depth += 1
        elif depth and word in ("END", ")"):
            depth -= 1


def text_at(unit: Unit, offset: int, most: int) -> str:
    """Return a statement or expression on one line. It stops once it passes `most` characters."""
    text, end = "", offset
    for token in tokens_at(unit, offset):
        text += token[0] if token.start() == end else f" {token[0]}"
        end = token.end()
        if len(text) > most:
            break
    return text


def start_of_arguments(unit: Unit, call_offset: int) -> int:
    """Return the offset of the parenthesis that opens a call's arguments."""
    opened, last_closed = [], call_offset
    for token in tokens_at(unit, call_offset):
        if token[0] == "(":
            opened.append(token.start())
        elif token[0] == ")":
            last_closed = opened.pop()
    return last_closed
