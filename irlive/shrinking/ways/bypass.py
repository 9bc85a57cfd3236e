"""Dropping a write, whose readers take its first operand, or else an earlier number."""

from dataclasses import replace

from irlive.shrinking.edits import (
    parameters,
    places,
    rebuilt,
    renamed,
    temps_read,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Procedure, Statement


def sites(specimen: Specimen) -> list[Place]:
    read = {(each.name, arg) for each in specimen.procedures for one in each for arg in one.args}
    return [place for place, each in places(specimen) if (place[0], each.dest) in read]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    return text_of(_bypassed(specimen, each, set(chosen)) for each in specimen.procedures)


def _bypassed(specimen: Specimen, procedure: Procedure, chosen: set[Place]) -> Procedure:
    stand_ins: dict[str, str] = {}
    numbers, statements = parameters(procedure)[-1:], list[Statement | None]()
    for pos, statement in enumerate(procedure):
        place, dest = (procedure.name, pos), statement.dest
        statement = replace(renamed(statement, stand_ins), dest=dest)
        operands = temps_read(statement) if statement.op != "CALL" else []
        if dest and place in chosen and (operands or numbers):
            stand_ins[dest] = (operands or numbers)[0]
            statements.append(None)
            continue
        statements.append(statement)
        stand_ins.pop(dest or "", None)
        if dest and isinstance(specimen.written.get(place), int):
            numbers = [dest]
    return rebuilt(procedure, statements)
