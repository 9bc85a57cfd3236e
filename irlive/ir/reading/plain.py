"""Rewrites a program as plain Spiglet, which is what `lower` writes.

In plain Spiglet a statement has at most one label, the exit has none, and every number is from 0 to
2**31 - 1. MAIN comes first.
"""

from collections.abc import Iterator
from itertools import count

from irlive.ir.machine import INT_MAX, wrap
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import NOOP, Op, Quad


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
