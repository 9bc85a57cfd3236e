"""The live sets of some code. A variable is live where some path reads it before writing it:

    out(i) = the union of in(s) for each successor s of i
    in(i)  = use(i) | (out(i) - def(i))

The equations are solved for whole blocks, and only the blocks' sets are stored. The sets of a
statement come from the walk. A long block is solved as a chain of *pieces*, which changes no set,
and lets the walk start near any statement.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from irlive.ir.packed import flagged
from irlive.liveness.def_use import DefUse, Name
from irlive.liveness.flow import BasicBlocks
from irlive.liveness.solver import Direction, Worklist, solve
from irlive.liveness.walk import POINT, SET_ASIDE, Walk, live_at_points

LONGEST_PIECE = 256  # statements


class Code(NamedTuple):
    """All that the pass knows of a procedure, or of a graph from another IR."""

    blocks: BasicBlocks
    def_use: DefUse
    is_call: bytearray  # by position
    copies: Callable[[], dict[int, tuple[int, int]]]  # gives each one's destination and source
    parameters: Sequence[int] = ()  # the entry writes these
    is_kanga: bool = False  # a call then destroys its defs, and a slot is no register

    def calls(self) -> list[int]:
        return flagged(self.is_call)


class LiveSets:
    """The solved liveness of some code."""

    def __init__(self, code: Code) -> None:
        self.code, self.blocks, self.def_use = code, code.blocks, code.def_use
        self.pieces = code.blocks.cut(LONGEST_PIECE)
        worklist = Worklist(self.pieces.graph, Direction.BACKWARD)
        starts, ends = self.pieces.starts, self.pieces.starts[1:]
        spans = zip(
            *(map(each.__getitem__, worklist.order) for each in (starts, ends)), strict=True
        )
        effects = self.def_use.gen_and_kill(spans)
        self.solution = solve(worklist, effects)

    def __len__(self) -> int:
        return self.blocks.starts[-1]

    def walk(self, *, with_writes: bool = False, aside_from: int = 1) -> Walk:
        return Walk(self.pieces, self.def_use, self.solution, with_writes, aside_from)

    def block_in(self, block: int) -> list[int]:
        piece = self.pieces.block_of(self.blocks.starts[block])
        return self.solution.tiling.facts(self.solution.outputs[piece])

    def block_out(self, block: int) -> list[int]:
        piece = self.pieces.block_of(self.blocks.starts[block + 1] - 1)
        return self.solution.tiling.facts(self.solution.input_of(piece))

    def live_in(self, pos: int) -> set[int]:
        return next(live_at_points(self.walk().changes([pos], ())))

    def live_out(self, pos: int) -> set[int]:
        return next(live_at_points(self.walk().changes((), [pos])))

    def outs(self, positions: Sequence[int] | None = None) -> Iterator[tuple[int, set[int]]]:
        """Yield some positions or all, from the last, with an out set that is then changed."""
        positions = range(len(self)) if positions is None else positions
        live = live_at_points(self.walk().changes((), positions))
        return zip(reversed(positions), live, strict=True)

    def named(self, positions: range, name: Callable[[int], Name]) -> list[frozenset[Name]]:
        """Return the set at each point of some positions: in, out, in, out and so on."""
        found: list[frozenset[Name]] = []
        live = aside = set[Name]()
        latest: frozenset[Name] | None = None  # a copy of `live`, until that changes
        for change in self.walk().changes(positions, positions):
            if change == POINT:
                if latest is None:
                    latest = frozenset(live)
                found.append(latest)
                continue
            latest = None
            if change < POINT:
                aside, live = (live, set()) if change == SET_ASIDE else (aside, aside)
            elif (variable := name(change)) in live:
                live.remove(variable)
            else:
                live.add(variable)
        return found[::-1]

    def crowding(self, pos: int) -> int:
        """Return about how many variables are live at a position, without a walk."""
        vector = self.solution.outputs[self.pieces.block_of(pos)]
        return sum(bits.count() for bits in vector.values())
