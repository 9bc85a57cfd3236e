"""Relates the rows of lowered Piglet to the user's text, and marks each new temp with a *."""

from collections.abc import Iterable
from functools import cached_property
from sys import maxsize
from typing import TYPE_CHECKING, NamedTuple

from irlive.base.terminal import printable
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.printing import quad_text
from irlive.ir.quads import Op

if TYPE_CHECKING:
    from irlive.ir.as_written import WrittenStatements

MARK = "*"
NOTE = f"rows are lowered, and {MARK} marks a temp that lowering made"
_LONGEST_QUOTE = 1000  # tokens; a whole program may be one statement


class Quote(NamedTuple):
    line: int
    text: str


class LoweredView:
    """Shows one procedure. For Spiglet and Kanga, which are not lowered, it changes nothing."""

    def __init__(self, unit: Unit, procedure: PackedProcedure) -> None:
        self.unit = unit
        self.procedure = procedure
        self.is_lowered = unit.dialect == "piglet"
        first = procedure.first_new_temp
        self.first_new = first if self.is_lowered and first is not None else maxsize

    def is_new(self, temp: int) -> bool:
        return temp >= self.first_new

    def short(self, temp: int) -> str:
        return f"{temp}{MARK}" if temp >= self.first_new else str(temp)

    def spell(self, variable: int) -> str:
        return self.unit.spell(variable) + (MARK if variable >= self.first_new else "")

    def text(self, pos: int) -> str:
        return quad_text(self.procedure[pos], self.spell)

    @cached_property
    def _written(self) -> "WrittenStatements":
        from irlive.ir.as_written import WrittenStatements

        return WrittenStatements(self.unit, self.procedure)

    def quotes(self, positions: Iterable[int]) -> dict[int, Quote]:
        """Quote the user's statement wherever these positions turn to one that was lowered."""
        quotes, procedure, previous = {}, self.procedure, -1
        for pos in positions if self.is_lowered else ():
            start = self._written.start_of(procedure.offsets[pos])
            if start != previous and procedure.ops[pos] != Op.END:
                text = self._written.text(start, _LONGEST_QUOTE)
                if not quad_text(procedure[pos], self.unit.spell).startswith(text):
                    quotes[pos] = Quote(self.unit.source.line(start), printable(text))
            previous = start
        return quotes
