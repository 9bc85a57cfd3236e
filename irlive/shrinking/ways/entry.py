"""Calling one procedure straight from MAIN, with the arguments of its first call."""

from irlive.ir import MAIN
from irlive.shrinking.edits import (
    text_of,
)
from irlive.shrinking.specimen import Specimen
from irlive.statements.values import Procedure, Statement


def sites(specimen: Specimen) -> list[str]:
    return list(specimen.arguments)


def shrunk(specimen: Specimen, chosen: list[str]) -> str:
    name = chosen[-1]
    values = [name, *(value or 0 for value in specimen.arguments[name])]
    temps = [f"TEMP {20 + index}" for index in range(len(values))]
    body = [Statement("MOVE", temp, (value,)) for temp, value in zip(temps, values, strict=True)]
    body += [Statement("CALL", temps[0], tuple(temps)), Statement("PRINT", None, (temps[0],))]
    main = Procedure(MAIN, 0, [*body, Statement("END")])
    return text_of([main, *(each for each in specimen.procedures if each.name != MAIN)])
