"""The allocator's steps, in order."""

from collections.abc import Iterator
from typing import NamedTuple

from irlive import machine
from irlive.analysis.procedure import analyze_procedure
from irlive.errors import IRError, quote
from irlive.flow.defuse import def_use
from irlive.gc_pause import gc_paused
from irlive.ir import Op, Procedure, Unit
from irlive.regalloc.addresses import subtracts_from_addresses, with_padded_blocks
from irlive.regalloc.assign import Assignment, assign
from irlive.regalloc.emit import emit_kanga
from irlive.regalloc.names import rename_for_kanga, zero_unknown_addresses
from irlive.simplify.dead_code import without_dead_code
from irlive.simplify.jumps import tidy_jumps
from irlive.simplify.propagate import propagate
from irlive.syntax.plain import plain_spiglet
from irlive.syntax.printer import program_lines

_MINIRA_OPERATORS = (Op.LE, Op.NE, Op.DIV)


class AllocatedProcedure(NamedTuple):
    spiglet: Procedure
    kanga: Procedure
    assignment: Assignment


class AllocatedUnit(NamedTuple):
    spiglet: Unit
    procedures: list[AllocatedProcedure]
    warnings: list[IRError]

    def lines(self, spill_notes: bool | None = None) -> Iterator[str]:
        """The Kanga text. By default it has spill notes if the input has miniRA's operators."""
        if spill_notes is None:
            inputs = self.spiglet.procedures.values()
            spill_notes = any(op in each.ops for each in inputs for op in _MINIRA_OPERATORS)
        notes = {
            kanga.name: "SPILLED" if assignment.spills() else "NOTSPILLED"
            for _, kanga, assignment in self.procedures
        }
        unit = Unit(self.spiglet.source, "kanga", [each.kanga for each in self.procedures])
        return program_lines(unit, notes if spill_notes else None)

    def locations(self, allocated: AllocatedProcedure) -> dict[str, str | None]:
        """Each temp's register or slot; None where the Kanga does without the temp."""
        unit, located = self.spiglet, allocated.assignment.locations
        temps = def_use(unit, allocated.spiglet).variables().union(range(allocated.spiglet.params))
        return {
            unit.spell(temp): machine.variable_name(located[temp]) if temp in located else None
            for temp in sorted(temps)
        }


def allocate_unit(unit: Unit, register_limit: int | None = None) -> AllocatedUnit:
    with gc_paused():
        spiglet = plain_spiglet(unit)
        pad_blocks = any(map(subtracts_from_addresses, spiglet.procedures.values()))
        allocated = [
            _allocate(spiglet, procedure, register_limit, pad_blocks)
            for procedure in spiglet.procedures.values()
        ]
        kanga = [each.kanga for each in allocated]
        unknown = zero_unknown_addresses(kanga)
        rename_for_kanga(kanga)
    warnings = [
        unit.source.error(offset, f"no procedure is named {quote(name)}; its address becomes 0")
        for name, offset in unknown.items()
    ]
    return AllocatedUnit(spiglet, allocated, warnings)


def _allocate(
    unit: Unit, procedure: Procedure, register_limit: int | None, pad_blocks: bool
) -> AllocatedProcedure:
    padded = with_padded_blocks(procedure) if pad_blocks else procedure
    simplified = without_dead_code(unit, tidy_jumps(propagate(padded)))
    analysis = analyze_procedure(unit, simplified)
    assignment = assign(analysis, register_limit)
    return AllocatedProcedure(procedure, tidy_jumps(emit_kanga(analysis, assignment)), assignment)
