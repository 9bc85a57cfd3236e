"""Dropping a MOVE to a register that still has the value."""

from irlive import machine
from irlive.ir import NONE, OPERATORS, SYSTEM_CALLS, Literal, Op, Procedure
from irlive.simplify.propagate import NOOP


def without_repeated_moves(kanga: Procedure) -> Procedure:
    """Front ends make each constant anew, and a parameter often goes straight back for a call."""
    statements, labelled = list(kanga.fields()), set(kanga.labels.values())
    holds: dict[int, tuple[int, Literal]] = {}  # a register's equal: another one, or a literal
    for pos, (op, dest, _, source, literal, _) in enumerate(statements):
        if pos in labelled or op == Op.CALL:
            holds = {}
        if op == Op.MOVE and holds.get(dest) == (source, literal):
            statements[pos] = NOOP
            continue
        if holds:
            lost = {dest} - {NONE}
            if op in SYSTEM_CALLS:
                lost.update(machine.DESTROYED_BY_SYSTEM_CALL)
            elif op in OPERATORS:
                lost.add(machine.OPERATOR_SCRATCH)
            holds = {
                key: has for key, has in holds.items() if key not in lost and has[0] not in lost
            }
        if op == Op.MOVE and source in machine.ARGUMENT_REGISTERS:
            holds[source] = dest, None
        elif op == Op.MOVE and source == NONE and dest not in (machine.V0, machine.V1):
            holds[dest] = NONE, literal
    return kanga.with_statements(statements)
