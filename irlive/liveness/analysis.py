"""Runs the liveness pass on one procedure. Whatever shows or uses liveness starts here."""

from typing import TYPE_CHECKING, NamedTuple

from irlive.base.cores import ONE_CORE, Cores
from irlive.base.gc_pause import gc_paused
from irlive.ir.machine import SAVED_REGISTERS
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.printing import quad_text
from irlive.ir.quads import Op
from irlive.liveness.blocks import basic_blocks
from irlive.liveness.def_use import def_use
from irlive.liveness.live_sets import LiveSets

if TYPE_CHECKING:  # most commands need neither, and start sooner without them
    from irlive.liveness.interference import InterferenceGraph
    from irlive.liveness.ranges import Ranges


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
        unset = set(self.sets.block_in(0)).difference(self.unit.parameters(self.procedure))
        if self.unit.is_kanga and self.procedure.name != MAIN:
            unset.difference_update(SAVED_REGISTERS)
        return unset

    def ranges(self, *, bridged: bool = False) -> "Ranges":
        from irlive.liveness.ranges import live_ranges

        return live_ranges(self.sets, self.procedure.positions_of(Op.CALL), bridged=bridged)

    def interference(self) -> "InterferenceGraph":
        from irlive.liveness.interference import InterferenceGraph

        parameters = self.unit.parameters(self.procedure)
        return InterferenceGraph(self.sets, parameters, self.procedure.copies())


def analyze_procedure(
    unit: Unit, procedure: PackedProcedure, rules: str = "sound", cores: Cores = ONE_CORE
) -> Analysis:
    """Build the flow graph and solve it."""
    with gc_paused:
        with cores.phase("flow"):
            blocks, defs_and_uses = basic_blocks(procedure), def_use(unit, procedure, rules)
        with cores.phase("solve"):
            return Analysis(unit, procedure, rules, LiveSets(blocks, defs_and_uses))
