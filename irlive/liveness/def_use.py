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

A block *generates* what it reads before writing, and *kills* what it writes before reading.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from itertools import chain, count, filterfalse, repeat
from typing import Final, NamedTuple, TypeVar

from irlive.ir import machine
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import NONE, Op

RULES: Final = ("sound", "literal")
_SEVERAL = -2  # in `defs`: this position's variables are in `several`

Variables = tuple[int, ...]
Name = TypeVar("Name", bound=Hashable)


class DefUse(NamedTuple):
    """The defs and uses of every position.

    Most statements have at most one def and two uses, and three columns hold those, or else NONE.
    Any other statement is in `several`, and its entry in `defs` is neither a variable nor NONE.
    """

    defs: Sequence[int]
    first_uses: Sequence[int]
    second_uses: Sequence[int]
    several: dict[int, tuple[Variables, Variables]]

    @classmethod
    def of(cls, statements: Iterable[tuple[Collection[int], Collection[int]]]) -> "DefUse":
        """Take the defs and the uses of each statement of another IR."""
        defs, first_uses, second_uses, several = [], [], [], {}
        for pos, (written, read) in enumerate(statements):
            if len(written) > 1 or len(read) > 2:
                several[pos] = tuple(sorted(set(written))), tuple(sorted(set(read)))
                written, read = [_SEVERAL], ()
            first, second, *_ = *read, NONE, NONE
            defs.append(next(iter(written), NONE))
            first_uses.append(first)
            second_uses.append(second)
        return cls(defs, first_uses, second_uses, several)

    def at(self, pos: int) -> tuple[Variables, Variables]:
        """Return the defs and the uses of a position, each ascending and without repeats."""
        if (written := self.defs[pos]) == _SEVERAL:
            return self.several[pos]
        first, second = self.first_uses[pos], self.second_uses[pos]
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

    def named(
        self, positions: range, alone: Callable[[int], frozenset[Name]]
    ) -> tuple[list[frozenset[Name]], list[frozenset[Name]]]:
        """Return the defs and the uses of many positions. `alone` gives a variable's own set."""
        defs, first_uses, second_uses = (
            list(map(alone, column[positions.start : positions.stop])) for column in self[:3]
        )
        uses = [a | b if a and b else a or b for a, b in zip(first_uses, second_uses, strict=True)]
        for pos in filter(self.several.__contains__, positions):
            sides = (frozenset[Name]().union(*map(alone, side)) for side in self.several[pos])
            defs[pos - positions.start], uses[pos - positions.start] = sides
        return defs, uses

    def writes(self) -> Iterator[tuple[int, int]]:
        """Yield each position with each variable that it writes, in the order of the positions."""
        for pos, dest in enumerate(self.defs):
            if dest == _SEVERAL:
                written, _ = self.several[pos]
                yield from zip(repeat(pos), written)
            elif dest != NONE:
                yield pos, dest

    def reads(self) -> Iterator[tuple[int, int]]:
        """Yield each position with each variable that it reads, in the order of the positions."""
        for pos, dest, first, second in zip(count(), self.defs, self.first_uses, self.second_uses):
            if dest == _SEVERAL:
                _, read = self.several[pos]
                yield from zip(repeat(pos), read)
                continue
            if first != NONE:
                yield pos, first
            if second != NONE and second != first:
                yield pos, second

    def variables(self) -> set[int]:
        found = {*self.defs, *self.first_uses, *self.second_uses}
        found.update(*chain.from_iterable(self.several.values()))
        found -= {NONE, _SEVERAL}
        return found

    def gen_and_kill(
        self, blocks: Iterable[tuple[int, int]]
    ) -> Iterator[tuple[list[int], list[int]]]:
        """Yield the gen and the kill of each block, which is given as its start and its end."""
        defs, first_uses, second_uses, several = self
        for start, end in blocks:
            gen: list[int] = []
            kill: list[int] = []
            seen = {NONE}
            for pos in range(start, end):
                if (dest := defs[pos]) == _SEVERAL:
                    written, read = several[pos]
                    gen += filterfalse(seen.__contains__, read)
                    seen.update(read)
                    kill += filterfalse(seen.__contains__, written)
                    seen.update(written)
                    continue
                if (variable := first_uses[pos]) not in seen:
                    seen.add(variable)
                    gen.append(variable)
                if (variable := second_uses[pos]) not in seen:
                    seen.add(variable)
                    gen.append(variable)
                if dest not in seen:
                    seen.add(dest)
                    kill.append(dest)
            yield gen, kill

    def of_block(self, positions: range) -> tuple[Variables, Variables]:
        """Return all that some statements write, and what they read before writing it."""
        ((gen, _),) = self.gen_and_kill([(positions.start, positions.stop)])
        written = set[int]().union(*map(self.defs_at, positions))
        return tuple(sorted(written)), tuple(sorted(gen))


def def_use(
    unit: Unit,
    procedure: PackedProcedure,
    rules: str = "sound",
    *,
    implied_uses: bool = True,
) -> DefUse:
    """Find the defs and uses. Without `implied_uses`, CALL and END use only written operands."""
    defs, first_uses = procedure.dests[:], procedure.lefts
    several: dict[int, tuple[Variables, Variables]] = {}
    if rules == "literal":
        first_uses = first_uses[:]
        for pos in procedure.positions_of(Op.HSTORE):
            defs[pos], first_uses[pos] = first_uses[pos], NONE
    for pos in procedure.positions_of(Op.CALL):
        uses = {procedure.rights[pos], *procedure.args[pos]} - {NONE}
        if unit.is_kanga and implied_uses:
            uses.update(machine.ARGUMENT_REGISTERS[: unit.arguments_of(procedure.literals[pos])])
        result = () if defs[pos] == NONE else (defs[pos],)
        several[pos] = machine.WRITTEN_BY_CALL if unit.is_kanga else result, tuple(sorted(uses))
    if unit.is_kanga and implied_uses and procedure.name != MAIN:
        several[len(procedure) - 1] = (), (*machine.SAVED_REGISTERS, machine.V0)
    for pos in several:
        defs[pos] = _SEVERAL
    return DefUse(defs, first_uses, procedure.rights, several)
