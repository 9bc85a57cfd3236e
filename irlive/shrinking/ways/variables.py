"""Dropping every write of a temp that has several."""

from collections import Counter

from irlive.shrinking.edits import (
    edited,
    places,
    text_of,
)
from irlive.shrinking.specimen import Specimen


def sites(specimen: Specimen) -> list[tuple[str, str | None]]:
    writes = Counter((name, each.dest) for (name, _), each in places(specimen) if each.dest)
    return [site for site, count in writes.items() if count > 1]


def shrunk(specimen: Specimen, chosen: list[tuple[str, str | None]]) -> str:
    writes = {place for place, each in places(specimen) if (place[0], each.dest) in chosen}
    return text_of(edited(specimen, writes, lambda place, statement: None))
