"""What the things of a proof are called in a finding."""

from collections.abc import Iterable

from irlive import machine
from irlive.errors import quote, shorten
from irlive.ir import NONE
from irlive.verification.pair import Pair
from irlive.verification.state import callers, passed
from irlive.verification.trace import Mismatch, Trace
from irlive.verification.values import CONSTANT, Value


def location_name(location: int) -> str:
    return f"PASSARG {passed(location)}" if location < NONE else machine.variable_name(location)


class Naming:
    def __init__(self, pair: Pair) -> None:
        self._translation = pair.translation
        self._source, self._kanga = pair.source.analysis, pair.kanga.analysis
        self.line = self._kanga.line

    def temp(self, temp: int) -> str:
        if temp < NONE:
            return f"the caller's {machine.variable_name(callers(temp))}"
        return self._source.unit.spell(temp)

    def literal(self, value: Value | None) -> str | None:
        if procedure := self._translation.procedure_at(value):
            return f"the address of {quote(procedure.name)}"
        return f"the number {value[1]}" if value and value[0] == CONSTANT else None

    def value(self, trace: Trace, value: Value | None, instead_of: int = NONE) -> str:
        temps, literal = trace.temps_holding(value), self.literal(value)
        if not temps:
            return literal or "a value that no live temp has"
        name = f"{'another value of ' * (temps[0] == instead_of)}{self.temp(temps[0])}"
        return f"{name} ({literal})" if literal else name

    def wanted(self, trace: Trace, mismatch: Mismatch) -> str:
        if mismatch.temp != NONE:
            return self.temp(mismatch.temp)
        return self.literal(mismatch.wanted) or self.value(trace, mismatch.wanted)

    def lines(self, positions: Iterable[int]) -> str:
        return "line " + ", then ".join(str(self.line(pos)) for pos in positions)

    def source_place(self, pos: int) -> str:
        return f"{self._source.unit.source.path}:{self._source.line(pos)}"

    def source_statement(self, pos: int) -> str:
        return f"`{shorten(self._source.text(pos))}` ({self.source_place(pos)})"

    def statement(self, pos: int) -> str:
        return f"`{shorten(self._kanga.text(pos))}`"
