"""Sets written short, for the text table and pictures: `1 5 20`, or `a0 t0-t9 [2]`."""

from collections.abc import Sequence

from irlive.ir import Unit
from irlive.machine import FIRST_SLOT, REGISTER_NAMES

_SHORTEST_RUN = 3


def legend(unit: Unit) -> str:
    return "[2] is SPILLEDARG 2" if unit.is_kanga else "5 is TEMP 5"


def compact_set(unit: Unit, variables: Sequence[int]) -> str:
    """`variables` must be ascending."""
    if not unit.is_kanga:
        return " ".join(map(str, variables))
    runs: list[list[int]] = []
    for variable in variables:
        if runs and runs[-1][-1] == variable - 1 and _bank(variable) == _bank(variable - 1):
            runs[-1].append(variable)
        else:
            runs.append([variable])
    return " ".join(
        f"{_short(run[0])}-{_short(run[-1])}"
        if len(run) >= _SHORTEST_RUN
        else " ".join(map(_short, run))
        for run in runs
    )


def _short(variable: int) -> str:
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"


def _bank(variable: int) -> str:
    return _short(variable)[0]
