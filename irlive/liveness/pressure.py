"""The register pressure, and a procedure's size.

The pressure is the number of registers that hold a value at a statement. That is the size of in, or
of out together with what the statement writes, whichever is larger. Kanga's slots are no registers,
and what a Kanga call merely destroys is no value.
"""

from typing import NamedTuple

from irlive.ir.machine import FIRST_SLOT, FIRST_TEMP
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.walk import live_at_points


class Summary(NamedTuple):
    statements: int
    blocks: int
    variables: int
    max_pressure: int
    max_pressure_pos: int


def summarize(sets: LiveSets) -> Summary:
    variables, by_position = len(sets.def_use.variables()), pressures(sets)
    peak = max(by_position)
    return Summary(len(sets) - 1, len(sets.blocks), variables, peak, by_position.index(peak))


def pressures(sets: LiveSets) -> list[int]:
    positions = range(len(sets))
    changes = sets.walk(with_writes=True).changes(positions, positions)
    if sets.code.is_kanga:
        changes = (each for each in changes if not FIRST_SLOT <= each < FIRST_TEMP)
    sizes = list(map(len, live_at_points(changes)))
    ins, outs = sizes[::-2], sizes[-2::-2]
    for pos in sets.code.calls() if sets.code.is_kanga else ():
        outs[pos] = ins[pos + 1]
    return list(map(max, ins, outs))
