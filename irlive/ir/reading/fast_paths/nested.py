"""Reads whole Piglet procedures by recursive descent, and lowers them as piglet_rules.py does.

Nested statements seldom repeat their form, so this follows the grammar itself. It gives up on
anything deep, which bounds its recursion, and on every liberty of irlive's grammar. For speed it
builds bare tuples where lowering.py has named ones.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import accumulate, chain
from sys import maxsize
from typing import Any, NamedTuple

from irlive.base import limits
from irlive.ir.packed import MAIN, PackedProcedure
from irlive.ir.quads import NONE, OP_NAMED, Literal, Op
from irlive.ir.reading import words
from irlive.ir.reading.labels import LabelDefinition, ParsedProcedure
from irlive.ir.reading.lowering import Moment, OperandCopy, settle

_DEEPEST = 50
_LEAST_WINDOW = 1 << 10
_LARGEST_WINDOW = 1 << 16
_MOST_WORDS = 100_000
_PIECE = re.compile(rb"TEMP +[0-9]+ *|[A-Za-z_$][A-Za-z0-9_$?]* *|-?[0-9]+ *|. *")

_Token = tuple[tuple[str, Any], int]  # a kind and a value, and an offset
_Expression = tuple[int, int, int, Literal, tuple[int, ...], int]  # a row without its dest
_Operand = tuple[int, Literal, int, Moment]  # the fields of an Operand


class Procedures(NamedTuple):
    parsed: list[ParsedProcedure]
    is_nested: bool


class _Unusual(Exception):
    pass


def read_procedures(text: bytes, start: int, stop: int = maxsize) -> tuple[Procedures, int]:
    """Read the usual procedures that begin from `start` up to `stop`. Return them and their end."""
    take = chain.from_iterable(_windows(text, start)).__next__
    parsed, is_nested, end = [], False, start
    with suppress(_Unusual, StopIteration, RecursionError):
        while True:
            reader = _Reader(take)
            procedure, after = reader.procedure()
            if procedure.procedure.offset >= stop:
                break
            end = after
            parsed.append(procedure)
            is_nested |= reader.is_nested
    return Procedures(parsed, is_nested), end


class _Words(dict[bytes, tuple[str, Any]]):
    """The kind and value of each token's text, which are worked out when it is first looked up."""

    def __missing__(self, piece: bytes) -> tuple[str, Any]:
        *temp, word = piece.decode().split()
        digits = word.lstrip("-")
        if digits.isdigit() and len(digits) <= limits.NUMBER_DIGITS:
            self[piece] = "temp" if temp else "number" if digits == word else "negative", int(word)
        elif word in words.PIGLET_WORDS:
            self[piece] = words.PIGLET_WORDS[word], OP_NAMED.get(word)
        else:
            self[piece] = "name" if word.replace("$", "_").isidentifier() else word[0], word
        return self[piece]


def _windows(text: bytes, start: int) -> Iterator[Iterator[_Token]]:
    """Cut the text into tokens, a growing window at a time."""
    size, known = _LEAST_WINDOW, _Words()
    while start < len(text):
        end = text.find(b" MOVE ", start + size) + 1 or len(text)
        pieces = _PIECE.findall(text, start, end)
        offsets = accumulate(map(len, pieces), initial=start)
        yield zip(map(known.__getitem__, pieces), offsets, strict=False)
        start, size = end, min(2 * size, _LARGEST_WINDOW)
        known = known if len(known) < _MOST_WORDS else _Words()


