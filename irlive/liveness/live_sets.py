"""The live sets of a procedure. A variable is live where some path reads it before writing it:

    out(i) = the union of in(s) for each successor s of i
    in(i)  = use(i) | (out(i) - def(i))

The equations are solved for whole basic blocks, and only the blocks' sets are stored. The sets of
a statement are derived when they are asked for, by walking back from the end of its block.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import compress
from typing import Protocol, TypeVar

from bitarray import bitarray

from irlive.base.gc_pause import gc_paused
from irlive.ir.quads import NONE
from irlive.liveness.bit_vectors import EMPTY, TILE_BITS
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.def_use import SEVERAL, DefUse
from irlive.liveness.solver import Direction, FactList, Worklist, solve_lists

# Inside a long block, `live_out` remembers the live set at every multiple of this position.
CHECKPOINT_GAP = 256


class VariableSet(Protocol):
    """What a walk needs of its live set. A plain set will do, and the table has sorted kinds."""

    def add(self, variable: int, /) -> None: ...

    def discard(self, variable: int, /) -> None: ...

    def symmetric_difference_update(self, variables: Collection[int], /) -> None: ...


AnySet = TypeVar("AnySet", bound=VariableSet)


class LiveSets:
    """The solved liveness of one procedure."""

    def __init__(
        self,
        blocks: BasicBlocks,
        def_use: DefUse,
        tile_bits: int = TILE_BITS,
        gen_and_kill: Callable[[list[int]], tuple[FactList, FactList]] | None = None,
    ) -> None:
        """A caller may have its own way to find gen and kill, given the order of the blocks."""
        gen_and_kill = gen_and_kill or partial(_gen_and_kill, blocks, def_use)
        self.blocks = blocks
        self.def_use = def_use
        self._checkpoints: dict[int, tuple[int, ...]] = {}
        with gc_paused:
            worklist = Worklist(blocks.graph, Direction.BACKWARD)
            gen, kill = gen_and_kill(worklist.order)
            self.solution = solve_lists(worklist, gen, kill, tile_bits)

    def __len__(self) -> int:
        return self.blocks.starts[-1]

    def walk_back(self, positions: range, live: VariableSet) -> Iterator[int]:
        """Apply in = use | (out - def) to some positions of one block, from last to first.

        `live` must start as the out set of the last. It is the out set of each position when that
        is yielded, and ends as the in set of the first.
        """
        defs, first_uses, second_uses, several = self.def_use
        for pos in reversed(positions):
            yield pos
            if (variable := defs[pos]) == SEVERAL:
                written, read = several[pos]
                for variable in written:
                    live.discard(variable)
                for variable in read:
                    live.add(variable)
                continue
            if variable != NONE:
                live.discard(variable)
            if (variable := first_uses[pos]) != NONE:
                live.add(variable)
            if (variable := second_uses[pos]) != NONE:
                live.add(variable)

    def step_back(self, positions: range, live: VariableSet) -> None:
        """Turn the out set of the last of these positions into the in set of the first."""
        for _ in self.walk_back(positions, live):
            pass

    def block_in(self, block: int) -> list[int]:
        return self.solution.tiling.facts(self.solution.outputs[block])

    def block_out(self, block: int) -> list[int]:
        return self.solution.tiling.facts(self.solution.input_of(block))

    def live_in(self, pos: int) -> set[int]:
        live = self.live_out(pos)
        self.step_back(range(pos, pos + 1), live)
        return live

    def live_out(self, pos: int) -> set[int]:
        """Walk back to `pos` from the nearest checkpoint, or else from the end of its block."""
        block = self.blocks.block_of(pos)
        end = self.blocks.starts[block + 1]
        checkpoints = range((pos // CHECKPOINT_GAP + 1) * CHECKPOINT_GAP, end, CHECKPOINT_GAP)
        known = next(filter(self._checkpoints.__contains__, checkpoints), end)
        live = set(self.block_out(block) if known == end else self._checkpoints[known])
        for checkpoint in reversed(range(checkpoints.start, known, CHECKPOINT_GAP)):
            self.step_back(range(checkpoint, known), live)
            self._checkpoints[checkpoint] = tuple(live)
            known = checkpoint
        self.step_back(range(pos + 1, known), live)
        return live

    def positions_with(self, variable: int) -> bitarray:
        """Flag each position whose def, use, in or out has a variable."""
        flags, starts = bitarray(len(self)), self.blocks.starts
        is_live_in = [
            self.solution.tiling.contains(each, variable) for each in self.solution.outputs
        ]
        for block, targets in enumerate(self.blocks.graph.succ):
            if any(map(is_live_in.__getitem__, targets)):
                flags[starts[block] : starts[block + 1]] = 1
        # In its block, each mention decides what holds back to the mention before it.
        end = 0
        for pos in self.def_use.mentions(variable):
            start = max(end, starts[self.blocks.block_of(pos)])
            flags[start:pos] = variable in self.def_use.uses_at(pos)
            flags[pos], end = 1, pos + 1
        return flags

    def block_outs(
        self,
        blocks: Iterable[int],
        new_set: Callable[[], AnySet],
        after: tuple[int, AnySet] | None = None,
    ) -> Iterator[tuple[range, AnySet]]:
        """Yield each block's positions and its out set. The caller must walk back through them all.

        One set is carried from block to block and only its changes are applied. So when the blocks
        come in the order of the flow, thousands of live variables cost no more than a few. To go
        on from a block that is already walked, give that block and its set as `after`.
        """
        solution, positions = self.solution, self.blocks.positions
        live, carried = (after[1], solution.outputs[after[0]]) if after else (new_set(), EMPTY)
        for block in blocks:
            if live_out := solution.input_of(block):
                live.symmetric_difference_update(solution.tiling.differing(carried, live_out))
                yield positions(block), live
                carried = solution.outputs[block]
            else:
                # At a dead end such as ERROR, emptying the carried set would mean refilling it.
                yield positions(block), new_set()

    def outs(self) -> Iterator[tuple[int, set[int]]]:
        """Yield every position, in any order, with its out set. The next step changes that set."""
        for positions, live in self.block_outs(self.solution.order, set[int]):
            for pos in self.walk_back(positions, live):
                yield pos, live


def _gen_and_kill(
    blocks: BasicBlocks, def_use: DefUse, order: list[int]
) -> tuple[FactList, FactList]:
    """A block generates what it reads before writing, and kills what it writes before reading.

    This does for all blocks what `block_use_def` does for one. It is kept for its speed (see
    docs/architecture.md), and tests/liveness/test_liveness.py holds it to that function.
    """
    (defs, first_uses, second_uses, several), starts = def_use, blocks.starts
    gen_ranks, gen_facts, kill_ranks, kill_facts = (list[int]() for _ in range(4))
    for rank, block in enumerate(order):
        seen = {NONE}
        for pos in range(starts[block], starts[block + 1]):
            if (dest := defs[pos]) == SEVERAL:
                written, read = several[pos]
                tables = (read, gen_ranks, gen_facts), (written, kill_ranks, kill_facts)
                for variables, ranks, facts in tables:
                    first_seen = [each for each in variables if each not in seen]
                    seen.update(first_seen)
                    ranks.extend([rank] * len(first_seen))
                    facts.extend(first_seen)
                continue
            if (variable := first_uses[pos]) not in seen:
                seen.add(variable)
                gen_ranks.append(rank)
                gen_facts.append(variable)
            if (variable := second_uses[pos]) not in seen:
                seen.add(variable)
                gen_ranks.append(rank)
                gen_facts.append(variable)
            if dest not in seen:
                seen.add(dest)
                kill_ranks.append(rank)
                kill_facts.append(dest)
    # Most temps are live within one block only, and the solver need not hear of those.
    matters = list(map(set(gen_facts).__contains__, kill_facts))
    kill = FactList(list(compress(kill_ranks, matters)), list(compress(kill_facts, matters)))
    return FactList(gen_ranks, gen_facts), kill
