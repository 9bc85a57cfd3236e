"""The public Liveness, and `analyze`, which gives one for each procedure of a program."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from types import GenericAlias
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from irlive.api import require_one_of
from irlive.api.lone_procedure import LoneProcedure
from irlive.api.nodes import Node, Nodes
from irlive.api.program import Program, unit_of
from irlive.api.records import BasicBlock, Interference, LiveRange, Row
from irlive.api.results import Results
from irlive.api.rounds import RoundRows, Rounds
from irlive.api.showing import ShownAsTables, Tables
from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.wording import count_of, listed, quote, shorten
from irlive.ir.packed import Unit
from irlive.ir.statements import Procedure
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.cell_sets import SortedNames
from irlive.liveness.def_use import RULES
from irlive.liveness.graph_analysis import GraphAnalysis
from irlive.liveness.live_cells import in_and_out
from irlive.liveness.paths import Explanation, explain
from irlive.liveness.rounds import ORDERS, History, Round, textbook_rounds
from irlive.liveness.summary import pressures
from irlive.table.python_tables import table_of, table_text

V = TypeVar("V", bound=Hashable)


class Liveness(ShownAsTables, Generic[V, Node]):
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
        self._results = Results(analysis, nodes, name)
        self._named = self._results.named

    def __repr__(self) -> str:
        if isinstance(self._analysis, GraphAnalysis):
            return f"<irlive.Liveness of {count_of(len(self), self._analysis.noun)}>"
        name = quote(self._analysis.procedure.name)
        return f"<irlive.Liveness of {name}, {count_of(len(self), 'position')}>"

    def __str__(self) -> str:
        """Return the whole table, as the command writes it to a file."""
        analysis = self._analysis
        if isinstance(analysis, GraphAnalysis) or isinstance(analysis.unit, LoneProcedure):
            return table_of(analysis).text()  # it belongs to no file
        return table_text(analysis.unit, analysis.rules, [analysis.procedure.name])

    _repr_pretty_ = ShownAsTables._repr_pretty_

    def _tables(self) -> Tables:
        return Tables([table_of(self._analysis)])

    def _row_count(self) -> int:
        return len(self)

    def __contains__(self, item: object) -> bool:
        """Tell whether something is a position or a node."""
        return isinstance(item, Hashable) and self._nodes.find(item) is not None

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

    def is_live_in(self, pos: Node, var: V) -> bool:
        """Tell whether `var` is in `live_in(pos)`, in a time that does not grow with that set."""
        return self._results.mentions.is_live_in(self._nodes.position(pos), self._number(var))

    def is_live_out(self, pos: Node, var: V) -> bool:
        """Tell whether `var` is in `live_out(pos)`, in a time that does not grow with that set."""
        return self._results.mentions.is_live_out(self._nodes.position(pos), self._number(var))

    def pressure(self, pos: Node) -> int:
        """Return the size of the larger of the position's in and out sets."""
        return self._pressures[self._nodes.position(pos)]

    @cached_property
    def _pressures(self) -> list[int]:
        return pressures(self._sets)

    def loop_depth(self, pos: Node) -> int:
        """Return how many loops the position lies in."""
        block = self._sets.blocks.block_of(self._nodes.position(pos))
        return self._results.mentions.loop_depths[block]

    def line(self, pos: Node) -> int | None:
        """Return the statement's line in its file, or None if it is in no file."""
        if isinstance(self._analysis, GraphAnalysis):
            return None
        if isinstance(self._analysis.unit, LoneProcedure):
            return self._analysis.unit.statements[self._nodes.position(pos)].line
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
        return self._results.blocks()

    def ranges(self) -> list[LiveRange[V]]:
        """Return the live range of every variable."""
        return self._results.ranges()

    def interference(self) -> Interference[V]:
        """Return the interference graph."""
        return self._results.interference(self._number)

    def why(self, pos: Node, var: V) -> Explanation[Node]:
        """Explain why `var` is in `live_in(pos)`, or why it is not."""
        nodes = self._nodes
        found = explain(self._sets, [nodes.position(pos)], self._number(var))
        return Explanation(found.live, tuple(nodes.at(found.path)), tuple(nodes.at(found.writes)))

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
        history = History(textbook_rounds(self._sets, order), len(self))
        final_table = partial(table_of, self._analysis)
        return Rounds(
            RoundRows(history, number, self._rows_of_round, final_table)
            for number in history.numbers()
        )

    def _rows_of_round(self, sets: Round) -> Iterator[Row[V, Node]]:
        return self._rows(zip(map(self._named, sets.ins), map(self._named, sets.outs), strict=True))

    def _rows(self, live: Iterable[tuple[frozenset[V], frozenset[V]]]) -> Iterator[Row[V, Node]]:
        sets, nodes = self._sets, self._nodes
        for pos, (live_in, live_out) in enumerate(live):
            succ = frozenset(nodes.at(sets.blocks.succ(pos)))
            defs, uses = map(self._named, sets.def_use.at(pos))
            yield Row(nodes.names[pos], succ, defs, uses, live_in, live_out)


class _SolvedOnDemand(ShownAsTables, Mapping[str, Liveness[str]]):
    def __init__(self, unit: Unit, rules: str) -> None:
        self._unit = unit
        self._rules = rules
        self._solved: dict[str, Liveness[str]] = {}

    def __getitem__(self, name: str) -> Liveness[str]:
        if name not in self._solved:
            self._solved[name] = _liveness(self._unit, name, self._rules)
        return self._solved[name]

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

    _repr_pretty_ = ShownAsTables._repr_pretty_

    def _tables(self) -> Tables:
        return Tables((table_of(live._analysis) for live in self.values()), len(self))

    def _row_count(self) -> int:
        return sum(map(len, self._unit.procedures.values()))


@overload
def analyze(program: Program, rules: str = "sound") -> Mapping[str, Liveness[str]]: ...
@overload
def analyze(program: Procedure, rules: str = "sound") -> Liveness[str]: ...
def analyze(
    program: Program | Procedure, rules: str = "sound"
) -> Mapping[str, Liveness[str]] | Liveness[str]:
    """Return the liveness of one procedure, or that of each procedure of a program by its name.

    Variables are strings, spelt as in the IR, such as "TEMP 5" or "t0". A program's procedures are
    solved when they are first looked up.

    A Procedure that has a frame is Kanga, and may still have temps. Its calls read every a register
    that may hold an argument. Raises IRError for a procedure that is malformed.

    Args:
        rules: Under "sound", HSTORE reads its address temp. Under "literal" it defines that temp,
            as some specifications say, which is unsafe for an allocator.
    """
    require_one_of(RULES, "rules", rules)
    if isinstance(program, Procedure):
        return _liveness(LoneProcedure(program), program.name, rules)
    return _SolvedOnDemand(unit_of(program), rules)


def _liveness(unit: Unit, name: str, rules: str) -> Liveness[str]:
    analysis = analyze_procedure(unit, unit.procedures[name], rules)
    return Liveness(analysis, Nodes(range(len(analysis.sets))), unit.spell, partial(_number, unit))


def _number(unit: Unit, var: str) -> int:
    return unit.read_variable(str(var))
