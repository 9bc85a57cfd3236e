"""The public liveness API: `analyze` for a program's procedures, and `solve` for any other IR."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from irlive.api import require_one_of
from irlive.api.program import Program, unit_of
from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.ir.packed import Unit
from irlive.ir.quads import NONE
from irlive.ir.variable_names import read_variable
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.cell_sets import SortedNames
from irlive.liveness.def_use import RULES, def_use_of_sets
from irlive.liveness.interference import interference_graph
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.paths import Explanation, explain
from irlive.liveness.ranges import interval_of, live_ranges
from irlive.liveness.table import in_and_out

V = TypeVar("V", bound=Hashable)


@dataclass(frozen=True)
class Row(Generic[V]):
    """One row of the liveness table.

    Attributes:
        pos: The statement's position, counted from 0.
        succ: The positions that may run next.
        defs, uses: The variables that the statement writes, and those that it reads.
        live_in, live_out: The variables that are live just before it, and just after it.
    """

    pos: int
    succ: frozenset[int]
    defs: frozenset[V]
    uses: frozenset[V]
    live_in: frozenset[V]
    live_out: frozenset[V]


@dataclass(frozen=True)
class BasicBlock(Generic[V]):
    """A run of statements that is entered only at its first, and left only at its last.

    Attributes:
        index: Its place in the list that `blocks()` returns.
        positions: The positions of its statements.
        succ, pred: The indexes of the blocks that may run right after it, and right before it.
        live_in, live_out: The variables that are live at its start, and at its end.
    """

    index: int
    positions: range
    succ: frozenset[int]
    pred: frozenset[int]
    live_in: frozenset[V]
    live_out: frozenset[V]


@dataclass(frozen=True)
class LiveRange(Generic[V]):
    """The points at which one variable needs a place.

    Point 2*pos is just before a statement, and point 2*pos + 1 is just after it.

    Attributes:
        var: The variable.
        segments: The (start, end) pairs of points, in order. A segment excludes its end.
        crosses_call: Whether the variable is live across some call.
    """

    var: V
    segments: tuple[tuple[int, int], ...]
    crosses_call: bool

    @property
    def interval(self) -> tuple[int, int]:
        """The first and the last position that any segment touches, as linear scan wants them."""
        return interval_of((self.segments[0][0], self.segments[-1][1]))


@dataclass(frozen=True)
class Interference(Generic[V]):
    """An interference graph. Two variables interfere if they cannot share a register.

    Attributes:
        nodes: Every variable.
        edges: Each pair that interferes, listed once.
        moves: The (destination, source) pair of each copy between two variables.
    """

    nodes: tuple[V, ...]
    edges: tuple[tuple[V, V], ...]
    moves: tuple[tuple[V, V], ...]

    def neighbours(self, var: V) -> frozenset[V]:
        """Return the variables that `var` interferes with. Raises KeyError if it is no node."""
        return self._neighbours[var]

    @cached_property
    def _neighbours(self) -> dict[V, frozenset[V]]:
        adjacent: dict[V, list[V]] = {node: [] for node in self.nodes}
        for one, other in self.edges:
            adjacent[one].append(other)
            adjacent[other].append(one)
        return {node: frozenset(others) for node, others in adjacent.items()}


class Liveness(Generic[V]):
    """The liveness of one procedure, as `analyze` and `solve` return it.

    A variable is live at a point if some path from there reads it before writing it. The methods
    take a position, which counts statements from 0, and raise IndexError if there is no such one.
    """

    def __init__(
        self,
        sets: LiveSets,
        name: Callable[[int], V],
        number: Callable[[V], int],
        analysis: Analysis | None = None,
    ) -> None:
        self._sets = sets
        self._name = name
        self._number = number
        self._analysis = analysis

    def __len__(self) -> int:
        """Return the number of positions, which counts the exit."""
        return len(self._sets)

    def __iter__(self) -> Iterator[Row[V]]:
        """Go through the rows in order. This is much quicker than asking for each position."""
        sets = self._sets
        for pos, live in enumerate(in_and_out(sets, lambda: SortedNames(self._name, frozenset))):
            defs, uses = map(self._named, sets.def_use.at(pos))
            yield Row(pos, frozenset(sets.blocks.succ(pos)), defs, uses, *live)

    def succ(self, pos: int) -> frozenset[int]:
        """Return the positions that may run right after this one."""
        return frozenset(self._sets.blocks.succ(self._checked(pos)))

    def pred(self, pos: int) -> frozenset[int]:
        """Return the positions that may run right before this one."""
        return frozenset(self._sets.blocks.pred(self._checked(pos)))

    def defs(self, pos: int) -> frozenset[V]:
        """Return the variables that the statement at this position writes."""
        return self._named(self._sets.def_use.defs_at(self._checked(pos)))

    def uses(self, pos: int) -> frozenset[V]:
        """Return the variables that the statement at this position reads."""
        return self._named(self._sets.def_use.uses_at(self._checked(pos)))

    def live_in(self, pos: int) -> frozenset[V]:
        """Return the variables that are live just before the statement at this position."""
        return self._named(self._sets.live_in(self._checked(pos)))

    def live_out(self, pos: int) -> frozenset[V]:
        """Return the variables that are live just after the statement at this position."""
        return self._named(self._sets.live_out(self._checked(pos)))

    def line(self, pos: int) -> int | None:
        """Return the statement's line in its file, or None after `solve`."""
        return self._analysis.line(self._checked(pos)) if self._analysis else None

    def text(self, pos: int) -> str | None:
        """Return the statement's text, or None after `solve`."""
        return self._analysis.text(self._checked(pos)) if self._analysis else None

    def blocks(self) -> list[BasicBlock[V]]:
        """Return the basic blocks, in the order of their positions. The first is the entry."""
        sets, graph = self._sets, self._sets.blocks.graph
        return [
            BasicBlock(
                block,
                sets.blocks.positions(block),
                frozenset(graph.succ[block]),
                frozenset(graph.pred[block]),
                self._named(sets.block_in(block)),
                self._named(sets.block_out(block)),
            )
            for block in range(len(graph))
        ]

    def ranges(self) -> list[LiveRange[V]]:
        """Return the live range of every variable."""
        found = self._analysis.ranges() if self._analysis else live_ranges(self._sets, ())
        ranges = []
        for variable, points in found.bounds.items():
            segments = tuple(zip(points[0::2], points[1::2], strict=True))
            ranges.append(
                LiveRange(self._name(variable), segments, variable in found.crossing_calls)
            )
        return ranges

    def interference(self) -> Interference[V]:
        """Return the interference graph."""
        analysis = self._analysis
        graph = analysis.interference() if analysis else interference_graph(self._sets, (), {})
        names = {node: self._name(node) for node in graph.nodes}
        edges = tuple((names[one], names[other]) for one, other in graph.edges())
        moves = tuple((names[dest], names[source]) for dest, source in graph.moves)
        return Interference(tuple(names.values()), edges, moves)

    def why(self, pos: int, var: V) -> Explanation:
        """Explain why `var` is in `live_in(pos)`, or why it is not."""
        return explain(self._sets, [self._checked(pos)], self._number(var))

    def _checked(self, pos: int) -> int:
        if not 0 <= pos < len(self):
            raise IndexError(f"position {pos} is not in range({len(self)})")
        return pos

    def _named(self, variables: Iterable[int]) -> frozenset[V]:
        return frozenset(map(self._name, variables))


