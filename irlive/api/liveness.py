"""The public Liveness, and `analyze`, which gives one for each procedure of a program."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from types import GenericAlias
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from irlive.api import require_a_list, require_one_of
from irlive.api.packing import LoneProcedure
from irlive.api.program import Program, unit_of
from irlive.api.records import BasicBlock, Interference, LiveRange, Node, Nodes, Row, Web
from irlive.api.results import Results
from irlive.api.showing import RoundRows, Rounds, ShownAsTables
from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.wording import count_of, listed, shorten
from irlive.ir.packed import Unit
from irlive.ir.statements import Procedure
from irlive.liveness.analysis import analyze_procedure
from irlive.liveness.def_use import RULES
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.paths import Explanation, explain
from irlive.liveness.pressure import pressures
from irlive.liveness.rounds import ORDERS, History, Round, textbook_rounds
from irlive.liveness.values import Values
from irlive.table.listings import Listing, ProcedureListing, Table, table_text

V = TypeVar("V", bound=Hashable)

# Rows are made many at a time, but fewer where their sets are large.
_VARIABLES_AT_ONCE, _LEAST_CROWDING = 100_000, 100
# A question about one position makes the sets of a window around it, unless those are crowded.
_WINDOW, _MOST_WINDOWS, _CROWDED = 64, 64, 300


class Liveness(ShownAsTables, Generic[V, Node]):
    """The liveness of one procedure, as `analyze` and `solve` return it. It prints as its table.

    A variable is live at a point if some path from there reads it before writing it. The methods
    take a position, which counts statements from 0, and raise IndexError if there is no such one.
    In a graph with names, they take and give a node's name instead, and raise KeyError.
    """

    if not TYPE_CHECKING:  # this lets `Liveness[str]` leave out the type of the nodes
        __class_getitem__ = classmethod(GenericAlias)

    def __init__(self, sets: LiveSets, nodes: Nodes[Node], listing: Listing) -> None:
        self._sets, self._nodes, self._listing = sets, nodes, listing
        self._name = listing.name
        self._results = Results[V](sets, nodes, listing)
        self._named = self._results.named
        self._windows: dict[int, list[frozenset[V]]] = {}  # the sets at each point, by window

    def __repr__(self) -> str:
        return f"<irlive.Liveness of {self._listing.description()}>"

    def __str__(self) -> str:
        """Return the whole table, as the command writes it to a file."""
        return str(self._listing)

    _repr_pretty_ = ShownAsTables._repr_pretty_

    def _tables(self) -> tuple[Iterable[Table], int]:
        return [self._listing.table()], 1

    def __contains__(self, item: object) -> bool:
        """Tell whether something is a position or a node."""
        return isinstance(item, Hashable) and self._nodes.find(item) is not None

    def __len__(self) -> int:
        """Return the number of positions, which counts the exit."""
        return len(self._sets)

    def __iter__(self) -> Iterator[Row[V, Node]]:
        """Go through the rows in order. This is quicker than asking for each position."""
        start = 0
        while start < len(self):
            size = 1 + _VARIABLES_AT_ONCE // (_LEAST_CROWDING + self._sets.crowding(start))
            positions = range(len(self))[start : start + size]
            with gc_paused():
                sets = self._sets.named(positions, self._name)
                rows = self._rows(positions, sets[0::2], sets[1::2])
            yield from rows
            start += size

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
        return self._at_point(2 * self._nodes.position(pos))

    def live_out(self, pos: Node) -> frozenset[V]:
        """Return the variables that are live just after the statement at this position."""
        return self._at_point(2 * self._nodes.position(pos) + 1)

    def _at_point(self, point: int) -> frozenset[V]:
        """The sets of nearby points come from one walk, and are kept unless they are large."""
        window, index = divmod(point, 2 * _WINDOW)
        if (sets := self._windows.get(window)) is None:
            pos, side = divmod(point, 2)
            if self._sets.crowding(pos) > _CROWDED:
                return self._named((self._sets.live_out if side else self._sets.live_in)(pos))
            if len(self._windows) >= _MOST_WINDOWS:
                self._windows.clear()
            positions = range(len(self))[window * _WINDOW : (window + 1) * _WINDOW]
            self._windows[window] = sets = self._sets.named(positions, self._name)
        return sets[index]

    def is_live_in(self, pos: Node, var: V) -> bool:
        """Tell whether `var` is in `live_in(pos)`, in a time that does not grow with that set."""
        return self._results.mentions.is_live_in(
            self._nodes.position(pos), self._listing.number(var)
        )

    def is_live_out(self, pos: Node, var: V) -> bool:
        """Tell whether `var` is in `live_out(pos)`, in a time that does not grow with that set."""
        return self._results.mentions.is_live_out(
            self._nodes.position(pos), self._listing.number(var)
        )

    def pressure(self, pos: Node) -> int:
        """Return how many registers hold a value at this position."""
        return self._pressures[self._nodes.position(pos)]

    @cached_property
    def _pressures(self) -> list[int]:
        return pressures(self._sets)

    def loop_depth(self, pos: Node) -> int:
        """Return how many loops the position lies in."""
        block = self._sets.blocks.block_of(self._nodes.position(pos))
        return self._sets.blocks.loop_depths[block]

    def line(self, pos: Node) -> int | None:
        """Return the statement's line in its file, or None if it is in no file."""
        return self._listing.line(self._nodes.position(pos))

    def text(self, pos: Node) -> str | None:
        """Return the statement's text, or None if `solve` was given none."""
        return self._listing.text(self._nodes.position(pos))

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
        return self._results.interference()

    def webs(self) -> list[Web[V]]:
        """Return the webs, ordered by variable and then by their first position.

        A variable that is used again for something else has several, which may have different
        registers.
        """
        with gc_paused():
            return [
                Web(self._name(variable), tuple(defs), tuple(uses), from_entry)
                for variable, defs, uses, from_entry in self._values.webs()
            ]

    def dead_stores(self, positions: Iterable[Node]) -> list[Node]:
        """Return those of some positions whose value is never needed, in ascending order.

        Give the positions whose only effect is their write. Such a statement's operands count as
        read only if its own result is needed, so whole chains and loops of them are found at once.
        """
        require_a_list("positions", positions)
        removable = sorted(set(map(self._nodes.position, positions)))
        is_unneeded = self._values.unneeded_writes(removable)
        return list(self._nodes.at(filter(is_unneeded.__getitem__, removable)))

    @cached_property
    def _values(self) -> Values:
        return Values(self._sets)

    def why(self, pos: Node, var: V) -> Explanation[Node]:
        """Explain why `var` is in `live_in(pos)`, or why it is not."""
        nodes = self._nodes
        found = explain(self._sets, [nodes.position(pos)], self._listing.number(var))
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
        return Rounds(
            RoundRows(history, number, self._rows_of_round, self._listing.table)
            for number in history.numbers()
        )

    def _rows_of_round(self, sets: Round) -> Iterator[Row[V, Node]]:
        ins, outs = (map(self._named, side) for side in sets)
        return self._rows(range(len(self)), ins, outs)

    def _rows(
        self, positions: range, ins: Iterable[frozenset[V]], outs: Iterable[frozenset[V]]
    ) -> Iterator[Row[V, Node]]:
        if not positions:
            return iter(())
        blocks, nodes = self._sets.blocks, self._nodes
        succ = nodes.each_alone(positions.start + 1, positions.stop + 1)
        succ.append(frozenset())
        for block in range(blocks.block_of(positions[0]), blocks.block_of(positions[-1]) + 1):
            if (last := blocks.starts[block + 1] - 1) in positions:
                targets = map(blocks.starts.__getitem__, blocks.graph.succ[block])
                succ[last - positions.start] = frozenset(nodes.at(targets))
        defs, uses = self._sets.def_use.named(positions, self._listing.alone)
        return map(Row, nodes.at(positions), succ, defs, uses, ins, outs)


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

    def _tables(self) -> tuple[Iterable[Table], int]:
        return (live._listing.table() for live in self.values()), len(self)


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
    return Liveness(analysis.sets, Nodes(range(len(analysis.sets))), ProcedureListing(analysis))
