"""Making a constant a parameter, which keeps a register busy without a statement."""

from dataclasses import replace

from irlive.shrinking.edits import edited, parameters, places, rebuilt, renamed, temps_read, text_of
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Procedure, Statement


def sites(specimen: Specimen) -> list[Place]:
    return [
        place
        for place, each in places(specimen)
        if place[0] in specimen.arguments and each.op == "MOVE" and isinstance(each.args[0], int)
    ]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    def edit(place: Place, call: Statement) -> Statement:
        more = sum(name in specimen.callees[place] for name, _ in chosen)
        return replace(call, args=(*call.args, *temps_read(call)[-1:] * more))

    calls = {place for place, statement in places(specimen) if statement.op == "CALL"}
    return text_of(
        _with_more(each, [pos for name, pos in chosen if name == each.name])
        for each in edited(specimen, calls, edit)
    )


def _with_more(procedure: Procedure, positions: list[int]) -> Procedure:
    """The temps are numbered anew, as parameters come first."""
    if not positions:
        return procedure
    first = [*parameters(procedure), *(str(procedure[pos].dest) for pos in positions)]
    order = dict.fromkeys([*first, *(each.dest for each in procedure if each.dest)])
    names = {temp: f"TEMP {number}" for number, temp in enumerate(order)}
    procedure = Procedure(procedure.name, len(first), [renamed(each, names) for each in procedure])
    return rebuilt(
        procedure, [None if pos in positions else each for pos, each in enumerate(procedure)]
    )