class _Reader:
    """Reads one procedure. As in lowering.py, new temps count downward until it is settled."""

    def __init__(self, take: Callable[[], _Token]) -> None:
        self.take = take
        self.is_nested = False
        self.rows: list[tuple[int, int, int, int, Literal, tuple[int, ...], int]] = []
        self.labels: list[LabelDefinition] = []
        self.copies: list[OperandCopy] = []
        self.last_write: dict[int, int] = {}
        self.last_temp = NONE

    def procedure(self) -> tuple[ParsedProcedure, int]:
        (kind, name), offset = self.take()
        if kind == MAIN:
            procedure, end = PackedProcedure(MAIN, 0, offset), self.body("END", 0)
            self.rows.append((Op.END, NONE, NONE, NONE, None, (), end))
        elif kind == "name":
            _, params, _, _ = [self.expect(each) for each in ("[", "number", "]", "BEGIN")]
            if params > limits.ARGUMENTS:
                raise _Unusual
            procedure, at = PackedProcedure(name, params, offset), self.body("RETURN", 0)
            temp, literal, _, _ = self.operand(0)
            self.rows.append((Op.RETURN, NONE, NONE, temp, literal, (), at))
            (kind, _), end = self.take()
            if kind != "END":
                raise _Unusual
        else:
            raise _Unusual
        procedure.set_rows(self.rows)
        parsed = ParsedProcedure(procedure, self.labels)
        self.is_nested |= self.last_temp < NONE
        return settle(parsed, self.copies) if self.last_temp < NONE else parsed, end + len("END")

    def expect(self, wanted: str) -> Any:
        (kind, value), _ = self.take()
        if kind != wanted:
            raise _Unusual
        return value

    def body(self, closing: str, depth: int) -> int:
        """Read statements up to the `closing` keyword, and return its offset."""
        take, expect, rows, in_temp = self.take, self.expect, self.rows, self.in_temp
        while True:
            (kind, value), offset = take()
            if kind == "MOVE":
                dest = expect("temp")
                op, left, right, literal, args, _ = self.expression(take(), depth)
                self.last_write[dest] = len(rows)
                rows.append((op, dest, left, right, literal, args, offset))
            elif kind == "HLOAD":
                dest = expect("temp")
                base, _, _, _ = in_temp(take(), depth)
                self.last_write[dest] = len(rows)
                rows.append((Op.HLOAD, dest, base, NONE, expect("number"), (), offset))
            elif kind == "HSTORE":
                address, literal = in_temp(take(), depth), expect("number")
                right, _, _, _ = in_temp(take(), depth)
                left = self.as_evaluated(address)
                rows.append((Op.HSTORE, NONE, left, right, literal, (), offset))
            elif kind == closing:
                return offset
            elif kind == "name":
                self.labels.append((value, len(rows), offset))
            elif kind in ("NOOP", "ERROR"):
                rows.append((value, NONE, NONE, NONE, None, (), offset))
            elif kind in ("CJUMP", "JUMP"):
                condition = NONE
                if kind == "CJUMP":
                    condition, _, _, _ = in_temp(take(), depth)
                rows.append((value, NONE, condition, NONE, expect("name"), (), offset))
            elif kind == "PRINT":
                right, literal, _, _ = self.operand(depth)
                rows.append((Op.PRINT, NONE, NONE, right, literal, (), offset))
            else:
                raise _Unusual

    def expression(self, token: _Token, depth: int) -> _Expression:
        (kind, value), offset = token
        if kind == "temp":
            return Op.MOVE, NONE, value, None, (), offset
        if kind in ("number", "negative", "name"):
            return Op.MOVE, NONE, NONE, value, (), offset
        if (depth := depth + 1) > _DEEPEST:
            raise _Unusual
        if kind == "BEGIN":
            self.is_nested = True
            self.body("RETURN", depth)
            result = self.expression(self.take(), depth)
            self.expect("END")
            return result
        if kind == "OPERATOR":
            left, (right, literal, _, _) = self.in_temp(self.take(), depth), self.operand(depth)
            return value, self.as_evaluated(left), right, literal, (), offset
        if kind == "HALLOCATE":
            right, literal, _, _ = self.operand(depth)
            return Op.HALLOCATE, NONE, right, literal, (), offset
        if kind != "CALL":
            raise _Unusual
        callee = _, name, _, _ = self.operand(depth)
        target, *args = map(self.as_evaluated, [callee, *self.arguments(depth)])
        return Op.CALL, NONE, target, name, tuple(args), offset

    def arguments(self, depth: int) -> list[_Operand]:
        """This is no generator, as one would turn the end of the text into a RuntimeError."""
        self.expect("(")
        operands = list[_Operand]()
        while True:
            token = (kind, _), _ = self.take()
            if kind == ")":
                return operands
            operands.append(self.in_temp(token, depth))

    def operand(self, depth: int) -> _Operand:
        return self.in_temp(self.take(), depth, may_be_literal=True)

    def in_temp(self, token: _Token, depth: int, may_be_literal: bool = False) -> _Operand:
        (kind, temp), offset = token
        literal = None
        if kind != "temp":
            op, left, temp, literal, args, offset = self.expression(token, depth)
            if op != Op.MOVE or (temp == NONE and not may_be_literal):
                self.last_temp -= 1
                self.rows.append((op, self.last_temp, left, temp, literal, args, offset))
                temp, literal = self.last_temp, None
        return temp, literal, offset, (len(self.rows), len(self.labels))

    def as_evaluated(self, operand: _Operand) -> int:
        temp, _, offset, moment = operand
        statements_before, _ = moment
        if self.last_write.get(temp, -1) < statements_before:
            return temp
        self.last_temp -= 1
        self.copies.append(OperandCopy(moment, self.last_temp, temp, offset))
        return self.last_temp
