"""Passing printed temps to one call, which keeps them all live with a single statement."""

from dataclasses import replace

from irlive.shrinking.edits import edited, places, temps_read, text_of
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Procedure, Statement


def sites(specimen: Specimen) -> list[Place]:
    return [place for place, each in places(specimen) if each.op == "PRINT" and temps_read(each)]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    """The callee prints the first of them."""
    prints = {
        place: each
        for place, each in places(specimen)
        if place in chosen and place[0] == chosen[-1][0]
    }
    temps = [str(each.args[0]) for each in prints.values()]
    body = [Statement("PRINT", None, ("TEMP 0",)), Statement("RETURN", None, ("TEMP 0",))]
    callee = Procedure(f"P{len(specimen.procedures)}_take", len(temps), body)

    def edit(place: Place, statement: Statement) -> Statement | None:
        call = replace(statement, op="CALL", dest=temps[-1], args=(callee.name, *temps))
        return call if place == chosen[-1] else None

    return text_of([*edited(specimen, prints, edit), callee])
