"""What each statement defines (writes) and uses (reads).

    statement        def                 use
    MOVE t e         t                   every variable in e, and a call's callee too
    HLOAD t u k      t                   u
    HSTORE t k u                         t, u
    CJUMP t L                            t
    PRINT s                              s, if it is a variable
    RETURN s                             s, if it is a variable
    NOOP, ERROR, JUMP L, END             nothing

Under the literal rules, HSTORE defines t and uses only u. Kanga adds these:

    ALOAD r slot     r                   slot
    ASTORE slot r    slot                r
    PASSARG k r                          r
    CALL s           a0-a3 t0-t9 v0 v1   s, and the a registers that hold the callee's parameters
    END                                  s0-s7 and v0, except in MAIN

A quad keeps what it writes in `dest`, and what it reads in `left`, `right` and `args`. So `def_use`
starts from those columns, and only HSTORE, CALL and END have code of their own.
"""

from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, filterfalse
from typing import Final, NamedTuple

from irlive.ir import machine
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import NONE, Op

RULES: Final = ("sound", "literal")
SEVERAL: Final = -2  # in `defs`: this position's variables are in `several`

Variables = tuple[int, ...]


class DefUse(NamedTuple):
    """The defs and uses of every position.

    Most statements have at most one def and two uses, and three columns hold those. The others have
    SEVERAL in `defs`, and their defs and uses in `several`.
    """

    defs: Sequence[int]
    first_uses: Sequence[int]
    second_uses: Sequence[int]
    several: dict[int, tuple[Variables, Variables]]

    def at(self, pos: int) -> tuple[Variables, Variables]:
        """Return the defs and the uses of a position, each ascending and without repeats."""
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

    def defs_at(self, pos: int) -> Variables:
        defs, _ = self.at(pos)
        return defs

    def uses_at(self, pos: int) -> Variables:
        _, uses = self.at(pos)
        return uses

    def mentions(self, variable: int) -> list[int]:
        """Return the ascending positions that define a variable or use it."""
        found = {pos for pos, (defs, uses) in self.several.items() if variable in defs + uses}
        for column in (self.defs, self.first_uses, self.second_uses):
            with suppress(ValueError):
                pos = -1
                while True:
                    found.add(pos := column.index(variable, pos + 1))
        return sorted(found)

    def of_block(self, positions: range) -> tuple[Variables, Variables]:
        """Return all that some statements write, and what they read before writing it."""
        written, exposed = set[int](), set[int]()
        for defs, uses in map(self.at, positions):
            exposed.update(filterfalse(written.__contains__, uses))
            written.update(defs)
        return tuple(sorted(written)), tuple(sorted(exposed))

    def variables(self) -> set[int]:
        found = {*self.defs, *self.first_uses, *self.second_uses}
        found.update(*chain.from_iterable(self.several.values()))
        found -= {NONE, SEVERAL}
        return found


def def_use(
    unit: Unit,
    procedure: PackedProcedure,
    rules: str = "sound",
    *,
    implied_uses: bool = True,
    returns: Iterable[int] | None = None,
) -> DefUse:
    """Find the defs and uses. Without `implied_uses`, CALL and END use only written operands.

    If `procedure` is several joined into one, `returns` has each exit but that of MAIN.
    """
    defs, first_uses = array("q", procedure.dests), procedure.lefts
    several: dict[int, tuple[Variables, Variables]] = {}
    if rules == "literal":
        first_uses = array("q", first_uses)
        for pos in procedure.positions_of(Op.HSTORE):
            defs[pos], first_uses[pos] = first_uses[pos], NONE
    for pos in procedure.positions_of(Op.CALL):
        uses = {procedure.rights[pos], *procedure.args[pos]} - {NONE}
        if unit.is_kanga and implied_uses:
            uses.update(machine.ARGUMENT_REGISTERS[: unit.arguments_of(procedure.literals[pos])])
        result = () if defs[pos] == NONE else (defs[pos],)
        several[pos] = machine.WRITTEN_BY_CALL if unit.is_kanga else result, tuple(sorted(uses))
    if returns is None:
        returns = [] if procedure.name == MAIN else [len(procedure) - 1]
    if unit.is_kanga and implied_uses:
        several |= dict.fromkeys(returns, ((), (*machine.SAVED_REGISTERS, machine.V0)))
    for pos in several:
        defs[pos] = SEVERAL
    return DefUse(defs, first_uses, procedure.rights, several)


def block_use_def(
    statements: Iterable[tuple[Iterable[int], int | None]],
) -> tuple[set[int], set[int]]:
    """Return what a block of another IR reads before writing, and what it writes.

    Each statement is given as the variables that it reads, and the one that it writes, if any.
    """
    exposed, written = set[int](), set[int]()
    for uses, dest in statements:
        exposed.update(filterfalse(written.__contains__, uses))
        if dest is not None:
            written.add(dest)
    return exposed, written


def def_use_of_sets(defs: Sequence[set[int]], uses: Sequence[set[int]]) -> DefUse:
    """Build a DefUse for another IR, of which only the sets are known."""
    several = {
        pos: (tuple(sorted(written)), tuple(sorted(read)))
        for pos, (written, read) in enumerate(zip(defs, uses, strict=True))
    }
    nothing = [NONE] * len(defs)
    return DefUse([SEVERAL] * len(defs), nothing, nothing, several)
