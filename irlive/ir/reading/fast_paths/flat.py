"""Reads flat code by its forms, with loops that run in C.

The text is cut before each statement's keyword, so line breaks do not matter, and no later token
can extend a piece. Each piece is looked up in forms.py, which tells where its operands lie.
"""

import re
from array import array
from collections.abc import Sequence
from functools import cache
from itertools import accumulate, compress, count, pairwise, starmap
from operator import attrgetter
from struct import Struct
from sys import maxsize
from typing import NamedTuple

from irlive.ir import machine
from irlive.ir.packed import Frame, PackedProcedure, QuadColumns, variable_column
from irlive.ir.quads import NONE, Literal, Op
from irlive.ir.reading import words
from irlive.ir.reading.fast_paths.forms import BLURRED, UNUSUAL, Form, Forms
from irlive.ir.reading.labels import LabelDefinition, ParsedProcedure

# The window doubles while all goes well, so that unusual text wastes little work.
_LEAST_WINDOW = 1 << 8
_FIRST_WINDOW = 1 << 14
_LARGEST_WINDOW = 1 << 16
_LONGEST_KEYWORD = len("PASSARG ")  # one that starts at `stop` ends the piece before it
_MOST_FORMS = 100_000
_SAMPLES = 4
_LARGEST_SAMPLE = 1 << 12
_UNUSUAL_SHARE = 0.04
_DIGITS = re.compile(rb"[0-9]+")
_REGISTERS = {name.encode(): register for name, register in machine.REGISTER.items()}

_FORMS = {False: Forms(kanga=False), True: Forms(kanga=True)}  # all readers share what is learnt

_Header = tuple[str, int, int, Frame | None]  # the arguments of PackedProcedure


class FlatRun(NamedTuple):
    """Consecutive statements. They are cut into procedures late, as they pickle quicker whole."""

    columns: QuadColumns
    # These have an entry for each procedure. The first is the one that was already open.
    headers: list[_Header]
    starts: list[int]
    labels: list[list[LabelDefinition]]

    def parts(self) -> list[ParsedProcedure]:
        procedures = list(starmap(PackedProcedure, self.headers))
        bounds = pairwise([*self.starts, len(self.columns.ops)])
        for procedure, (start, end) in zip(procedures, bounds, strict=True):
            procedure.set_columns(self.columns.cut(start, end))
        return list(map(ParsedProcedure, procedures, self.labels))


class FlatReader:
    def __init__(self, text: bytes, kanga: bool) -> None:
        self._text = text
        self._kanga = kanga
        self._forms = _FORMS[kanga]
        self._window = _FIRST_WINDOW
        self._before_keyword = _before_keyword(kanga)

    def suits_the_text(self) -> bool:
        """Tell from a few samples whether the text is flat enough to be read by its forms."""
        step = len(self._text) // _SAMPLES + 1
        size = min(max(_LEAST_WINDOW, step // 16), _LARGEST_SAMPLE)
        starts = range(0, len(self._text), max(size, step))
        pieces = [piece for start in starts for piece in self._pieces(start, size)[1:]]
        unusual = list(map(self._forms.__getitem__, pieces)).count(UNUSUAL)
        return unusual <= 1 + _UNUSUAL_SHARE * len(pieces)

    def read(
        self, start: int, stop: int = maxsize, *, may_leave: bool = True
    ) -> tuple[FlatRun | None, int]:
        """Read statements from `start` while they have a usual form. Return them and their end.

        The run goes on into further procedures only if it `may_leave` the open one.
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
        *offsets, end = accumulate(map(attrgetter("length"), forms), initial=start)
        if not (size and (columns := self._columns(forms, ops, offsets))):
            if pieces:  # or else the window was too small for one, and has just grown
                self._window = _LEAST_WINDOW
            return None, start
        return self._run(columns, forms), end

    def _pieces(self, start: int, size: int) -> list[bytes]:
        blurred = self._text[start : start + size].translate(BLURRED[self._kanga])
        return self._before_keyword.split(blurred)[:-1]  # the last may be cut short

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
        variable_of = variables.__getitem__
        dest, left, right = (
            variable_column(list(map(variable_of, each))) for each in (dests, lefts, rights)
        )
        return QuadColumns(ops, dest, left, right, literals, [()] * len(ops), array("Q", offsets))

    def _run(self, columns: QuadColumns, forms: Sequence[Form]) -> FlatRun:
        """Fill in the arguments, the headers and the labels."""
        text, offsets, args = self._text, columns.offsets, columns.args
        run = FlatRun(columns, [("", 0, 0, None)], [0], [[]])
        tails = list(map(attrgetter("tail"), forms))
        for index in compress(count(), tails):
            (arguments, header, label_spans), at = tails[index], offsets[index]
            if arguments:
                start, end = arguments
                args[index] = tuple(map(int, _DIGITS.findall(text, at + start, at + end)))
            if header:
                name, params, *numbers = (text[at + start : at + end] for start, end in header)
                (name_start, _), frame = header[0], Frame(*map(int, numbers)) if numbers else None
                run.headers.append((name.decode(), int(params), at + name_start, frame))
                run.starts.append(index + 1)
                run.labels.append([])
            for start, end in label_spans:
                pos = index + 1 - run.starts[-1]
                run.labels[-1].append((text[at + start : at + end].decode(), pos, at + start))
        return run


@cache
def _before_keyword(kanga: bool) -> re.Pattern[bytes]:
    keywords: tuple[str, ...] = words.KANGA_STATEMENTS if kanga else words.PIGLET_STATEMENTS
    keywords += ("END",) if kanga else ("RETURN",)
    initials = "".join(word[0] for word in keywords)  # to look at one letter first is quicker
    return re.compile(f" (?=[{initials}])(?=(?:{'|'.join(keywords)}) )".encode())


def _kanga_variables(texts: set[bytes]) -> dict[bytes, int]:
    """Number the registers and slots, and leave out words such as `a7` that only look like one."""
    slots = {text: machine.FIRST_SLOT + int(text) for text in texts if text.isdigit()}
    return slots | {text: _REGISTERS[text] for text in texts.intersection(_REGISTERS)}
