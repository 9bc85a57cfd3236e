"""Names the temps, locations and statements of a proof, as a diagnostic shows them."""

from collections.abc import Iterable
from functools import cached_property

from irlive.base.wording import LONGEST_QUOTE, quote, shorten
from irlive.checkers.verify.explanation.diagnostics import Diagnostic, diagnostic_at
from irlive.checkers.verify.proof.instructions import entry_value, is_entry_value, passarg_location
from irlive.checkers.verify.proof.sides import Side
from irlive.ir import machine
from irlive.ir.as_written import text_at
from irlive.ir.packed import Unit
from irlive.ir.quads import NONE, Op
from irlive.liveness.analysis import Analysis, analyze_procedure


def target_word(target: Unit) -> str:
    return target.language_name if target.is_kanga else "target"


class Naming:
    def __init__(self, source: Side, target: Side) -> None:
        self._source, self._target = source, target
        self.target = f"the {target_word(target.unit)}"

    @cached_property
    def source_analysis(self) -> Analysis:
        return analyze_procedure(self._source.unit, self._source.procedure)

    def temp(self, temp: int) -> str:
        """Name a temp. One that lowering made is named by the user's text that it stands for."""
        if is_entry_value(temp):
            return f"the caller's {machine.variable_name(entry_value(temp))}"
        procedure = self._source.procedure
        if not procedure.is_new_temp(temp):
            return self._source.unit.spell(temp)
        pos = procedure.dests.index(temp)
        if (copied := self.copied_temp(temp)) != NONE:
            return f"the value that {self.temp(copied)} had at {self.source_place(pos)}"
        return f"the value of {self.source_statement(pos)}"

    def is_users(self, temp: int) -> bool:
        """Tell whether a temp stands in the source's text."""
        return temp > NONE and not self._source.procedure.is_new_temp(temp)

    def copied_temp(self, temp: int) -> int:
        """If lowering made a temp to save the value of another, return that other."""
        if not self._source.procedure.is_new_temp(temp):
            return NONE
        write = self._source.code[self._source.procedure.dests.index(temp)]
        return write.right if write.op == Op.MOVE else NONE

    def var(self, temp: int) -> str | None:
        """Name the user's temp that a finding is about, if there is one."""
        temp = temp if self.is_users(temp) else self.copied_temp(temp)
        return None if temp == NONE else self.temp(temp)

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

    def line(self, pos: int) -> str:
        return self._target.unit.where(self._target.procedure.offset_at(pos))

    def lines(self, positions: Iterable[int]) -> str:
        return ", then ".join(map(self.line, positions))

    def source_place(self, pos: int) -> str:
        return self._source.unit.path_and_line(self._source.procedure.offset_at(pos))

    def source_statement(self, pos: int) -> str:
        return f"{_statement(self._source, pos)} ({self.source_place(pos)})"

    def statement(self, pos: int) -> str:
        return _statement(self._target, pos)

    def diagnostic(
        self,
        code: str,
        pos: int,
        source_pos: int,
        message: str,
        var: str | None = None,
        location: str | None = None,
    ) -> Diagnostic:
        source, target = self._source, self._target
        source_line = source.unit.line(source.procedure, source_pos)
        offset = target.procedure.offset_at(pos)
        return diagnostic_at(target.unit, offset, code, source_line, message, var, location)


def _statement(side: Side, pos: int) -> str:
    """Quote the user's own text. Bare statements have an exit that nobody wrote."""
    text = text_at(side.unit, side.procedure.offsets[pos], LONGEST_QUOTE)
    return f"`{shorten(text)}`" if text else "the end of the file"
