"""Making a procedure's body that of MAIN, with constants for its parameters."""

from dataclasses import replace

from irlive.ir import MAIN
from irlive.shrinking.edits import (
    parameters,
    text_of,
)
from irlive.shrinking.specimen import Specimen
from irlive.statements.values import Procedure, Statement


def sites(specimen: Specimen) -> list[str]:
    return list(specimen.arguments)


def shrunk(specimen: Specimen, chosen: list[str]) -> str:
    (procedure,) = [each for each in specimen.procedures if each.name == chosen[-1]]
    given = zip(parameters(procedure), specimen.arguments[procedure.name], strict=True)
    body = [Statement("MOVE", temp, (value or 0,)) for temp, value in given]
    body += [*procedure[:-1], replace(procedure[-1], op="PRINT"), Statement("END")]
    others = [each for each in specimen.procedures if each.name not in (MAIN, procedure.name)]
    return text_of([Procedure(MAIN, 0, body), *others])
