"""Fitting calls to their callees, where the Piglet interpreters forgive more than Kanga's."""

from collections.abc import Sequence

from irlive.ir import NONE, Op, Procedure, Unit
from irlive.machine import stack_arguments


def without_surplus_arguments(unit: Unit, addressed: Sequence[Procedure]) -> list[Procedure]:
    """Arguments that no callee reads are dropped: its frame would have no room for them."""
    most_read = max((each.params for each in addressed), default=None)
    trimmed = []
    for procedure in unit.procedures.values():
        copy = procedure.shallow_copy()
        copy.args = procedure.args.copy()
        for pos in procedure.positions_of(Op.CALL):
            callee = unit.procedures.get(str(procedure.literals[pos]))
            copy.args[pos] = procedure.args[pos][: callee.params if callee else most_read]
        trimmed.append(copy)
    return trimmed


def slots_for_indirect_calls(
    procedures: Sequence[Procedure], addressed: Sequence[Procedure]
) -> dict[str, int]:
    """The least frame of each procedure that a call through a temp may reach."""
    passed = [
        stack_arguments(len(procedure.args[pos]))
        for procedure in procedures
        for pos in procedure.positions_of(Op.CALL)
        if procedure.rights[pos] != NONE
    ]
    most = max(passed, default=0)
    # The interpreters refuse more PASSARGs than the header's first number, whatever the frame.
    return {each.name: min(most, each.params) for each in addressed}


def zero_unknown_addresses(procedures: Sequence[Procedure]) -> dict[str, int]:
    """Write 0 for the address of a procedure that does not exist. Returns each name's offset.

    Front ends put such names in method tables. pgi.jar objects only when one is called, but
    kgi.jar as soon as it is loaded. Calling 0 is a fault in both.
    """
    known = {procedure.name for procedure in procedures}
    unknown: dict[str, int] = {}
    for procedure in procedures:
        for pos, name in procedure.procedure_mentions().items():
            if name not in known and procedure.ops[pos] != Op.CALL:
                unknown.setdefault(name, procedure.offsets[pos])
                procedure.literals[pos] = 0
    return unknown
