"""Dropping the statements that the run does not reach, with the branches that avoid them."""

from dataclasses import replace

from irlive.shrinking.edits import (
    edited,
    places,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Statement


def sites(specimen: Specimen) -> list[Place]:
    return [
        place
        for place, _ in places(specimen)
        if place not in specimen.reached or len(specimen.ways[place]) == 1
    ]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    def edit(place: Place, statement: Statement) -> Statement | None:
        if specimen.ways[place] == {False}:
            return replace(statement, op="JUMP", args=statement.args[1:])
        return None

    return text_of(edited(specimen, set(chosen), edit))
