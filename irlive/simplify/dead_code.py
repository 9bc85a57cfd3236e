"""Dropping assignments that nobody reads. Whatever can fault or has an effect stays."""

from collections import defaultdict

from irlive.analysis.procedure import analyze_procedure
from irlive.ir import NONE, OPERATORS, Fields, Op, Procedure, Unit
from irlive.simplify.propagate import NOOP


def without_dead_code(unit: Unit, procedure: Procedure) -> Procedure:
    statements = list(procedure.fields())
    for pos, live in analyze_procedure(unit, procedure).sets.outs():
        if statements[pos][1] not in live:
            statements[pos] = _without_result(statements[pos])
    needed = _needed_temps(statements)
    return procedure.with_statements(
        [each if each[1] in needed else _without_result(each) for each in statements]
    )


def _is_pure(statement: Fields) -> bool:
    op, _, _, _, divisor, _ = statement
    return bool(divisor) if op == Op.DIV else op == Op.MOVE or op in OPERATORS


def _without_result(statement: Fields) -> Fields:
    op, _, left, right, literal, args = statement
    if op == Op.CALL:
        return op, NONE, left, right, literal, args
    return NOOP if _is_pure(statement) else statement


def _needed_temps(statements: list[Fields]) -> set[int]:
    """Those that some effect depends on. This removes whole dead chains and cycles in one pass."""
    inputs: dict[int, list[int]] = defaultdict(list)
    pending = [NONE]
    for statement in statements:
        _, dest, left, right, _, args = statement
        (inputs[dest] if _is_pure(statement) else pending).extend((left, right, *args))
    needed = set()
    while pending:
        temp = pending.pop()
        if temp not in needed:
            needed.add(temp)
            pending += inputs.get(temp, ())
    return needed
