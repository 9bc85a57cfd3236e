"""Writes sets briefly, for a terminal: `1 5 20-59` for temps, and `a0 t0-t9 [2]` for Kanga."""

from irlive.ir.machine import FIRST_SLOT, REGISTER_NAMES
from irlive.ir.packed import Unit
from irlive.render.columns import Notation
from irlive.render.lowered import MARK

_BANK_STARTS = [register for register, name in enumerate(REGISTER_NAMES) if name.endswith("0")]


def _kanga_name(variable: int) -> str:
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"


_TEMPS = Notation(repr, " ", shortest_run=6, mark=MARK)
_KANGA = Notation(_kanga_name, " ", shortest_run=3, run_starts=(*_BANK_STARTS, FIRST_SLOT))


def legend(unit: Unit) -> str:
    return "in sets, [2] is SPILLEDARG 2" if unit.is_kanga else "in sets, 5 is TEMP 5"


def short_notation(unit: Unit) -> Notation:
    return _KANGA if unit.is_kanga else _TEMPS
