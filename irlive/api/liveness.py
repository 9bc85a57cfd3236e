"""The public Liveness, and `analyze`, which gives one for each procedure of a program."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from types import GenericAlias
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from irlive.api import require_one_of
from irlive.api.nodes import Node, Nodes
from irlive.api.program import Program, unit_of
from irlive.api.records import BasicBlock, Interference, LiveRange, Row
from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.wording import count_of, listed, quote, shorten
from irlive.ir.packed import Unit
from irlive.ir.variable_names import read_variable
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.cell_sets import SortedNames
from irlive.liveness.def_use import RULES
from irlive.liveness.graph_analysis import GraphAnalysis
from irlive.liveness.live_cells import in_and_out
from irlive.liveness.paths import Explanation, explain
from irlive.liveness.rounds import ORDERS, Round, textbook_rounds
from irlive.table.python_tables import Table, table_of, table_text

V = TypeVar("V", bound=Hashable)


class RoundRows(list[Row[V, Node]]):
    """The rows of the table as one round leaves them. It prints as `table --rounds` shows it."""

    def __init__(self, rows: Iterable[Row[V, Node]], table: Table) -> None:
        super().__init__(rows)
        self._table = table

    def __repr__(self) -> str:
        return f"<irlive rows of {self._table.title}>"

    def __str__(self) -> str:
        return self._table.text()

    def _repr_html_(self) -> str:
        return _html([self._table])


class Liveness(Generic[V, Node]):
    """The liveness of one procedure, as `analyze` and `solve` return it. It prints as its table.

    A variable is live at a point if some path from there reads it before writing it. The methods
    take a position, which counts statements from 0, and raise IndexError if there is no such one.
    In a graph with names, they take and give a node's name instead, and raise KeyError.
    """

    if not TYPE_CHECKING:  # this lets `Liveness[str]` leave out the type of the nodes
        __class_getitem__ = classmethod(GenericAlias)

    def __init__(
        self,
        analysis: Analysis | GraphAnalysis,
        nodes: Nodes[Node],
        name: Callable[[int], V],
        number: Callable[[V], int],
    ) -> None:
        self._analysis = analysis
        self._sets = analysis.sets
        self._nodes = nodes
        self._name = name
        self._number = number

    def __repr__(self) -> str:
        if isinstance(self._analysis, GraphAnalysis):
            return f"<irlive.Liveness of {count_of(len(self), self._analysis.noun)}>"
        name = quote(self._analysis.procedure.name)
        return f"<irlive.Liveness of {name}, {count_of(len(self), 'position')}>"

    def __str__(self) -> str:
        """Return the whole table, as the command writes it to a file."""
        if isinstance(self._analysis, GraphAnalysis):
            return table_of(self._analysis).text()
        unit, procedure, rules, _ = self._analysis
        return table_text(unit, rules, [procedure.name])

    def _repr_html_(self) -> str:
        return _html([table_of(self._analysis)])

    def __len__(self) -> int:
        """Return the number of positions, which counts the exit."""
        return len(self._sets)

    def __iter__(self) -> Iterator[Row[V, Node]]:
        """Go through the rows in order. This is much quicker than asking for each position."""
        return self._rows(in_and_out(self._sets, lambda: SortedNames(self._name, frozenset)))

    def succ(self, pos: Node) -> frozenset[Node]:
        """Return the positions that may run right after this one."""
        return frozenset(self._nodes.at(self._sets.blocks.succ(self._nodes.position(pos))))

    def pred(self, pos: Node) -> frozenset[Node]:
        """Return the positions that may run right before this one."""
        return frozenset(self._nodes.at(self._sets.blocks.pred(self._nodes.position(pos))))

    def defs(self, pos: Node) -> frozenset[V]:
        """Return the variables that the statement at this position writes."""
        return self._named(self._sets.def_use.defs_at(self._nodes.position(pos)))

    def uses(self, pos: Node) -> frozenset[V]:
        """Return the variables that the statement at this position reads."""
        return self._named(self._sets.def_use.uses_at(self._nodes.position(pos)))

    def live_in(self, pos: Node) -> frozenset[V]:
        """Return the variables that are live just before the statement at this position."""
        return self._named(self._sets.live_in(self._nodes.position(pos)))

    def live_out(self, pos: Node) -> frozenset[V]:
        """Return the variables that are live just after the statement at this position."""
        return self._named(self._sets.live_out(self._nodes.position(pos)))

    def line(self, pos: Node) -> int | None:
        """Return the statement's line in its file, or None after `solve`."""
        if isinstance(self._analysis, GraphAnalysis):
            return None
        return self._analysis.line(self._nodes.position(pos))

    def text(self, pos: Node) -> str | None:
        """Return the statement's text, or None if `solve` was given none."""
        if isinstance(self._analysis, GraphAnalysis) and not self._analysis.texts:
            return None
        return self._analysis.text(self._nodes.position(pos))

    @overload
    def blocks(self: "Liveness[V, int]") -> list[BasicBlock[V, range]]: ...  # type: ignore[overload-overlap]
    @overload
    def blocks(self) -> list[BasicBlock[V, tuple[Node, ...]]]: ...
    def blocks(self) -> list[BasicBlock[V, Any]]:
        """Return the basic blocks, in the order of their positions. The first is the entry."""
        sets, graph, nodes = self._sets, self._sets.blocks.graph, self._nodes
        spans = map(sets.blocks.positions, range(len(graph)))
        return [
            BasicBlock(
                block,
                tuple(nodes.at(span)) if nodes.are_named else span,
                frozenset(graph.succ[block]),
                frozenset(graph.pred[block]),
                self._named(sets.block_in(block)),
                self._named(sets.block_out(block)),
            )
            for block, span in enumerate(spans)
        ]

    def ranges(self) -> list[LiveRange[V]]:
        """Return the live range of every variable."""
        found = self._analysis.ranges()
        ranges = []
        for variable, points in found.bounds.items():
            segments = tuple(zip(points[0::2], points[1::2], strict=True))
            ranges.append(
                LiveRange(self._name(variable), segments, variable in found.crossing_calls)
            )
        return ranges

    def interference(self) -> Interference[V]:
        """Return the interference graph."""
        graph = self._analysis.interference()
        names = {node: self._name(node) for node in graph.nodes}
        edges = tuple((names[one], names[other]) for one, other in graph.edges())
        moves = tuple((names[dest], names[source]) for dest, source in graph.moves)
        return Interference(tuple(names.values()), edges, moves)

    def why(self, pos: Node, var: V) -> Explanation[Node]:
        """Explain why `var` is in `live_in(pos)`, or why it is not."""
        nodes = self._nodes
        live, path, writes = explain(self._sets, [nodes.position(pos)], self._number(var))
        return Explanation(live, tuple(nodes.at(path)), tuple(nodes.at(writes)))

    def rounds(self, order: str = "backward") -> list[RoundRows[V, Node]]:
        """Solve the equations as by hand, and return the rows as each round leaves them.

        The last round changes nothing. Raises IRError for a graph that is too large to show so.

        Args:
            order: A "backward" round goes from the last position to the first, and computes out
                and then in. A "forward" round does the opposite of both.
        """
        require_one_of(ORDERS, "order", order)
        if (size := len(self) - 1) > (most := limits.ROUNDS_STATEMENTS):
            raise IRError(f"there are {size:,} statements, and rounds shows at most {most:,}")
        rounds = list(textbook_rounds(self._sets, order))
        tables = table_of(self._analysis).of_rounds(rounds)
        return list(map(RoundRows, map(self._rows_of_round, rounds), tables))

    def _rows_of_round(self, sets: Round) -> Iterator[Row[V, Node]]:
        return self._rows(zip(map(self._named, sets.ins), map(self._named, sets.outs), strict=True))

    def _rows(self, live: Iterable[tuple[frozenset[V], frozenset[V]]]) -> Iterator[Row[V, Node]]:
        sets, nodes = self._sets, self._nodes
        for pos, (live_in, live_out) in enumerate(live):
            succ = frozenset(nodes.at(sets.blocks.succ(pos)))
            defs, uses = map(self._named, sets.def_use.at(pos))
            yield Row(nodes.names[pos], succ, defs, uses, live_in, live_out)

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
            positions = Nodes(range(len(analysis.sets)))
            self._solved[name] = Liveness(analysis, positions, unit.spell, self._number)
        return self._solved[name]

    def _number(self, var: str) -> int:
        return read_variable(str(var), self._unit.is_kanga)

    def __contains__(self, name: object) -> bool:
        return name in self._unit.procedures

    def __iter__(self) -> Iterator[str]:
        return iter(self._unit.procedures)

    def __len__(self) -> int:
        return len(self._unit.procedures)

    def __repr__(self) -> str:
        names = shorten(listed(list(self)))
        return f"<irlive liveness of {count_of(len(self), 'procedure')}: {names}>"

    def __str__(self) -> str:
        """Return the table of every procedure, as the command writes it to a file."""
        return table_text(self._unit, self._rules)

    def _repr_html_(self) -> str:
        tables = (table_of(live._analysis) for live in self.values())
        return _html(tables, len(self))


def analyze(program: Program, rules: str = "sound") -> Mapping[str, Liveness[str]]:
    """Return each procedure's liveness by its name. Each is solved when it is first looked up.

    Variables are strings, spelt as in the IR, such as "TEMP 5" or "t0".

    Args:
        rules: Under "sound", HSTORE reads its address temp. Under "literal" it defines that temp,
            as some specifications say, which is unsafe for an allocator.
    """
    require_one_of(RULES, "rules", rules)
    return _SolvedOnDemand(unit_of(program), rules)


def _html(tables: Iterable[Table], procedures: int = 1) -> str:
    from irlive.table.formats.notebook import tables_html  # a script starts sooner without it

    return tables_html(tables, procedures)
