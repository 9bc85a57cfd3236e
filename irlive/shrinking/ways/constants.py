"""Putting the value that a computation gave in its place."""

from irlive.shrinking.edits import (
    constant,
    edited,
    places,
    temps_read,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Statement


def sites(specimen: Specimen) -> list[Place]:
    return [
        place
        for place, statement in places(specimen)
        if specimen.written.get(place) is not None and temps_read(statement)
    ]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    def edit(place: Place, statement: Statement) -> Statement:
        return constant(statement, specimen.written[place] or 0)

    return text_of(edited(specimen, set(chosen), edit))
