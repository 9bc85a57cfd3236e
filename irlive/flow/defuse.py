"""What each statement defines and uses.

A statement defines its `dest` and uses its `left`, `right` and `args`. The exceptions are all here:
HSTORE under the literal rules, and what Kanga's CALL and END imply.
"""

from array import array
from collections.abc import Sequence
from itertools import chain
from typing import Final, NamedTuple

from irlive import machine
from irlive.ir import MAIN, NONE, Op, Procedure, Unit

RULES: Final = ("sound", "literal")
SEVERAL: Final = -2  # in `defs`: this position's variables are in `several`

Variables = tuple[int, ...]


class DefUse(NamedTuple):
    """Three columns hold the usual statement, of one def and two uses at most."""

    defs: Sequence[int]
    first_uses: Sequence[int]
    second_uses: Sequence[int]
    several: dict[int, tuple[Variables, Variables]]

    def at(self, pos: int) -> tuple[Variables, Variables]:
        """The defs and the uses, each ascending and without repeats."""
        written, first, second = self.defs[pos], self.first_uses[pos], self.second_uses[pos]
        if written == SEVERAL:
            return self.several[pos]
        if first > second:
            first, second = second, first
        if second == NONE:
            uses: Variables = ()
        else:
            uses = (second,) if first in (NONE, second) else (first, second)
        return (() if written == NONE else (written,)), uses

    def variables(self) -> set[int]:
        found = {*self.defs, *self.first_uses, *self.second_uses}
        found.update(*chain.from_iterable(self.several.values()))
        found -= {NONE, SEVERAL}
        return found


def def_use(
    unit: Unit, procedure: Procedure, rules: str = "sound", *, implied_uses: bool = True
) -> DefUse:
    """Without `implied_uses`, Kanga's CALL and END use only what is written in them."""
    defs, first_uses = array("q", procedure.dests), procedure.lefts
    several: dict[int, tuple[Variables, Variables]] = {}
    if rules == "literal":
        first_uses = array("q", first_uses)
        for pos in procedure.positions_of(Op.HSTORE):
            defs[pos], first_uses[pos] = first_uses[pos], NONE
    for pos in procedure.positions_of(Op.CALL):
        uses = {procedure.rights[pos], *procedure.args[pos]} - {NONE}
        if unit.is_kanga and implied_uses:
            uses.update(_argument_registers(unit, procedure.literals[pos]))
        result = () if defs[pos] == NONE else (defs[pos],)
        several[pos] = machine.WRITTEN_BY_CALL if unit.is_kanga else result, tuple(sorted(uses))
    if unit.is_kanga and implied_uses and procedure.name != MAIN:
        several[len(procedure) - 1] = (), (*machine.SAVED_REGISTERS, machine.V0)
    for pos in several:
        defs[pos] = SEVERAL
    return DefUse(defs, first_uses, procedure.rights, several)


def _argument_registers(unit: Unit, callee: object) -> Variables:
    named = unit.procedures.get(callee) if isinstance(callee, str) else None
    return machine.ARGUMENT_REGISTERS[: unit.most_params if named is None else named.params]


def def_use_of_sets(defs: Sequence[set[int]], uses: Sequence[set[int]]) -> DefUse:
    """For an IR of which only the sets are known."""
    several = {
        pos: (tuple(sorted(written)), tuple(sorted(read)))
        for pos, (written, read) in enumerate(zip(defs, uses, strict=True))
    }
    nothing = [NONE] * len(defs)
    return DefUse([SEVERAL] * len(defs), nothing, nothing, several)
