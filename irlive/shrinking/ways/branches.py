"""Making a branch always jump. Dropping it, so that it never does, is a statement's way."""

from dataclasses import replace

from irlive.shrinking.edits import (
    edited,
    places,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Statement


def sites(specimen: Specimen) -> list[Place]:
    return [place for place, statement in places(specimen) if statement.op == "CJUMP"]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    def edit(_: Place, statement: Statement) -> Statement:
        return replace(statement, op="JUMP", args=statement.args[1:])

    return text_of(edited(specimen, set(chosen), edit))
