"""Sets written short, for text: `1 5 20`, or `a0 t0-t9 [2]`."""

from bisect import bisect_left
from collections.abc import Sequence

from irlive.analysis.table import Cells, Names
from irlive.ir import Unit
from irlive.machine import FIRST_SLOT, REGISTER_NAMES
from irlive.render.lowered import Lowered

_SHORTEST_RUN = 3


def legend(unit: Unit) -> str:
    return "[2] is SPILLEDARG 2" if unit.is_kanga else "5 is TEMP 5"


def compact_cells(lowered: Lowered) -> Cells[str]:
    if lowered.unit.is_kanga:
        return _Runs()
    return Names(lowered.short if lowered.is_lowered else str, " ".join)


class _Runs:
    """A set as the bounds of its runs, so that a run of thousands of slots costs little."""

    def __init__(self) -> None:
        self._bounds: list[int] = []  # start, end, start, end, ...

    def toggle(self, variable: int) -> None:
        for bound in (variable, variable + 1):
            index = bisect_left(self._bounds, bound)
            if self._bounds[index : index + 1] == [bound]:
                del self._bounds[index]
            else:
                self._bounds.insert(index, bound)

    def live(self) -> str:
        return " ".join(map(_run, self._bounds[::2], self._bounds[1::2]))

    def of(self, variables: Sequence[int]) -> str:
        runs = _Runs()
        for variable in variables:
            runs.toggle(variable)
        return runs.live()


def _run(start: int, end: int) -> str:
    if start < FIRST_SLOT and (cut := _BANK_END[REGISTER_NAMES[start][0]]) < end:
        return f"{_run(start, cut)} {_run(cut, end)}"
    if end - start >= _SHORTEST_RUN:
        return f"{_short(start)}-{_short(end - 1)}"
    return " ".join(map(_short, range(start, end)))


def _short(variable: int) -> str:
    return REGISTER_NAMES[variable] if variable < FIRST_SLOT else f"[{variable - FIRST_SLOT}]"


_BANK_END = {name[0]: register + 1 for register, name in enumerate(REGISTER_NAMES)}
