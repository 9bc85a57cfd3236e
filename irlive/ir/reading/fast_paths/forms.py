"""Learns from PLY what a piece of text means, once for all pieces of the same form.

A piece is one statement with the labels after it, or a procedure's exit with the next header. Its
form is its text with the digits and small letters blurred, so `MOVE TEMP 12 TEMP 7` has the form
`MOVE TEMP 00 TEMP 0`. To learn a form, each operand is replaced by a marker and PLY parses the
result. The fields of the quad then show where each marker went.
"""

import re
from functools import lru_cache
from typing import Final, NamedTuple

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.ir import machine
from irlive.ir.quads import NONE
from irlive.ir.reading import words
from irlive.ir.reading.grammar import apply_rules
from irlive.ir.reading.lexer import LexerContext

Span = tuple[int, int]
_LETTERS = b"astv" + b"bcdefghijklmnopqruwxyz_$"
# Tables for bytes.translate, by whether the text is Kanga. There, every register blurs to `a0`.
BLURRED: Final = {
    False: bytes.maketrans(b"123456789" + _LETTERS, b"0" * 9 + b"b" * len(_LETTERS)),
    True: bytes.maketrans(b"123456789" + _LETTERS, b"0" * 9 + b"aaaa".ljust(len(_LETTERS), b"b")),
}
_TOKEN = re.compile(r"(-?0+)|([A-Za-z][A-Za-z0]*)|[^ ]")
_MOST_TOKENS = 500
_NUMBER_MARKERS = 100  # apart, so that a slot's variable still tells its marker


class Tail(NamedTuple):
    """The parts of a piece that do not go into a column of single values."""

    arguments: Span | None
    header: tuple[Span, ...]  # the name and the numbers
    labels: tuple[Span, ...]


class Form(NamedTuple):
    layout: bytes  # for `struct`: cuts the piece's dest, left, literal and right out of the text
    length: int  # with the space after it
    op: int
    tail: Tail | None


UNUSUAL: Final = Form(b"", 0, 255, None)


class _Meaning(NamedTuple):
    """Which operand of the piece, counted from 0, goes where."""

    op: int
    fields: tuple[int | None, ...]
    arguments: tuple[int, ...]
    header: tuple[int, ...]
    labels: tuple[int, ...]


class Forms(dict[bytes, Form]):
    """The form of each blurred piece, which is learnt when it is first looked up."""

    def __init__(self, kanga: bool) -> None:
        self._kanga = kanga

    def __missing__(self, piece: bytes) -> Form:
        self[piece] = form = self._learn(piece.decode())
        return form

    def _learn(self, piece: str) -> Form:
        keywords = words.KANGA_WORDS if self._kanga else words.PIGLET_WORDS
        marked, spans = list[str](), list[Span]()
        for token in _TOKEN.finditer(piece):
            text, number, word = token[0], token[1], token[2]
            is_register = self._kanga and word == "a0"
            if len(marked) > _MOST_TOKENS or len(number or "") > limits.NUMBER_DIGITS:
                return UNUSUAL
            if is_register:
                text = machine.REGISTER_NAMES[len(spans) % machine.FIRST_SLOT]
            elif number:
                text = f"{number.rstrip('0')}{_NUMBER_MARKERS * (len(spans) + 1)}"
            elif word and word not in keywords:
                text = f"L{len(spans)}"
            if is_register or number or (word and word not in keywords):
                spans.append(token.span())
            marked.append(text)
        meaning = _meaning(" ".join(marked), self._kanga)
        return _form(meaning, spans, len(piece)) if meaning else UNUSUAL


def _form(meaning: _Meaning, spans: list[Span], length: int) -> Form:
    layout, end = b"", 0
    for operand in meaning.fields:
        start, stop = (end, end) if operand is None else spans[operand]
        skip = b"%dx" % (start - end) if start > end else b""
        layout += skip + b"%ds" % (stop - start)
        end = stop
    header = tuple(spans[operand] for operand in meaning.header)
    if header:
        start, stop = header[1]
        if stop - start >= len(str(limits.ARGUMENTS)):  # the parameters may be too many
            return UNUSUAL
    arguments = None
    if meaning.arguments:
        (start, _), (_, stop) = spans[meaning.arguments[0]], spans[meaning.arguments[-1]]
        arguments = start, stop
    tail = Tail(arguments, header, tuple(spans[operand] for operand in meaning.labels))
    layout += b"%dx" % (length + 1 - end)
    return Form(layout, length + 1, meaning.op, tail if any(tail) else None)


@lru_cache(maxsize=1 << 12)
def _meaning(marked: str, kanga: bool) -> _Meaning | None:
    opening, closing = ("f [0][0][0]", "END") if kanga else ("f [0] BEGIN", "RETURN 0 END")
    if "MAIN" in marked:
        return None
    try:
        rules = apply_rules(LexerContext(Source("", f"{opening} {marked} {closing}"), kanga=kanga))
    except IRError:
        return None
    procedures = [procedure for procedure, _ in rules.parsed]
    if rules.dialect == "piglet" or rules.liberties or sum(map(len, procedures)) != 2:
        return None
    op, dest, left, right, literal, args = procedures[0][0]
    fields = [dest, left, literal, right]
    header: list[int | str] = []
    if procedures[1:]:
        header = [procedures[1].name, procedures[1].params, *(procedures[1].frame or ())]
    labels = [name for name, _, _ in rules.parsed[-1].labels]
    return _Meaning(
        op,
        tuple(None if marker in (None, NONE) else _operand(marker or 0) for marker in fields),
        *(tuple(map(_operand, markers)) for markers in (args, header, labels)),
    )


def _operand(marker: int | str) -> int:
    """Return which operand a marker stands for."""
    if isinstance(marker, str):
        return int(marker[1:])
    return marker if 0 <= marker < machine.FIRST_SLOT else abs(marker) // _NUMBER_MARKERS - 1
