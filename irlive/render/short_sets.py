"""Writes sets briefly, for a terminal: `1 5 20` for temps, and `a0 t0-t9 [2]` for Kanga."""

from collections.abc import Callable
from functools import lru_cache, partial

from irlive.ir.machine import FIRST_SLOT, REGISTER_NAMES
from irlive.ir.packed import Unit
from irlive.render.columns import Notation
from irlive.render.lowered import LoweredView

_SHORTEST_RUN = 3
_BANK_END = {name[0]: register + 1 for register, name in enumerate(REGISTER_NAMES)}


def legend(unit: Unit) -> str:
    return "[2] is SPILLEDARG 2" if unit.is_kanga else "5 is TEMP 5"


def short_notation(view: LoweredView) -> Notation:
    """Neighbouring registers or slots are written as a run, and temps are each written."""
    if view.unit.is_kanga:
        return Notation(_short, " ", run=_kanga_run)
    return Notation(view.short, " ")


def shortest_notation(view: LoweredView) -> Notation:
    """Temps are written in runs too, such as `1-40`."""
    notation = short_notation(view)
    run = notation.run or lru_cache(maxsize=1 << 12)(partial(_run, notation.name))
    return notation._replace(run=run)


def may_join_run(unit: Unit, variable: int) -> bool:
    """Tell whether a run may join a variable to the one that is numbered before it."""
    return unit.is_kanga and variable not in _BANK_END.values()


@lru_cache(maxsize=1 << 12)
def _kanga_run(start: int, end: int) -> str:
    """A run never joins two banks of registers."""
    if start < FIRST_SLOT and (cut := _BANK_END[REGISTER_NAMES[start][0]]) < end:
        return f"{_kanga_run(start, cut)} {_kanga_run(cut, end)}"
    return _run(_short, start, end)


def _run(name: Callable[[int], str], start: int, end: int) -> str:
    """Write the variables from `start` up to `end`."""
    if end - start == 1:
        return name(start)
    return f"{name(start)}{'-' if end - start >= _SHORTEST_RUN else ' '}{name(end - 1)}"


@lru_cache(maxsize=1 << 12)
def _short(variable: int) -> str:
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"
