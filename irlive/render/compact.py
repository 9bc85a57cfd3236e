"""Sets written short, for text: `1 5 20`, or `a0 t0-t9 [2]`."""

from collections.abc import Iterator, Sequence

from irlive.ir import Unit
from irlive.machine import FIRST_SLOT, REGISTER_NAMES
from irlive.render.lowered import Lowered

_SHORTEST_RUN = 3


def legend(unit: Unit) -> str:
    return "[2] is SPILLEDARG 2" if unit.is_kanga else "5 is TEMP 5"


def compact_set(lowered: Lowered, variables: Sequence[int]) -> str:
    """`variables` must be ascending."""
    if not lowered.unit.is_kanga:
        return " ".join(map(lowered.short if lowered.is_lowered else str, variables))
    return " ".join(
        f"{_short(run[0])}-{_short(run[-1])}"
        if len(run) >= _SHORTEST_RUN
        else " ".join(map(_short, run))
        for run in _runs(variables)
    )


def _runs(variables: Sequence[int]) -> Iterator[range]:
    """Each is found by bisection, so a run of thousands of slots costs little."""
    start = 0
    while start < len(variables):
        first, end = variables[start], start + 1
        beyond = (
            min(len(variables), start + _BANK_END[REGISTER_NAMES[first][0]] - first)
            if first < FIRST_SLOT
            else len(variables)
        )
        while end < beyond:
            middle = (end + beyond) // 2
            if variables[middle] - first == middle - start:
                end = middle + 1
            else:
                beyond = middle
        yield range(first, first + end - start)
        start = end


def _short(variable: int) -> str:
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"


_BANK_END = {name[0]: register + 1 for register, name in enumerate(REGISTER_NAMES)}
