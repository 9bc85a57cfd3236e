"""Finds the user's own text of a statement, as it was before lowering."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import islice

from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.reading import words

_TOKEN = re.compile(f"{words.COMMENT}|({words.TOKEN})")
_OPERANDS = {
    **dict.fromkeys(("JUMP", "PRINT", "RETURN", "HALLOCATE", "HALLOC", "TEMP"), 1),
    **dict.fromkeys(("MOVE", "CJUMP", "CALL", *words.OPERATOR_WORDS), 2),  # a list is one operand
    **dict.fromkeys(("HLOAD", "HSTORE"), 3),
}
_KANGA_OPERANDS = {**_OPERANDS, "CALL": 1, "SPILLEDARG": 1, "ALOAD": 2, "ASTORE": 2, "PASSARG": 2}


def tokens_from(unit: Unit, offset: int) -> Iterator[re.Match[str]]:
    return (token for token in _TOKEN.finditer(unit.source.text, offset) if token[1])


def tokens_at(unit: Unit, offset: int) -> Iterator[re.Match[str]]:
    """Yield the tokens of the statement or expression that starts at an offset."""
    return _one_phrase(unit, tokens_from(unit, offset))


def _one_phrase(unit: Unit, tokens: Iterable[re.Match[str]]) -> Iterator[re.Match[str]]:
    operands = _KANGA_OPERANDS if unit.is_kanga else _OPERANDS
    missing, depth = 1, 0
    for token in tokens:
        word = token[0]
        if not (missing or depth):
            return
        yield token
        if not depth:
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


class WrittenStatements:
    """The statements of a Piglet procedure before lowering. Each RETURN counts as one too."""

    def __init__(self, unit: Unit, procedure: PackedProcedure) -> None:
        self._unit = unit
        # From each of these offsets on, the text belongs to the statement that starts at its owner.
        self._offsets, self._owners = [procedure.offset], [procedure.offset]
        self._ends: dict[int, int] = {}  # of each BEGIN's END
        opened: list[tuple[int, int]] = []  # each open BEGIN, with its owner
        last = max(procedure.offsets)
        for token in tokens_from(unit, procedure.offset):
            word, offset = token[0], token.start()
            if word == "BEGIN":
                opened.append((offset, self._owners[-1]))
            elif word == "END" and opened:
                begin, owner = opened.pop()
                self._ends[begin] = offset
                self._offsets.append(offset)
                self._owners.append(owner)
            elif word in words.PIGLET_STATEMENTS or word in ("RETURN", "END"):
                self._offsets.append(offset)
                self._owners.append(offset)
            if offset >= last and not opened:
                break

    def start_of(self, offset: int) -> int:
        """Return the start of the innermost statement around an offset."""
        return self._owners[bisect_right(self._offsets, offset) - 1]

    def text(self, start: int, most: int) -> str:
        """Return a statement with each nested block as `BEGIN ... END`, up to `most` tokens."""
        tokens = _one_phrase(self._unit, self._without_blocks(start))
        written = ["BEGIN ..." if each[0] == "BEGIN" else each[0] for each in islice(tokens, most)]
        return " ".join([*written, "..."] if next(tokens, None) else written)

    def _without_blocks(self, start: int) -> Iterator[re.Match[str]]:
        tokens = tokens_from(self._unit, start)
        while token := next(tokens, None):
            yield token
            if token.start() in self._ends:
                tokens = tokens_from(self._unit, self._ends[token.start()])
