"""Drops the assignments that nobody reads. A statement that can fault or has an effect stays."""

from collections import defaultdict

from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.quads import NONE, NOOP, OPERATORS, Op, Quad
from irlive.liveness.analysis import analyze_procedure
from irlive.liveness.graph import reachable


def without_dead_code(unit: Unit, procedure: PackedProcedure) -> PackedProcedure:
    statements = list(procedure)
    for pos, live in analyze_procedure(unit, procedure).sets.outs():
        if statements[pos].dest not in live:
            statements[pos] = _without_result(statements[pos])
    needed = _needed_temps(statements)
    return procedure.with_statements(
        [each if each.dest in needed else _without_result(each) for each in statements]
    )


def _is_pure(statement: Quad) -> bool:
    if statement.op == Op.DIV:
        return bool(statement.literal)  # any other divisor may be 0
    return statement.op == Op.MOVE or statement.op in OPERATORS


def _without_result(statement: Quad) -> Quad:
    if statement.op == Op.CALL:
        return statement._replace(dest=NONE)
    return NOOP if _is_pure(statement) else statement


def _needed_temps(statements: list[Quad]) -> set[int]:
    """Return the temps that some effect depends on. Dead chains and cycles are left out whole."""
    inputs: dict[int, list[int]] = defaultdict(list)
    needed = [NONE]
    for statement in statements:
        _, dest, left, right, _, args = statement
        (inputs[dest] if _is_pure(statement) else needed).extend((left, right, *args))
    return reachable(needed, inputs)
