"""What the two texts leave open. A proof is sound under any guess, but needs the right one."""

from collections.abc import Callable, Mapping, Set
from typing import Final, NamedTuple

from irlive import limits, machine
from irlive.ir import Procedure, Unit

MOST_SURPLUS: Final = 64  # bytes by which the target's blocks may be larger
SAVED: Final = frozenset(machine.SAVED_REGISTERS)
ALL_BUT_RESULT: Final = frozenset(range(machine.FIRST_SLOT)) - {machine.V0}


class Convention(NamedTuple):
    """Kanga's. Each procedure is held to what its callers are allowed to rely on."""

    in_registers: int = len(machine.ARGUMENT_REGISTERS)  # how many arguments
    first_passarg: int = 1  # the number of the one that carries the next
    preserved: Mapping[str, frozenset[int]] = {}  # by the target's names; else the s registers

    def preserved_by(self, name: str) -> frozenset[int]:
        return self.preserved.get(name, SAVED)

    def passarg(self, index: int) -> int:
        """The number of the PASSARG for an argument, counted from 0; 0 if a register has it."""
        return 0 if index < self.in_registers else index - self.in_registers + self.first_passarg


class Translation:
    """The two files. `matched` is one to one, and has the target's procedures by source name."""

    def __init__(self, source: Unit, target: Unit, matched: Mapping[str, Procedure]) -> None:
        self.source = source
        self.target = target
        self.matched = matched
        self.source_name = {procedure.name: name for name, procedure in matched.items()}
        self.addressed = source.addressed_procedures()
        self.most_params = max((each.params for each in self.addressed), default=limits.ARGUMENTS)
        self.addressed_in_target = target.addressed_procedures()


class Unpaired(NamedTuple):
    """One side's statements that have no counterpart, by position."""

    decided: Mapping[int, bool] = {}  # a CJUMP that goes one way only: whether it falls through
    blocks: Set[int] = frozenset()  # a HALLOCATE


class Guesses(NamedTuple):
    source: Unpaired = Unpaired()
    target: Unpaired = Unpaired()
    # Given the source's CJUMP and the target's next event: does the target do without it?
    drops: Callable[[int, int], bool] = lambda source_pos, target_pos: False
    meetings: Set[int] = frozenset()  # where the ways of such a CJUMP may meet again
    surplus: int = 0  # bytes that the target adds to each block
    padded: bool = False  # they come before the source's part, not after it
