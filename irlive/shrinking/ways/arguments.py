"""Dropping parameters, and the arguments for them. One that is read becomes a constant."""

from dataclasses import replace

from irlive.shrinking.edits import (
    edited,
    parameters,
    places,
    renamed,
    temps_read,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Procedure, Statement


def sites(specimen: Specimen) -> list[tuple[str, int]]:
    return [(each.name, index) for each in specimen.procedures for index in range(each.params)]


def shrunk(specimen: Specimen, chosen: list[tuple[str, int]]) -> str:
    def edit(place: Place, call: Statement) -> Statement:
        callee = min(specimen.callees[place], default=call.args[0])
        kept = (arg for index, arg in enumerate(call.args[1:]) if (callee, index) not in chosen)
        return replace(call, args=(call.args[0], *kept))

    calls = {place for place, statement in places(specimen) if statement.op == "CALL"}
    return text_of(
        _without(each, {index for name, index in chosen if name == each.name}, specimen)
        for each in edited(specimen, calls, edit)
    )


def _without(procedure: Procedure, dropped: set[int], specimen: Specimen) -> Procedure:
    """The parameters change places, so that the dropped ones come last."""
    temps, given = parameters(procedure), specimen.arguments.get(procedure.name)
    order = sorted(range(procedure.params), key=dropped.__contains__)
    names = {temps[old]: temps[new] for new, old in enumerate(order)}
    read = {temp for statement in procedure for temp in temps_read(statement)}
    body = [
        Statement("MOVE", temps[index], ((given[index] if given else 0) or 0,))
        for index in sorted(dropped)
        if temps[index] in read
    ]
    statements = [renamed(statement, names) for statement in (*body, *procedure)]
    return Procedure(procedure.name, procedure.params - len(dropped), statements)
