"""Dropping a print or a store, while a constant nearby becomes a sum of its operands.

Every temp is then still written and read, which matters where registers are handed out in turn.
"""

from dataclasses import replace

from irlive.shrinking.edits import edited, places, temps_read, text_of
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Statement

_NEAREST = 2  # constants that are tried for each statement
Site = tuple[Place, Place]  # the statement, and the constant


def sites(specimen: Specimen) -> list[Site]:
    statements = dict(places(specimen))
    found = []
    for (name, pos), statement in statements.items():
        if statement.op in ("PRINT", "HSTORE") and (operands := temps_read(statement)):
            own = {at: each for (owner, at), each in statements.items() if owner == name}
            born = max((at for at in range(pos) if own[at].dest in operands), default=-1)
            later = [at for at, each in own.items() if at > born and each.op == "MOVE"]
            later.sort(key=lambda at: abs(at - pos))
            found += [((name, pos), (name, at)) for at in later[:_NEAREST]]
    return found


def shrunk(specimen: Specimen, chosen: list[Site]) -> str:
    """A block among the operands becomes a number, as an address cannot be summed."""
    statements, (reader, constant) = dict(places(specimen)), chosen[-1]
    operands = temps_read(statements[reader])
    changes: dict[Place, Statement | None] = {
        place: replace(each, op="MOVE", args=each.args[:1])
        for place, each in statements.items()
        if place[0] == reader[0] and each.op == "HALLOCATE" and each.dest in operands
    }
    changes[constant] = replace(statements[constant], op="PLUS", args=(operands[0], operands[-1]))
    changes[reader] = None
    return text_of(edited(specimen, changes, lambda place, _: changes[place]))
