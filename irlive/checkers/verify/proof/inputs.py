"""What the checker is given: the two files, a calling convention, an alignment and a budget.

The checker trusts neither the convention nor the alignment. A proof is sound under any, but
succeeds only under the right ones.
"""

from collections.abc import Callable, Mapping, Set
from typing import Final, NamedTuple

from irlive.base import limits
from irlive.ir import machine
from irlive.ir.packed import PackedProcedure, Unit

MOST_SURPLUS: Final = 64  # bytes by which the target's blocks may be larger
SAVED: Final = frozenset(machine.SAVED_REGISTERS)
ALL_BUT_RESULT: Final = frozenset(range(machine.FIRST_SLOT)) - {machine.V0}


class Convention(NamedTuple):
    """A calling convention for Kanga. Each procedure must keep what its callers may rely on."""

    in_registers: int = len(machine.ARGUMENT_REGISTERS)  # how many arguments go in registers
    first_passarg: int = 1  # the number of the PASSARG that carries the next argument
    preserved: Mapping[str, frozenset[int]] = {}  # by the target's names; s0-s7 by default

    def preserved_by(self, name: str) -> frozenset[int]:
        return self.preserved.get(name, SAVED)

    def passarg(self, index: int) -> int:
        """Return an argument's PASSARG number, or 0 if it goes in a register. The first is 0."""
        return 0 if index < self.in_registers else index - self.in_registers + self.first_passarg


class Translation:
    """The two files. `matched` gives the target's procedure for each source name, one to one."""

    def __init__(self, source: Unit, target: Unit, matched: Mapping[str, PackedProcedure]) -> None:
        self.source = source
        self.target = target
        self.matched = matched
        self.source_name = {procedure.name: name for name, procedure in matched.items()}
        self.addressed = source.addressed_procedures()
        self.most_params = max((each.params for each in self.addressed), default=limits.ARGUMENTS)
        self.addressed_in_target = target.addressed_procedures()


class Unpaired(NamedTuple):
    """The positions of one side's events that have no counterpart in the other."""

    decided: Mapping[int, bool] = {}  # CJUMPs that go one way only; True if they fall through
    allocations: Set[int] = frozenset()  # HALLOCATEs whose block is never used


class Alignment(NamedTuple):
    """A guess at how the target's events correspond to the source's."""

    source: Unpaired = Unpaired()
    target: Unpaired = Unpaired()
    # Tells whether the target does without a CJUMP of the source, given the target's next event.
    is_dropped: Callable[[int, int], bool] = lambda source_pos, target_pos: False
    joins: Set[int] = frozenset()  # where the two ways of such a CJUMP may meet again
    surplus: int = 0  # bytes that the target adds to each block
    padded: bool = False  # whether those bytes come before the source's part of the block


class GaveUp(Exception):
    """The budget is spent."""


class Budget:
    """Bounds the work of a proof. Every loop whose length depends on the input spends from it."""

    def __init__(self, statements: int) -> None:
        self.total = self._left = limits.PROOF_WORK + limits.PROOF_WORK_A_STATEMENT * statements

    def spend(self, work: int) -> None:
        self._left -= work
        if self._left < 0:
            raise GaveUp
