"""Giving each constant a small value of its own."""

from itertools import count, filterfalse

from irlive.shrinking.edits import (
    constant,
    edited,
    places,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen


def sites(specimen: Specimen) -> list[Place]:
    numbers = [(place, each.args[0]) for place, each in places(specimen) if each.op == "MOVE"]
    return [place for place, number in numbers if isinstance(number, int) and number > 99]


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    used = {arg for _, statement in places(specimen) for arg in statement.args}
    small = dict(zip(chosen, filterfalse(used.__contains__, count(1)), strict=False))
    return text_of(edited(specimen, small, lambda place, each: constant(each, small[place])))
