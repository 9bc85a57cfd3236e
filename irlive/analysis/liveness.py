"""Liveness: solved for blocks, and derived for positions when asked.

out(i) = the union of in(s) over succ(i)
in(i)  = use(i) | (out(i) - def(i))
"""

from array import array
from collections.abc import Iterator
from itertools import compress, count, pairwise

from irlive.dataflow.solver import Direction, Effects, solve_union
from irlive.dataflow.tiles import EMPTY, TILE_BITS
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
            gen, kill = _block_effects(blocks, def_use)
            self.solution = solve_union(blocks.graph, Direction.BACKWARD, gen, kill, tile_bits)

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

    def sweep(self) -> Iterator[tuple[int, set[int]]]:
        """Each block, in any order, with its out set, which the caller must turn into its in set.

        One set is carried from block to block and only its changes are applied, so thousands of
        live variables cost no more than a few.
        """
        solution, graph = self.solution, self.blocks.graph
        differing, leaving, arriving = (
            solution.tiling.differing,
            solution.leaving,
            solution.arriving,
        )
        live: set[int] = set()
        carried = EMPTY
        for block in graph.postorder:
            if graph.succ[block]:
                live.symmetric_difference_update(differing(carried, arriving(block)))
                yield block, live
                carried = leaving[block]
            else:
                yield block, set()  # emptying the carried set would only mean refilling it

    def outs(self) -> Iterator[tuple[int, set[int]]]:
        """Each position, in any order, with its out set: valid until the next is asked for."""
        for block, live in self.sweep():
            for pos in reversed(self.blocks.positions(block)):
                yield pos, live
                self.step_back(pos, live)


def _block_effects(blocks: Blocks, def_use: DefUse) -> tuple[Effects, Effects]:
    """Gen is what a block reads before writing. Kill is what it writes, of any block's gen."""
    block_of: list[int] = []
    for block, (start, end) in enumerate(pairwise(blocks.starts)):
        block_of += [block] * (end - start)
    gen = readers, read = Effects([], array("Q"))
    current, seen = -1, {NONE}
    columns = def_use.defs, def_use.first_uses, def_use.second_uses
    for pos, block, written, first, second in zip(count(), block_of, *columns):
        if block != current:
            current, seen = block, {NONE}
        if written == SEVERAL:
            defs, uses = def_use.several[pos]
            for variable in uses:
                if variable not in seen:
                    readers.append(block)
                    read.append(variable)
            seen.update(defs, uses)
            continue
        if first not in seen:
            seen.add(first)
            readers.append(block)
            read.append(first)
        if second not in seen:
            seen.add(second)
            readers.append(block)
            read.append(second)
        seen.add(written)
    crossing = set(read)
    writes = list(compress(count(), map(crossing.__contains__, def_use.defs)))
    kill = Effects(
        [block_of[pos] for pos in writes], array("Q", map(def_use.defs.__getitem__, writes))
    )
    for pos, (defs, _) in def_use.several.items():
        for variable in crossing.intersection(defs):
            kill.nodes.append(block_of[pos])
            kill.facts.append(variable)
    return gen, kill
