"""Liveness: solved for blocks, and derived for positions when asked.

out(i) = the union of in(s) over succ(i)
in(i)  = use(i) | (out(i) - def(i))
"""

from collections.abc import Iterable, Iterator
from itertools import compress

from irlive.dataflow.solver import Effects, solve_effects
from irlive.dataflow.tiles import EMPTY, TILE_BITS
from irlive.dataflow.worklist import Direction, Worklist
from irlive.flow.basic_blocks import Blocks
from irlive.flow.defuse import SEVERAL, DefUse
from irlive.gc_pause import gc_paused
from irlive.ir import NONE

# Inside a long block, the live set is remembered at every multiple of this position.
CHECKPOINT_GAP = 256


class LiveSets:
    def __init__(self, blocks: Blocks, def_use: DefUse, tile_bits: int = TILE_BITS) -> None:
        self.blocks = blocks
        self.def_use = def_use
        self._checkpoints: dict[int, tuple[int, ...]] = {}
        with gc_paused():
            worklist = Worklist(blocks.graph, Direction.BACKWARD)
            gen, kill = _block_effects(blocks, def_use, worklist.order)
            self.solution = solve_effects(worklist, gen, kill, tile_bits)

    def __len__(self) -> int:
        return self.blocks.starts[-1]

    def block_in(self, block: int) -> list[int]:
        return self.solution.tiling.facts(self.solution.leaving[block])

    def block_out(self, block: int) -> list[int]:
        return self.solution.tiling.facts(self.solution.arriving(block))

    def live_in(self, pos: int) -> set[int]:
        live = self.live_out(pos)
        self.step_back(pos, live)
        return live

    def live_out(self, pos: int) -> set[int]:
        block = self.blocks.block_of(pos)
        end = self.blocks.starts[block + 1]
        known = pos + 1 + -(pos + 1) % CHECKPOINT_GAP
        while known < end and known not in self._checkpoints:
            known += CHECKPOINT_GAP
        live = set(self._checkpoints[known] if known < end else self.block_out(block))
        for later in range(min(known, end) - 1, pos, -1):
            self.step_back(later, live)
            if later % CHECKPOINT_GAP == 0:
                self._checkpoints[later] = tuple(live)
        return live

    def step_back(self, pos: int, live: set[int]) -> None:
        """Turn out(pos) into in(pos)."""
        defs, uses = self.def_use.at(pos)
        live.difference_update(defs)
        live.update(uses)

    def sweep(self, blocks: Iterable[int]) -> Iterator[tuple[int, set[int]]]:
        """Each of the blocks with its out set, which the caller must turn into its in set.

        One set is carried from block to block and only its changes are applied, so in the order
        of the flow, thousands of live variables cost no more than a few.
        """
        solution = self.solution
        live: set[int] = set()
        carried = EMPTY
        for block in blocks:
            if arriving := solution.arriving(block):
                live.symmetric_difference_update(solution.tiling.differing(carried, arriving))
                yield block, live
                carried = solution.leaving[block]
            else:
                yield block, set()  # emptying the carried set would only mean refilling it

    def outs(self) -> Iterator[tuple[int, set[int]]]:
        """Each position, in any order, with its out set: valid until the next is asked for."""
        for block, live in self.sweep(self.solution.order):
            for pos in reversed(self.blocks.positions(block)):
                yield pos, live
                self.step_back(pos, live)


def _block_effects(blocks: Blocks, def_use: DefUse, order: list[int]) -> tuple[Effects, Effects]:
    """Gen is what a block reads before writing, and kill what it writes before reading."""
    gen = readers, read = Effects([], [])
    kill = writers, written = Effects([], [])
    (defs, first_uses, second_uses, several), starts = def_use, blocks.starts
    for rank, block in enumerate(order):
        seen = {NONE}
        for pos in range(starts[block], starts[block + 1]):
            if (dest := defs[pos]) == SEVERAL:
                for variables, effects in ((several[pos][1], gen), (several[pos][0], kill)):
                    for variable in variables:
                        if variable not in seen:
                            seen.add(variable)
                            effects.ranks.append(rank)
                            effects.facts.append(variable)
                continue
            # The same, unrolled, as this runs for every statement.
            if (variable := first_uses[pos]) not in seen:
                seen.add(variable)
                readers.append(rank)
                read.append(variable)
            if (variable := second_uses[pos]) not in seen:
                seen.add(variable)
                readers.append(rank)
                read.append(variable)
            if dest not in seen:
                seen.add(dest)
                writers.append(rank)
                written.append(dest)
    crosses = list(map(set(read).__contains__, written))  # most temps stay within their block
    return gen, Effects(list(compress(writers, crosses)), list(compress(written, crosses)))
