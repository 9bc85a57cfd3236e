"""A procedure together with its solved liveness: what every report starts from."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from irlive.analysis.interference import InterferenceGraph, interference_graph
from irlive.analysis.liveness import LiveSets
from irlive.analysis.ranges import Ranges, live_ranges
from irlive.flow.basic_blocks import basic_blocks
from irlive.flow.defuse import def_use
from irlive.gc_pause import gc_paused
from irlive.ir import MAIN, Op, Procedure, Unit
from irlive.machine import SAVED_REGISTERS
from irlive.syntax.printer import statement_text


class Analysis(NamedTuple):
    unit: Unit
    procedure: Procedure
    rules: str
    sets: LiveSets

    def line(self, pos: int) -> int:
        return self.unit.source.line(self.procedure.offsets[pos])

    def text(self, pos: int) -> str:
        return statement_text(self.procedure[pos], self.unit.spell)

    def unset_at_entry(self) -> set[int]:
        """The variables that are live at the entry, and that no caller provides."""
        unset = set(self.sets.block_in(0)).difference(self.unit.parameters(self.procedure))
        if self.unit.is_kanga and self.procedure.name != MAIN:
            unset.difference_update(SAVED_REGISTERS)
        return unset

    def ranges(self, *, bridged: bool = False) -> Ranges:
        return live_ranges(self.sets, self.procedure.positions_of(Op.CALL), bridged=bridged)

    def interference(self) -> InterferenceGraph:
        parameters = self.unit.parameters(self.procedure)
        return interference_graph(self.sets, parameters, self.procedure.copies())


def analyze_procedure(
    unit: Unit,
    procedure: Procedure,
    rules: str = "sound",
    phase: Callable[[str], AbstractContextManager[object]] = nullcontext,
) -> Analysis:
    """`phase` is entered around each step, for callers that time them."""
    with gc_paused():
        with phase("flow"):
            blocks, accesses = basic_blocks(procedure), def_use(unit, procedure, rules)
        with phase("solve"):
            return Analysis(unit, procedure, rules, LiveSets(blocks, accesses))
