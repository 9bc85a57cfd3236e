"""Runs the liveness pass on one procedure. Whatever shows or uses liveness starts here."""

from typing import NamedTuple

from irlive.base.gc_pause import gc_paused
from irlive.base.timings import Phase
from irlive.ir.machine import SAVED_REGISTERS
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.printing import quad_text
from irlive.ir.quads import Op
from irlive.liveness.def_use import def_use
from irlive.liveness.flow import basic_blocks
from irlive.liveness.live_sets import Code, LiveSets


class Analysis(NamedTuple):
    """A procedure together with its solved live sets."""

    unit: Unit
    procedure: PackedProcedure
    rules: str
    sets: LiveSets

    def line(self, pos: int) -> int:
        return self.unit.line(self.procedure, pos)

    def text(self, pos: int) -> str:
        return quad_text(self.procedure[pos], self.unit.spell)

    def unset_at_entry(self) -> set[int]:
        """Return the variables that are live at the entry, and that no caller provides."""
        unset = set(self.sets.block_in(0)).difference(self.sets.code.parameters)
        if self.unit.is_kanga and self.procedure.name != MAIN:
            unset.difference_update(SAVED_REGISTERS)
        return unset


def analyze_procedure(unit: Unit, procedure: PackedProcedure, rules: str = "sound") -> Analysis:
    """Build the flow graph and solve it."""
    with gc_paused():
        with Phase("flow"):
            code = Code(
                basic_blocks(procedure),
                def_use(unit, procedure, rules),
                procedure.is_one_of((Op.CALL,)),
                procedure.copies,
                unit.parameters(procedure),
                unit.is_kanga,
            )
        with Phase("solve"):
            return Analysis(unit, procedure, rules, LiveSets(code))
