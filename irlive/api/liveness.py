"""Liveness of a program's procedures, or of any other IR."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from irlive.analysis.interference import interference_graph
from irlive.analysis.liveness import LiveSets
from irlive.analysis.procedure import Analysis, analyze_procedure
from irlive.analysis.ranges import live_ranges
from irlive.analysis.table import Names, table_rows
from irlive.analysis.why import Explanation, explain
from irlive.api import require_one_of
from irlive.api.program import Program, unit_of
from irlive.errors import IRError
from irlive.flow.basic_blocks import Blocks
from irlive.flow.defuse import RULES, def_use_of_sets
from irlive.gc_pause import gc_paused
from irlive.ir import NONE, Unit
from irlive.syntax.variables import read_variable

V = TypeVar("V", bound=Hashable)


@dataclass(frozen=True)
class Row(Generic[V]):
    pos: int
    succ: frozenset[int]
    defs: frozenset[V]
    uses: frozenset[V]
    live_in: frozenset[V]
    live_out: frozenset[V]


@dataclass(frozen=True)
class LiveRange(Generic[V]):
    var: V
    segments: tuple[tuple[int, int], ...]
    crosses_call: bool


@dataclass(frozen=True)
class Interference(Generic[V]):
    nodes: tuple[V, ...]
    edges: tuple[tuple[V, V], ...]
    moves: tuple[tuple[V, V], ...]


class Liveness(Generic[V]):
    """One procedure's table, from `analyze` or `solve`. `len()` is the number of positions."""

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
        return len(self._sets)

    def __iter__(self) -> Iterator[Row[V]]:
        for pos, succ, *sets in table_rows(self._sets, Names(self._name, frozenset)):
            yield Row(pos, frozenset(succ), *sets)

    def succ(self, pos: int) -> frozenset[int]:
        return frozenset(self._sets.blocks.succ(self._checked(pos)))

    def defs(self, pos: int) -> frozenset[V]:
        return self._named(self._sets.def_use.at(self._checked(pos))[0])

    def uses(self, pos: int) -> frozenset[V]:
        return self._named(self._sets.def_use.at(self._checked(pos))[1])

    def live_in(self, pos: int) -> frozenset[V]:
        return self._named(self._sets.live_in(self._checked(pos)))

    def live_out(self, pos: int) -> frozenset[V]:
        return self._named(self._sets.live_out(self._checked(pos)))

    def line(self, pos: int) -> int | None:
        """The source line of a position; None after `solve`."""
        return self._analysis.line(self._checked(pos)) if self._analysis else None

    def text(self, pos: int) -> str | None:
        """The statement at a position; None after `solve`."""
        return self._analysis.text(self._checked(pos)) if self._analysis else None

    def ranges(self) -> list[LiveRange[V]]:
        bounds, crossing = (
            self._analysis.ranges() if self._analysis else live_ranges(self._sets, ())
        )
        return [
            LiveRange(
                self._name(variable),
                tuple(zip(points[0::2], points[1::2], strict=True)),
                variable in crossing,
            )
            for variable, points in bounds.items()
        ]

    def interference(self) -> Interference[V]:
        analysis = self._analysis
        graph = analysis.interference() if analysis else interference_graph(self._sets, (), {})
        names = {node: self._name(node) for node in graph.nodes}
        edges = tuple((names[one], names[other]) for one, other in graph.edges())
        moves = tuple((names[dest], names[source]) for dest, source in graph.moves)
        return Interference(tuple(names.values()), edges, moves)

    def why(self, pos: int, var: V) -> Explanation:
        """Why `var` is in `live_in(pos)`, or why not."""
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
            self._solved[name] = Liveness(
                analysis.sets,
                unit.spell,
                lambda var: read_variable(str(var), unit.is_kanga),
                analysis,
            )
        return self._solved[name]

    def __contains__(self, name: object) -> bool:
        return name in self._unit.procedures

    def __iter__(self) -> Iterator[str]:
        return iter(self._unit.procedures)

    def __len__(self) -> int:
        return len(self._unit.procedures)


def analyze(program: Program, rules: str = "sound") -> Mapping[str, Liveness[str]]:
    """Each procedure's liveness by name, solved when first asked for. Variables are strings."""
    require_one_of(RULES, "rules", rules)
    return _SolvedOnDemand(unit_of(program), rules)


def solve(
    succ: Sequence[Iterable[int]], defs: Sequence[Iterable[V]], uses: Sequence[Iterable[V]]
) -> Liveness[V]:
    """Liveness for any IR, from three sequences indexed by position."""
    size = len(succ)
    if not size == len(defs) == len(uses):
        raise IRError(f"succ, defs and uses differ in length: {size}, {len(defs)} and {len(uses)}")
    numbers: dict[V, int] = {}

    def numbered(sets: Sequence[Iterable[V]]) -> list[set[int]]:
        return [{numbers.setdefault(var, len(numbers)) for var in each} for each in sets]

    with gc_paused():
        branches = {}
        for pos, successors in enumerate(succ):
            targets = tuple(dict.fromkeys(successors))
            for target in targets:
                if not isinstance(target, int) or not 0 <= target < size:
                    raise IRError(f"succ[{pos}] has {target!r}, which is not in range({size})")
            if targets != (pos + 1,):
                branches[pos] = targets
        sets = LiveSets(Blocks(size, branches), def_use_of_sets(numbered(defs), numbered(uses)))
    return Liveness(sets, list(numbers).__getitem__, lambda var: numbers.get(var, NONE))
