"""Flattens Piglet's nested expressions into Spiglet statements while they are parsed.

The parser finishes operands from left to right and from the inside out. That is also the order of
evaluation, so their statements are simply appended. Two things are known only at the end of the
procedure, and are left to `settle`. One is the numbers of the new temps. The other is which
operands need a copy, because a later operand overwrites their temp.

In plain Spiglet a statement has at most one label, the exit has none, and every number is from 0 to
2**31 - 1. MAIN comes first.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import compress, count
from typing import NamedTuple

from irlive.ir.machine import INT_MAX, wrap
from irlive.ir.packed import MAIN, PackedProcedure, Unit, variable_column
from irlive.ir.quads import NONE, NOOP, Op, Quad
from irlive.ir.reading.common_rules import Operand, PendingExpression
from irlive.ir.reading.labels import ParsedProcedure

Moment = tuple[int, int]  # how many statements and labels the procedure had at some time


class OperandCopy(NamedTuple):
    """A copy that saves an operand's value, because its temp is overwritten before it is used."""

    evaluated: Moment
    dest: int
    source: int
    offset: int


class Lowering:
    """Lowers one procedure. Until `finish`, new temps are numbered downward from below NONE."""

    def __init__(self, parsed: ParsedProcedure) -> None:
        self._procedure, self._labels = parsed
        self.new_temps = 0
        self._copies: list[OperandCopy] = []
        self._last_write: dict[int, int] = {}
        self._writes_known = 0

    def simple(self, value: PendingExpression) -> Operand:
        """Make the value a temp or a literal."""
        if value.quad.op != Op.MOVE:
            return self.in_temp(value)
        return Operand(value.quad.right, value.quad.literal, value.offset, self._now())

    def in_temp(self, value: PendingExpression) -> Operand:
        """Make the value a temp, with a new statement unless it already is one."""
        temp = value.quad.right
        if value.quad.op != Op.MOVE or temp == NONE:
            temp = self._new_temp()
            self._procedure.append(value.quad._replace(dest=temp), value.offset)
        return Operand(temp, None, value.offset, self._now())

    def as_evaluated(self, operand: Operand) -> int:
        """Return a temp that still has the value that `operand` had when it was evaluated."""
        statements_before, _ = operand.evaluated
        if operand.variable < 0 or not self._written_since(operand.variable, statements_before):
            return operand.variable
        copy = self._new_temp()
        self._copies.append(OperandCopy(operand.evaluated, copy, operand.variable, operand.offset))
        return copy

    def finish(self) -> ParsedProcedure:
        return settle(ParsedProcedure(self._procedure, self._labels), self._copies)

    def _now(self) -> Moment:
        return len(self._procedure), len(self._labels)

    def _new_temp(self) -> int:
        self.new_temps += 1
        return NONE - self.new_temps

    def _written_since(self, temp: int, pos: int) -> bool:
        dests = self._procedure.dests
        if pos == len(dests):
            return False
        known, self._writes_known = self._writes_known, len(dests)
        self._last_write.update(zip(dests[known:], count(known)))
        return self._last_write.get(temp, -1) >= pos


def settle(parsed: ParsedProcedure, copies: list[OperandCopy]) -> ParsedProcedure:
    """Put the copies in place, and number the new temps in the order of their statements."""
    procedure, labels = _with_copies(parsed, copies) if copies else parsed
    procedure.first_new_temp = procedure.first_unused_temp()
    # Each new temp is written once, before it is read.
    new_temps = [temp for temp in procedure.dests if temp < NONE]
    numbered = dict(zip(new_temps, count(procedure.first_new_temp))).get
    procedure.dests, procedure.lefts, procedure.rights = (
        variable_column(list(map(numbered, column, column)))
        for column in (procedure.dests, procedure.lefts, procedure.rights)
    )
    for pos in compress(count(), args := procedure.args):
        args[pos] = tuple(map(numbered, args[pos], args[pos]))
    return ParsedProcedure(procedure, labels)


def _with_copies(parsed: ParsedProcedure, copies: list[OperandCopy]) -> ParsedProcedure:
    # Of two copies from one moment, the later was made for the outer expression, and goes first.
    old, copies = parsed.procedure, sorted(copies, key=lambda copy: (copy.evaluated, copy.dest))
    rows, done = list(zip(*old.columns(), strict=True)), 0
    merged = []
    for (pos, _), dest, source, offset in copies:
        merged += [*rows[done:pos], (Op.MOVE, dest, NONE, source, None, (), offset)]
        done = pos
    procedure, moments = old.empty_copy(), [copy.evaluated for copy in copies]
    procedure.set_rows(merged + rows[done:])
    labels = [
        (name, pos + bisect_right(moments, (pos, index)), offset)
        for index, (name, pos, offset) in enumerate(parsed.labels)
    ]
    return ParsedProcedure(procedure, labels)


def plain_spiglet(unit: Unit) -> Unit:
    """Rewrite every procedure, and add an empty MAIN if there is none."""
    if unit.is_kanga:
        raise unit.error_at_start("this is Kanga already; Spiglet or Piglet is needed here")
    main = PackedProcedure(MAIN, 0, 0)
    main.append(Quad(Op.END), 0)
    procedures = {MAIN: main, **unit.procedures}.values()
    return Unit(unit.source, "spiglet", [plain_procedure(each) for each in procedures])


def plain_procedure(procedure: PackedProcedure) -> PackedProcedure:
    """Give each extra label a NOOP to stand on, and compute each negative number."""
    exit_pos = len(procedure) - 1
    labelled = set(procedure.labels.values())
    crowded = exit_pos in labelled or len(labelled) < len(procedure.labels)
    numbers = [each for each in set(procedure.literals) if isinstance(each, int)] or [0]
    if not crowded and min(numbers) >= 0 and max(numbers) <= INT_MAX:
        return procedure
    labels = procedure.labels_by_position()
    plain = procedure.empty_copy()
    new_temps = count(unused := procedure.first_unused_temp())
    if plain.first_new_temp is None:
        plain.first_new_temp = unused
    for pos, (statement, offset) in enumerate(zip(procedure, procedure.offsets, strict=True)):
        parts = _with_writable_numbers(statement, new_temps)
        names = labels.get(pos, ())
        noops = len(names) if pos == exit_pos and len(parts) == 1 else len(names) - 1
        for index, name in enumerate(names):
            plain.add_label(name)
            if index < noops:
                plain.append(NOOP, offset)
        for part in parts:
            plain.append(part, offset)
    return plain


def _with_writable_numbers(statement: Quad, new_temps: Iterator[int]) -> list[Quad]:
    if not isinstance(statement.literal, int):
        return [statement]
    number = wrap(statement.literal)
    if number >= 0:
        return [statement._replace(literal=number)]
    if statement.op == Op.MOVE:
        return _load_negative(statement.dest, number)
    temp = next(new_temps)
    if statement.op in (Op.HLOAD, Op.HSTORE):
        return [*_subtract(temp, statement.left, -number), statement._replace(left=temp, literal=0)]
    return [*_load_negative(temp, number), statement._replace(right=temp, literal=None)]


def _load_negative(temp: int, number: int) -> list[Quad]:
    return [Quad(Op.MOVE, temp, literal=0), *_subtract(temp, temp, -number)]


def _subtract(dest: int, source: int, amount: int) -> list[Quad]:
    """Subtract up to 2**31, which is one more than a literal can be."""
    first = Quad(Op.MINUS, dest, source, literal=min(amount, INT_MAX))
    return [first] if amount <= INT_MAX else [first, Quad(Op.MINUS, dest, dest, literal=1)]
