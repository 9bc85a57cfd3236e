"""Writes sets briefly, for a terminal: `1 5 20` for temps, and `a0 t0-t9 [2]` for Kanga."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection
from functools import lru_cache

from irlive.ir.machine import FIRST_SLOT, REGISTER_NAMES
from irlive.ir.packed import Unit
from irlive.render.columns import Notation
from irlive.render.lowered import LoweredView

_SHORTEST_RUN = 3
_BANK_END = {name[0]: register + 1 for register, name in enumerate(REGISTER_NAMES)}


def legend(unit: Unit) -> str:
    return "[2] is SPILLEDARG 2" if unit.is_kanga else "5 is TEMP 5"


def short_notation(view: LoweredView) -> Notation:
    if view.unit.is_kanga:
        return Notation(_short, " ", special_set=_KangaSet)
    return Notation(view.short if view.is_lowered else repr, " ")


def may_join_run(unit: Unit, variable: int) -> bool:
    """Tell whether a run may join a variable to the one that is numbered before it."""
    return unit.is_kanga and variable not in _BANK_END.values()


class _KangaSet:
    """A CellSet that writes neighbouring registers or slots as a run, such as `t0-t9`.

    The slots are kept as the bounds of their runs, so a run of thousands costs no more than one. A
    slot is in the set if an odd number of bounds are at or below it.
    """

    def __init__(self) -> None:
        self._registers = 0  # a bit for each
        self._bounds: list[int] = []  # start, end, start, end, ...
        self._slots_text = ""  # empty until it is next needed

    def add(self, variable: int) -> None:
        if variable < FIRST_SLOT:
            self._registers |= 1 << variable
        elif bisect_right(self._bounds, variable) % 2 == 0:
            self._toggle_slot(variable)

    def discard(self, variable: int) -> None:
        if variable < FIRST_SLOT:
            self._registers &= ~(1 << variable)
        elif bisect_right(self._bounds, variable) % 2 == 1:
            self._toggle_slot(variable)

    def symmetric_difference_update(self, variables: Collection[int]) -> None:
        for variable in variables:
            if variable < FIRST_SLOT:
                self._registers ^= 1 << variable
            else:
                self._toggle_slot(variable)

    def copy(self) -> "_KangaSet":
        twin = _KangaSet()
        twin._registers, twin._bounds = self._registers, self._bounds.copy()
        return twin

    def cell(self) -> str:
        if not self._bounds:
            return _registers_text(self._registers)
        self._slots_text = self._slots_text or _runs_text(self._bounds)
        return f"{_registers_text(self._registers)} {self._slots_text}".lstrip()

    def _toggle_slot(self, slot: int) -> None:
        for bound in (slot, slot + 1):
            index = bisect_left(self._bounds, bound)
            if index < len(self._bounds) and self._bounds[index] == bound:
                del self._bounds[index]
            else:
                self._bounds.insert(index, bound)
        self._slots_text = ""


@lru_cache(maxsize=1 << 14)
def _registers_text(bits: int) -> str:
    changes = bits ^ bits << 1
    return _runs_text([register for register in range(FIRST_SLOT + 1) if changes >> register & 1])


def _runs_text(bounds: list[int]) -> str:
    return " ".join(map(_run, bounds[::2], bounds[1::2]))


@lru_cache(maxsize=1 << 12)
def _run(start: int, end: int) -> str:
    """Write the variables from `start` up to `end`. A run never joins two banks of registers."""
    if start < FIRST_SLOT and (cut := _BANK_END[REGISTER_NAMES[start][0]]) < end:
        return f"{_run(start, cut)} {_run(cut, end)}"
    if end - start >= _SHORTEST_RUN:
        return f"{_short(start)}-{_short(end - 1)}"
    return " ".join(map(_short, range(start, end)))


def _short(variable: int) -> str:
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"
