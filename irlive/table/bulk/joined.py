"""Lays procedures end to end, and solves them as one flow graph."""

from collections.abc import Sequence
from itertools import accumulate, chain, pairwise
from typing import Final, cast

import numpy as np

from irlive.base.cores import Cores, Granularity, batches
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.liveness.blocks import BasicBlocks, basic_blocks
from irlive.liveness.def_use import def_use
from irlive.liveness.flow import branches
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.solver import FactList
from irlive.table.bulk.arrays import Ints, distinct, ints
from irlive.table.bulk.events import BlockEvents, BlockMentions

# A batch's arrays stay in the processor's cache. A worker holds its text whole, so it is given no
# long procedure.
ROWS: Final = Granularity(pays_from=60_000, batch=4000, largest=30_000)
LONGEST_BLOCK = 1000  # rows; cutting a shorter block could cost the solver a sweep


def groups_of(procedures: Sequence[PackedProcedure]) -> tuple[list[list[str]], list[int]]:
    """Return the names in each group that is to be joined, and its rows. A long one is alone."""
    groups = list(batches(procedures, list(map(len, procedures)), ROWS.batch))
    names = [[procedure.name for procedure in group] for group in groups]
    return names, [sum(map(len, group)) for group in groups]


class Joined:
    """Procedures that use the same temp share its bit in the solver.

    That does no harm, as no edge leads from one procedure to another.
    """

    def __init__(self, unit: Unit, names: list[str], rules: str, cores: Cores) -> None:
        self.unit, self.procedures = unit, unit.procedures_named(names)
        # By procedure, and then the number of rows.
        self.first_rows = list(accumulate(map(len, self.procedures), initial=0))
        self.first_row_of = dict(zip(names, self.first_rows, strict=False))
        self._latest: BlockEvents | None = None
        with cores.phase("flow"):
            self.statements = _joined_statements(self.procedures)
            ends = zip(self.procedures, self.first_rows[1:], strict=True)
            returns = (end - 1 for procedure, end in ends if procedure.name != MAIN)
            self.def_use = def_use(unit, self.statements, rules, returns=returns)
            blocks = self._blocks()
        with cores.phase("solve"):
            self.sets = LiveSets(blocks, self.def_use, gen_and_kill=self._gen_and_kill)
        tiles = self.sets.solution.tiling.tiles
        self.facts = ints(chain.from_iterable(tiles))  # the variables of one tile after another
        self.tile_starts = ints(accumulate(map(len, tiles), initial=0))  # by tile

    def _blocks(self) -> BasicBlocks:
        """Find the basic blocks, and cut the long ones. That changes no live set."""
        size, successors = self.first_rows[-1], branches(self.procedures[0])
        for procedure, first in zip(self.procedures[1:], self.first_rows[1:], strict=False):
            for pos, targets in branches(procedure).items():
                successors[first + pos] = tuple(map(first.__add__, targets))
        self.uncut = blocks = BasicBlocks.of_branches(size, successors)
        self.starts = ints(blocks.starts)  # by block, and then the size
        if long_blocks := np.flatnonzero(np.diff(self.starts) > LONGEST_BLOCK).tolist():
            for positions in map(blocks.positions, long_blocks):
                successors |= {cut - 1: (cut,) for cut in positions[LONGEST_BLOCK::LONGEST_BLOCK]}
            blocks = BasicBlocks.of_branches(size, successors)
            self.starts = ints(blocks.starts)
        return blocks

    def blocks_of(self, procedure: PackedProcedure) -> BasicBlocks:
        return self.uncut if len(self.procedures) == 1 else basic_blocks(procedure)

    def blocks_at(self, firsts: Ints, lasts: Ints) -> Ints:
        """Return the blocks that have a row from one of these firsts to its last. They ascend."""
        lowest, end = np.searchsorted(self.starts, [firsts[0], lasts[-1]], "right") - [1, 0]
        begun = np.searchsorted(firsts, self.starts[lowest + 1 : end + 1])  # by block: at its end
        finished = np.searchsorted(lasts, self.starts[lowest:end])  # by block: at its start
        return np.arange(lowest, end)[begun > finished]

    def batches_of_blocks(self) -> list[Ints]:
        size = self.first_rows[-1]
        cuts = np.searchsorted(self.starts, np.linspace(0, size, max(1, size // ROWS.batch) + 1))
        return [np.arange(first, end) for first, end in pairwise(distinct(cuts))]

    def events(self, blocks: Ints) -> BlockEvents:
        """Short procedures ask twice for the same events: to be solved, and to be shown."""
        if not (self._latest and np.array_equal(self._latest.blocks, blocks)):
            self._latest = BlockEvents(self.def_use, self.starts, blocks)
        return self._latest

    def _gen_and_kill(self, order: list[int]) -> tuple[FactList, FactList]:
        events = map(self.events, self.batches_of_blocks())
        gens, kills = zip(*map(BlockEvents.first_in_blocks, events), strict=True)
        gen, kill = BlockMentions.joined(gens), BlockMentions.joined(kills)
        # Most temps are live within one block only, and the solver need not hear of those.
        kill = kill.where(np.isin(kill.variables, distinct(gen.variables)))
        rank = np.argsort(ints(order))  # by block
        return _fact_list(gen, rank), _fact_list(kill, rank)


def _joined_statements(procedures: Sequence[PackedProcedure]) -> PackedProcedure:
    if len(procedures) == 1:
        return procedures[0]
    joined = PackedProcedure("", 0, 0)
    for procedure in procedures:
        joined.extend(procedure)
    return joined


def _fact_list(effects: BlockMentions, rank: Ints) -> FactList:
    """A memoryview gives the solver Python ints, without a list of them all."""
    ranks = rank[effects.places]
    order = np.argsort(ranks)
    columns = ranks[order].data, effects.variables[order].data
    return FactList(*cast("tuple[Sequence[int], Sequence[int]]", columns))
