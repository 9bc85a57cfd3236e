"""Reads flat code by its forms, with loops that run in C.

The text is cut before each statement's keyword, so line breaks do not matter, and no later token
can extend a piece. Each piece is looked up in forms.py, which tells where its operands lie.
"""

import re
from array import array
from collections.abc import Sequence
from itertools import accumulate, compress, count, repeat
from operator import add, attrgetter
from struct import Struct
from sys import maxsize

from irlive.ir import machine
from irlive.ir.packed import Frame, PackedProcedure, QuadColumns, variable_column
from irlive.ir.quads import NONE, Literal, Op
from irlive.ir.reading import words
from irlive.ir.reading.fast_paths.forms import BLURRED, UNUSUAL, Form, Forms
from irlive.ir.reading.labels import LabelDefinition, ParsedProcedure

# The window doubles while all goes well, so that unusual text wastes little work.
_LEAST_WINDOW = 1 << 8
_LARGEST_WINDOW = 1 << 16
_LONGEST_KEYWORD = len("PASSARG ")  # one that starts at `stop` ends the piece before it
_MOST_FORMS = 100_000
_SAMPLES = 4
_SAMPLE_SIZE = 1 << 12
_UNUSUAL_SHARE = 0.04
_DIGITS = re.compile(rb"[0-9]+")
_REGISTERS = {name.encode(): register for name, register in machine.REGISTER.items()}

_FORMS = {False: Forms(kanga=False), True: Forms(kanga=True)}  # all readers share what is learnt

FlatRun = tuple[list[ParsedProcedure], int]


class FlatReader:
    def __init__(self, text: bytes, kanga: bool) -> None:
        self._text = text
        self._kanga = kanga
        self._forms = _FORMS[kanga]
        self._window = _LEAST_WINDOW
        keywords: tuple[str, ...] = words.KANGA_STATEMENTS if kanga else words.PIGLET_STATEMENTS
        keywords += ("END",) if kanga else ("RETURN",)
        # Keywords with no operand go first and twice, as two in a row share the space between.
        self._keywords = [f" {word} ".encode() for word in ("NOOP", "ERROR", *keywords)]

    def suits_the_text(self) -> bool:
        """Tell from a few samples whether the text is flat enough to be read by its forms."""
        starts = range(0, len(self._text), len(self._text) // _SAMPLES + 1)
        pieces = [piece for start in starts for piece in self._pieces(start, _SAMPLE_SIZE)[1:]]
        unusual = list(map(self._forms.__getitem__, pieces)).count(UNUSUAL)
        return unusual <= 1 + _UNUSUAL_SHARE * len(pieces)

    def read(self, start: int, stop: int = maxsize, *, may_leave: bool = True) -> FlatRun:
        """Read statements from `start` while they have a usual form. Return them and their end.

        The first part continues the open procedure. If the run `may_leave` that procedure, each
        further part starts another.
        """
        if len(self._forms) > _MOST_FORMS:
            self._forms.clear()
        pieces = self._pieces(start, min(self._window, stop + _LONGEST_KEYWORD - start))
        forms = list(map(self._forms.__getitem__, pieces))
        ops = bytearray(map(attrgetter("op"), forms))
        stops = [UNUSUAL.op] if may_leave else [UNUSUAL.op, Op.RETURN, Op.END]
        size = min((ops.find(op) for op in stops if op in ops), default=len(ops))
        self._window = min(2 * self._window, _LARGEST_WINDOW) if size == len(ops) else _LEAST_WINDOW
        del forms[size:], ops[size:]
        *offsets, end = accumulate(map(add, map(len, pieces[:size]), repeat(1)), initial=start)
        if not (size and (columns := self._columns(forms, ops, offsets))):
            if pieces:  # or else the window was too small for one, and has just grown
                self._window = _LEAST_WINDOW
            return [], start
        return self._parts(columns, forms), end

    def _pieces(self, start: int, size: int) -> list[bytes]:
        blurred = self._text[start : start + size].translate(BLURRED[self._kanga])
        for keyword in self._keywords:
            blurred = blurred.replace(keyword, b"\0" + keyword[1:])
        return blurred.split(b"\0")[:-1]  # the last may be cut short

    def _columns(self, forms: list[Form], ops: bytearray, offsets: list[int]) -> QuadColumns | None:
        """Gather the operands. Return None if one has a value that only PLY should judge."""
        layout = Struct(b"".join(map(attrgetter("layout"), forms)))
        operands = layout.unpack_from(self._text, offsets[0])
        dests, lefts, written, rights = (operands[field::4] for field in range(4))
        texts = {*dests, *lefts, *rights} - {b""}
        variables = _kanga_variables(texts) if self._kanga else {text: int(text) for text in texts}
        if len(variables) < len(texts):
            return None
        variables[b""] = NONE
        literal_of: dict[bytes, Literal] = {
            text: int(text) if text[0] in b"-0123456789" else text.decode()
            for text in set(written)
            if text
        }
        literals = list(map(literal_of.get, written))
        if Op.PASSARG in ops and (Op.PASSARG, 0) in zip(ops, literals, strict=True):
            return None
        dest, left, right = (
            variable_column([variables[text] for text in each]) for each in (dests, lefts, rights)
        )
        return QuadColumns(ops, dest, left, right, literals, [()] * len(ops), array("Q", offsets))

    def _parts(self, columns: QuadColumns, forms: Sequence[Form]) -> list[ParsedProcedure]:
        """Fill in the arguments and labels, and cut the columns at each header."""
        text, offsets, args = self._text, columns.offsets, columns.args
        labels: list[LabelDefinition] = []
        parts, first = [ParsedProcedure(PackedProcedure("", 0, 0), labels)], 0
        tails = list(map(attrgetter("tail"), forms))
        for index in compress(count(), tails):
            (arguments, header, label_spans), at = tails[index], offsets[index]
            if arguments:
                start, end = arguments
                args[index] = tuple(map(int, _DIGITS.findall(text, at + start, at + end)))
            if header:
                parts[-1].procedure.set_columns(columns.cut(first, index + 1))
                name, params, *numbers = (text[at + start : at + end] for start, end in header)
                (name_start, _), frame = header[0], Frame(*map(int, numbers)) if numbers else None
                procedure = PackedProcedure(name.decode(), int(params), at + name_start, frame)
                parts.append(ParsedProcedure(procedure, labels := []))
                first = index + 1
            for start, end in label_spans:
                labels.append((text[at + start : at + end].decode(), index + 1 - first, at + start))
        parts[-1].procedure.set_columns(columns.cut(first, len(forms)))
        return parts


def _kanga_variables(texts: set[bytes]) -> dict[bytes, int]:
    """Number the registers and slots, and leave out words such as `a7` that only look like one."""
    slots = {text: machine.FIRST_SLOT + int(text) for text in texts if text.isdigit()}
    return slots | {text: _REGISTERS[text] for text in texts.intersection(_REGISTERS)}
