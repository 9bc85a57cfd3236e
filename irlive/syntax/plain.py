"""Rewriting Spiglet so that it uses none of the liberties that the courses' tools refuse."""

from collections.abc import Iterator
from itertools import count

from irlive.errors import IRError
from irlive.ir import MAIN, Op, Procedure, Statement, Unit
from irlive.machine import INT_MAX, wrap


def plain_spiglet(unit: Unit) -> Unit:
    """The same program with MAIN first, an empty one if it has none, and plain procedures."""
    if unit.is_kanga:
        raise _already_kanga(unit)
    main = Procedure(MAIN, 0, 0)
    main.append(Statement(Op.END), 0)
    procedures = {MAIN: main, **unit.procedures}.values()
    return Unit(unit.source, "spiglet", [plain_procedure(each) for each in procedures])


def _already_kanga(unit: Unit) -> IRError:
    offset = next(iter(unit.procedures.values())).offset
    return unit.source.error(offset, "this is Kanga already; Spiglet or Piglet is needed here")


def plain_procedure(procedure: Procedure) -> Procedure:
    """At most one label a statement, none on the exit, and only numbers from 0 to 2**31 - 1."""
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
        carriers = len(names) if pos == exit_pos and len(parts) == 1 else len(names) - 1
        for index, name in enumerate(names):
            plain.add_label(name)
            if index < carriers:
                plain.append(Statement(Op.NOOP), offset)
        for part in parts:
            plain.append(part, offset)
    return plain


def _with_writable_numbers(statement: Statement, new_temps: Iterator[int]) -> list[Statement]:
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


def _load_negative(temp: int, number: int) -> list[Statement]:
    return [Statement(Op.MOVE, temp, literal=0), *_subtract(temp, temp, -number)]


def _subtract(dest: int, source: int, amount: int) -> list[Statement]:
    first = Statement(Op.MINUS, dest, source, literal=min(amount, INT_MAX))
    return [first] if amount <= INT_MAX else [first, Statement(Op.MINUS, dest, dest, literal=1)]
