"""Learns from PLY what a piece of text means, once for all pieces of the same form.

A piece is one statement with the labels after it, or a procedure's exit with the next header. Its
form is its text with the digits and small letters blurred, so `MOVE TEMP 12 TEMP 7` has the form
`MOVE TEMP 00 TEMP 0`. To learn a form, each operand is replaced by a marker and PLY parses the
result. The fields of the quad then show where each marker went:

    form    HLOAD TEMP 00 TEMP 0 0 bbbb
    marked  HLOAD TEMP 100 TEMP 200 300 L3
    parsed  dest 100, left 200, literal 300, and then the label L3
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
_Marker = int | str  # as the quad holds it, so a register or a slot is its variable
_LETTERS = b"astv" + b"bcdefghijklmnopqruwxyz_$"
# Tables for bytes.translate, by whether the text is Kanga. There, every register blurs to `a0`.
BLURRED: Final = {
    False: bytes.maketrans(b"123456789" + _LETTERS, b"0" * 9 + b"b" * len(_LETTERS)),
    True: bytes.maketrans(b"123456789" + _LETTERS, b"0" * 9 + b"aaaa".ljust(len(_LETTERS), b"b")),
}
_TOKEN = re.compile(r"(-?0+)|([A-Za-z][A-Za-z0]*)|[^ ]")
_MOST_TOKENS = 500
_NUMBERS_APART = 100  # so that no number's marker is also that of a register or a slot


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
    """Which marker went where."""

    op: int
    fields: tuple[_Marker | None, ...]
    arguments: tuple[_Marker, ...]
    header: tuple[_Marker, ...]
    labels: tuple[_Marker, ...]


class Forms(dict[bytes, Form]):
    """The form of each blurred piece, which is learnt when it is first looked up."""

    def __init__(self, kanga: bool) -> None:
        self._kanga = kanga

    def __missing__(self, piece: bytes) -> Form:
        self[piece] = form = self._learn(piece.decode())
        return form

    def _learn(self, piece: str) -> Form:
        keywords = words.KANGA_WORDS if self._kanga else words.PIGLET_WORDS
        marked, spans = list[str](), dict[_Marker, Span]()
        for token in _TOKEN.finditer(piece):
            text, number, word = token[0], token[1], token[2]
            if len(marked) > _MOST_TOKENS or len(number or "") > limits.NUMBER_DIGITS:
                return UNUSUAL
            if self._kanga and word == "a0":
                register = len(spans) % machine.FIRST_SLOT
                text, spans[register] = machine.REGISTER_NAMES[register], token.span()
            elif number:
                sign = "-" if number.startswith("-") else ""
                text = f"{sign}{_NUMBERS_APART * (len(spans) + 1)}"
                is_slot = marked[-1:] == ["SPILLEDARG"]
                spans[machine.FIRST_SLOT + int(text) if is_slot else int(text)] = token.span()
            elif word and word not in keywords:
                text = f"L{len(spans)}"
                spans[text] = token.span()
            marked.append(text)
        meaning = _meaning(" ".join(marked), self._kanga)
        return _form(meaning, spans, len(piece)) if meaning else UNUSUAL


def _form(meaning: _Meaning, spans: dict[_Marker, Span], length: int) -> Form:
    layout, end = b"", 0
    for marker in meaning.fields:
        start, stop = (end, end) if marker is None else spans[marker]
        skip = b"%dx" % (start - end) if start > end else b""
        layout += skip + b"%ds" % (stop - start)
        end = stop
    header = tuple(spans[marker] for marker in meaning.header)
    if header:
        start, stop = header[1]
        if stop - start >= len(str(limits.ARGUMENTS)):  # the parameters may be too many
            return UNUSUAL
    arguments = None
    if meaning.arguments:
        (start, _), (_, stop) = spans[meaning.arguments[0]], spans[meaning.arguments[-1]]
        arguments = start, stop
    tail = Tail(arguments, header, tuple(spans[marker] for marker in meaning.labels))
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
    fields = tuple(None if marker == NONE else marker for marker in (dest, left, literal, right))
    header: tuple[_Marker, ...] = ()
    if procedures[1:]:
        header = procedures[1].name, procedures[1].params, *(procedures[1].frame or ())
    labels = tuple(name for name, _, _ in rules.parsed[-1].labels)
    return _Meaning(op, fields, args, header, labels)
