"""Dropping the labels that nothing jumps to."""

from dataclasses import replace

from irlive.shrinking.edits import (
    JUMPS,
    edited,
    places,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen


def sites(specimen: Specimen) -> list[Place]:
    targets = {(name, each.args[-1]) for (name, _), each in places(specimen) if each.op in JUMPS}
    return [
        place
        for place, each in places(specimen)
        if each.labels and all((place[0], label) not in targets for label in each.labels)
    ]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    return text_of(
        edited(specimen, set(chosen), lambda _, statement: replace(statement, labels=()))
    )
