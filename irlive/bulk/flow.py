"""The flow graph of a batch, by the rules at the top of liveness/blocks.py.

A very long block is also cut wherever a part of the table starts. That changes no live set, and it
keeps each span short. Cutting a short block could cost the solver a sweep, so none is cut.
"""

from array import array

import numpy as np

from irlive.bulk.arrays import Flags, Ints, ints
from irlive.bulk.batch import Batch
from irlive.ir.quads import EXITS, JUMPS, NONE, Op
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.graph import Graph

LONGEST_BLOCK = 1000  # rows
_NEVER_GO_ON = (Op.JUMP, Op.ERROR, *EXITS)


class Flow:
    """A *branch* is a row that may do anything but go on to the next."""

    def __init__(self, batch: Batch) -> None:
        self.branches = np.flatnonzero(_is_one_of(batch, (Op.CJUMP, *_NEVER_GO_ON)))  # their rows
        # By branch: the next row if it may go on, and the row that it may jump to, or else NONE.
        goes_on = batch.ops[self.branches] == Op.CJUMP
        self.next_rows = np.where(goes_on, self.branches + 1, NONE)
        self.targets = _jump_targets(batch, self.branches)
        self.targets[self.targets == self.next_rows] = NONE

        starts_block = np.zeros(len(batch) + 1, bool)  # by row, and one past the last
        starts_block[0] = True
        starts_block[self.branches + 1] = True
        starts_block[self.targets[self.targets != NONE]] = True
        self.uncut_starts = np.flatnonzero(starts_block)
        cuts = ints(part.rows.start for part in batch.parts)
        sizes = np.diff(self.uncut_starts)[np.searchsorted(self.uncut_starts, cuts, "right") - 1]
        starts_block[cuts[sizes > LONGEST_BLOCK]] = True
        self.starts = np.flatnonzero(starts_block)  # by block, and then the number of rows

    def blocks_of(self, rows: Ints) -> Ints:
        """Return the block of each row. NONE gives NONE."""
        return np.searchsorted(self.starts, rows, "right") - 1

    def basic_blocks(self) -> BasicBlocks:
        next_blocks = np.arange(1, len(self.starts))  # by block, as are the targets
        target_blocks = np.full_like(next_blocks, NONE)
        branching = self.blocks_of(self.branches)
        next_blocks[branching[self.next_rows == NONE]] = NONE
        target_blocks[branching] = self.blocks_of(self.targets)
        succ = successors(next_blocks, target_blocks)
        return BasicBlocks(array("I", self.starts.tolist()), Graph(succ))


def successors(firsts: Ints, seconds: Ints) -> list[tuple[int, ...]]:
    """Pair two arrays, and leave out each NONE."""
    found: list[tuple[int, ...]] = []
    for first, second in zip(firsts.tolist(), seconds.tolist(), strict=True):
        if first == NONE:
            found.append(() if second == NONE else (second,))
        else:
            found.append((first,) if second == NONE else (first, second))
    return found


def _is_one_of(batch: Batch, ops: tuple[int, ...]) -> Flags:
    return np.frombuffer(batch.statements.is_one_of(ops), bool)


def _jump_targets(batch: Batch, branches: Ints) -> Ints:
    is_jump = _is_one_of(batch, JUMPS)[branches]
    jumps = branches[is_jump]
    owners = batch.procedures_of(jumps)
    labels, literals = [each.labels for each in batch.procedures], batch.statements.literals
    pairs = zip(owners.tolist(), jumps.tolist(), strict=True)
    positions = ints([labels[owner][str(literals[row])] for owner, row in pairs])
    targets = np.full_like(branches, NONE)
    targets[is_jump] = ints(batch.first_rows)[owners] + positions
    return targets
