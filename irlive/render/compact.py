"""Sets written short, for text: `1 5 20`, or `a0 t0-t9 [2]`."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache

from irlive.ir import Unit
from irlive.machine import FIRST_SLOT, REGISTER_NAMES
from irlive.render.columns import Notation
from irlive.render.lowered import Lowered

_SHORTEST_RUN = 3


def legend(unit: Unit) -> str:
    return "[2] is SPILLEDARG 2" if unit.is_kanga else "5 is TEMP 5"


def compact(lowered: Lowered) -> Notation:
    if lowered.unit.is_kanga:
        return Notation(_short, " ", runs=_Runs())
    return Notation(lowered.short if lowered.is_lowered else repr, " ")


class _Runs:
    """A set as the bounds of its runs, so that a run of thousands of slots costs little.

    The registers, which change most, are apart: a bit each, as their sets recur.
    """

    def __init__(self) -> None:
        self._registers = 0
        self._bounds: list[int] = []  # of the slots: start, end, start, end, ...
        self._slots = ""

    def toggle(self, variable: int) -> None:
        if variable < FIRST_SLOT:
            self._registers ^= 1 << variable
            return
        for bound in (variable, variable + 1):
            index = bisect_left(self._bounds, bound)
            if self._bounds[index : index + 1] == [bound]:
                del self._bounds[index]
            else:
                self._bounds.insert(index, bound)
        self._slots = ""

    def live(self) -> str:
        if not self._bounds:
            return _registers(self._registers)
        self._slots = self._slots or " ".join(map(_run, self._bounds[::2], self._bounds[1::2]))
        return f"{_registers(self._registers)} {self._slots}".lstrip()

    def of(self, variables: Sequence[int]) -> str:
        runs = _Runs()
        for variable in variables:
            runs.toggle(variable)
        return runs.live()


@lru_cache(maxsize=1 << 14)
def _registers(bits: int) -> str:
    edges = bits ^ bits << 1
    bounds = [register for register in range(FIRST_SLOT + 1) if edges >> register & 1]
    return " ".join(map(_run, bounds[::2], bounds[1::2]))


@lru_cache(maxsize=1 << 12)
def _run(start: int, end: int) -> str:
    if start < FIRST_SLOT and (cut := _BANK_END[REGISTER_NAMES[start][0]]) < end:
        return f"{_run(start, cut)} {_run(cut, end)}"
    if end - start >= _SHORTEST_RUN:
        return f"{_short(start)}-{_short(end - 1)}"
    return " ".join(map(_short, range(start, end)))


def _short(variable: int) -> str:
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"


_BANK_END = {name[0]: register + 1 for register, name in enumerate(REGISTER_NAMES)}
