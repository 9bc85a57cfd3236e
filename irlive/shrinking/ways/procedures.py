"""Dropping procedures. A call of one gives the value that it gave."""

from irlive.ir import MAIN
from irlive.shrinking.edits import (
    JUMPS,
    constant,
    edited,
    places,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Statement


def sites(specimen: Specimen) -> list[str]:
    return [each.name for each in specimen.procedures if each.name != MAIN]


def shrunk(specimen: Specimen, chosen: list[str]) -> str:
    def edit(place: Place, statement: Statement) -> Statement | None:
        names_one = statement.op not in JUMPS and any(arg in chosen for arg in statement.args)
        if names_one or not specimen.callees[place].isdisjoint(chosen):
            value = specimen.written.get(place)
            return (
                constant(statement, value if isinstance(value, int) else 0)
                if statement.dest
                else None
            )
        return statement

    procedures = edited(specimen, dict(places(specimen)), edit)
    return text_of(each for each in procedures if each.name not in chosen)
