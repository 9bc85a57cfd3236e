"""Runs the allocator's steps on a whole file, and writes the result as JSON."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from irlive.backend.regalloc.assign import Assignment, assign
from irlive.backend.regalloc.emit import emit_kanga
from irlive.backend.regalloc.workarounds import (
    may_step_back,
    slots_for_indirect_calls,
    with_padded_blocks,
    without_surplus_arguments,
    zero_unknown_addresses,
)
from irlive.backend.simplify.lower import with_usable_names
from irlive.backend.simplify.passes import propagate, tidy_jumps, without_dead_code
from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.wording import quote
from irlive.ir import machine
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.printing import program_lines
from irlive.ir.reading.lowering import plain_spiglet
from irlive.liveness.analysis import analyze_procedure
from irlive.liveness.def_use import def_use


class AllocatedProcedure(NamedTuple):
    spiglet: PackedProcedure
    kanga: PackedProcedure
    assignment: Assignment


class AllocatedUnit(NamedTuple):
    spiglet: Unit
    procedures: list[AllocatedProcedure]
    warnings: list[IRError]

    def lines(self, spill_notes: bool | None = None) -> Iterator[str]:
        """Write the Kanga. Spill notes are only comments, so they are written unless turned off."""
        notes = {
            kanga.name: "SPILLED" if assignment.spills() else "NOTSPILLED"
            for _, kanga, assignment in self.procedures
        }
        unit = Unit(self.spiglet.source, "kanga", [each.kanga for each in self.procedures])
        return program_lines(unit, None if spill_notes is False else notes)

    def locations(self, allocated: AllocatedProcedure) -> dict[str, str | None]:
        """Return each temp's register or slot, or None if the Kanga does without the temp."""
        unit, located = self.spiglet, allocated.assignment.locations
        temps = def_use(unit, allocated.spiglet).variables().union(range(allocated.spiglet.params))
        return {
            unit.spell(temp): machine.variable_name(located[temp]) if temp in located else None
            for temp in sorted(temps)
        }


def allocate_unit(unit: Unit, register_limit: int | None = None) -> AllocatedUnit:
    with gc_paused():
        spiglet = plain_spiglet(unit)
        pad_blocks, addressed = may_step_back(spiglet), spiglet.addressed_procedures()
        simplified = [
            _simplify(spiglet, with_padded_blocks(procedure) if pad_blocks else procedure)
            for procedure in without_surplus_arguments(spiglet, addressed)
        ]
        least_slots = slots_for_indirect_calls(simplified, addressed)
        kanga, assignments = [], []
        for procedure in simplified:
            analysis = analyze_procedure(spiglet, procedure)
            assignments.append(assign(analysis, register_limit, least_slots.get(procedure.name, 0)))
            kanga.append(tidy_jumps(emit_kanga(analysis, assignments[-1])))
        unknown = zero_unknown_addresses(kanga)
        kanga = with_usable_names(kanga, kanga=True)
    allocated = list(map(AllocatedProcedure, spiglet.procedures.values(), kanga, assignments))
    warnings = [
        unit.source.error(offset, f"no procedure is named {quote(name)}; its address becomes 0")
        for name, offset in unknown.items()
    ]
    return AllocatedUnit(spiglet, allocated, warnings)


def _simplify(unit: Unit, procedure: PackedProcedure) -> PackedProcedure:
    return without_dead_code(unit, tidy_jumps(propagate(procedure)))


def json_allocation(unit: Unit, allocation: AllocatedUnit) -> Iterator[str]:
    # Kanga is written sooner without the table's modules.
    from irlive.table.formats.json import json_document, json_members, json_procedure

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
