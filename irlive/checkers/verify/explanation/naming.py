"""Names the temps, locations and statements of a proof, as a diagnostic shows them."""

from collections.abc import Iterable
from functools import cached_property

from irlive.base.wording import quote, shorten
from irlive.checkers.verify.proof.instructions import entry_value, passarg_location
from irlive.checkers.verify.proof.sides import Side
from irlive.ir import machine
from irlive.ir.packed import Unit
from irlive.ir.printing import quad_text
from irlive.ir.quads import NONE
from irlive.liveness.analysis import Analysis, analyze_procedure


def target_word(target: Unit) -> str:
    return "Kanga" if target.is_kanga else "target"


class Naming:
    def __init__(self, source: Side, target: Side) -> None:
        self._source, self._target = source, target
        self.target = f"the {target_word(target.unit)}"

    @cached_property
    def source_analysis(self) -> Analysis:
        return analyze_procedure(self._source.unit, self._source.procedure)

    def temp(self, temp: int) -> str:
        if temp < NONE:
            return f"the caller's {machine.variable_name(entry_value(temp))}"
        return self._source.unit.spell(temp)

    def location(self, location: int) -> str:
        if location < NONE:
            return f"PASSARG {passarg_location(location)}"
        return self._target.unit.spell(location)

    def place(self, location: int) -> str:
        """Name a location, for a sentence that may also name the source's temps."""
        name = self.location(location)
        return name if self._target.unit.is_kanga else f"the target's {name}"

    def literal(self, literal: int | str) -> str:
        if isinstance(literal, int):
            return f"the number {literal}"
        return f"the address of {quote(literal)}"

    def line(self, pos: int) -> int:
        return self._target.unit.line(self._target.procedure, pos)

    def source_line(self, pos: int) -> int:
        return self._source.unit.line(self._source.procedure, pos)

    def lines(self, positions: Iterable[int]) -> str:
        return "line " + ", then ".join(str(self.line(pos)) for pos in positions)

    def source_place(self, pos: int) -> str:
        return f"{self._source.unit.source.path}:{self.source_line(pos)}"

    def source_statement(self, pos: int) -> str:
        return f"{_statement(self._source, pos)} ({self.source_place(pos)})"

    def statement(self, pos: int) -> str:
        return _statement(self._target, pos)


def _statement(side: Side, pos: int) -> str:
    return f"`{shorten(quad_text(side.code[pos], side.unit.spell))}`"