class _SolvedOnDemand(Mapping[str, Liveness[str]]):
    def __init__(self, unit: Unit, rules: str) -> None:
        self._unit = unit
        self._rules = rules
        self._solved: dict[str, Liveness[str]] = {}

    def __getitem__(self, name: str) -> Liveness[str]:
        if name not in self._solved:
            unit = self._unit
            analysis = analyze_procedure(unit, unit.procedures[name], self._rules)
            self._solved[name] = Liveness(analysis.sets, unit.spell, self._number, analysis)
        return self._solved[name]

    def _number(self, var: str) -> int:
        return read_variable(str(var), self._unit.is_kanga)

    def __contains__(self, name: object) -> bool:
        return name in self._unit.procedures

    def __iter__(self) -> Iterator[str]:
        return iter(self._unit.procedures)

    def __len__(self) -> int:
        return len(self._unit.procedures)


def analyze(program: Program, rules: str = "sound") -> Mapping[str, Liveness[str]]:
    """Return each procedure's liveness by its name. Each is solved when it is first looked up.

    Variables are strings, spelt as in the IR, such as "TEMP 5" or "t0".

    Args:
        rules: Under "sound", HSTORE reads its address temp. Under "literal" it defines that temp,
            as some specifications say, which is unsafe for an allocator.
    """
    require_one_of(RULES, "rules", rules)
    return _SolvedOnDemand(unit_of(program), rules)


def solve(
    succ: Sequence[Iterable[int]], defs: Sequence[Iterable[V]], uses: Sequence[Iterable[V]]
) -> Liveness[V]:
    """Solve liveness for any IR. Each argument has one item for each position.

    Raises IRError if their lengths differ, or if a successor is no position.

    Args:
        succ: The positions that may run next.
        defs: The variables that are written. A variable may be any hashable value.
        uses: The variables that are read.
    """
    size = len(succ)
    if not size == len(defs) == len(uses):
        raise IRError(f"succ, defs and uses differ in length: {size}, {len(defs)} and {len(uses)}")
    numbers: dict[V, int] = {}

    def numbered(sets: Sequence[Iterable[V]]) -> list[set[int]]:
        return [{numbers.setdefault(var, len(numbers)) for var in each} for each in sets]

    with gc_paused:
        branches = {}
        for pos, successors in enumerate(succ):
            targets = tuple(dict.fromkeys(successors))
            for target in targets:
                if not isinstance(target, int) or not 0 <= target < size:
                    raise IRError(f"succ[{pos}] has {target!r}, which is not in range({size})")
            if targets != (pos + 1,):
                branches[pos] = targets
        def_use = def_use_of_sets(numbered(defs), numbered(uses))
        sets = LiveSets(BasicBlocks.of_branches(size, branches), def_use)
    return Liveness(sets, list(numbers).__getitem__, lambda var: numbers.get(var, NONE))
