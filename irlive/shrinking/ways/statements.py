"""Dropping statements, and those that then have nothing to read."""

from irlive.shrinking.edits import (
    edited,
    places,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen


def sites(specimen: Specimen) -> list[Place]:
    return [place for place, _ in places(specimen)]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    return text_of(edited(specimen, set(chosen), lambda place, statement: None))
