"""Numbering what is left of the temps and the labels."""

from dataclasses import replace
from itertools import count

from irlive.shrinking.edits import (
    parameters,
    renamed,
    temps_read,
    text_of,
)
from irlive.shrinking.specimen import Specimen


def sites(specimen: Specimen) -> list[str]:
    return ["labels", "temps from 20", "temps"]


def shrunk(specimen: Specimen, chosen: list[str]) -> str:
    """Some passes take the temps below 20 for parameters, and the order may matter to them."""
    labels, procedures = count(), []
    for procedure in specimen.procedures:
        names = {}
        if "labels" in chosen:
            names = {label: f"L{next(labels)}" for each in procedure for label in each.labels}
        if chosen != ["labels"]:
            used = {temp for each in procedure for temp in (*temps_read(each), each.dest) if temp}
            others = sorted(
                used - set(parameters(procedure)), key=lambda temp: int(temp.split()[1])
            )
            first = procedure.params if "temps" in chosen else max(20, procedure.params)
            names |= {temp: f"TEMP {number}" for number, temp in enumerate(others, first)}
        procedures.append(
            replace(procedure, statements=[renamed(each, names) for each in procedure])
        )
    return text_of(procedures)
