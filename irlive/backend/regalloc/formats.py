"""Writes an allocation as JSON."""

from collections.abc import Iterator
from itertools import chain

from irlive.backend.regalloc.allocate import AllocatedUnit
from irlive.ir.packed import Unit
from irlive.table.formats.json import json_document, json_members, json_procedure


def json_allocation(unit: Unit, allocation: AllocatedUnit) -> Iterator[str]:
    texts = []
    for allocated in allocation.procedures:
        values: dict[str, object] = {
            "kanga_name": allocated.kanga.name,
            "slots": allocated.assignment.slots,
            "spilled": allocated.assignment.spills(),
            "locations": allocation.locations(allocated),
        }
        texts.append(json_procedure(unit, allocated.spiglet, [json_members(values)]))
    return json_document(unit, "sound", chain.from_iterable(texts))
