"""Writes sets briefly, for a terminal: `1 5 20-59` for temps, and `a0 t0-t9 [2]` for Kanga."""

from collections.abc import Callable
from functools import lru_cache, partial

from irlive.ir.machine import FIRST_SLOT, REGISTER_NAMES
from irlive.ir.packed import Unit
from irlive.render.columns import Notation
from irlive.render.lowered import LoweredView

_SHORTEST_TEMP_RUN = 6
_SHORTEST_KANGA_RUN = 3
_BANK_END = {name[0]: register + 1 for register, name in enumerate(REGISTER_NAMES)}


def legend(unit: Unit) -> str:
    return "[2] is SPILLEDARG 2" if unit.is_kanga else "5 is TEMP 5"


def short_notation(view: LoweredView) -> Notation:
    if view.unit.is_kanga:
        return Notation(_kanga_name, " ", run=_kanga_run)
    if view.is_lowered:
        return Notation(view.short, " ", run=partial(_lowered_run, view.first_new))
    return Notation(repr, " ", run=temp_run)


def shortest_run(unit: Unit) -> int:
    """Return how many neighbouring variables it takes to make a run. Fewer are spelt out."""
    return _SHORTEST_KANGA_RUN if unit.is_kanga else _SHORTEST_TEMP_RUN


def may_join_run(view: LoweredView, variable: int) -> bool:
    """A run never joins two banks of registers, or the user's temps to those of lowering."""
    return variable not in (_BANK_END.values() if view.unit.is_kanga else [view.first_new])


@lru_cache(maxsize=1 << 12)
def temp_run(start: int, end: int, mark: str = "") -> str:
    return _run(f"%d{mark}".__mod__, start, end, _SHORTEST_TEMP_RUN)


def _lowered_run(first_new: int, start: int, end: int) -> str:
    if start < first_new < end:
        return f"{temp_run(start, first_new)} {temp_run(first_new, end, '*')}"
    return temp_run(start, end, "*" if start >= first_new else "")


@lru_cache(maxsize=1 << 12)
def _kanga_run(start: int, end: int) -> str:
    if start < FIRST_SLOT and (cut := _BANK_END[REGISTER_NAMES[start][0]]) < end:
        return f"{_kanga_run(start, cut)} {_kanga_run(cut, end)}"
    return _run(_kanga_name, start, end, _SHORTEST_KANGA_RUN)


def _run(name: Callable[[int], str], start: int, end: int, shortest: int) -> str:
    """Write the variables from `start` up to `end`."""
    if end - start == 1:
        return name(start)
    if end - start < shortest:
        return " ".join(map(name, range(start, end)))
    return f"{name(start)}-{name(end - 1)}"


@lru_cache(maxsize=1 << 12)
def _kanga_name(variable: int) -> str:
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"
