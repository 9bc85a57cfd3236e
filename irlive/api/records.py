"""The values that a Liveness gives, and the nodes that stand for its positions."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from operator import index
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from irlive.base.memo import Memo
from irlive.base.results import short_repr

if TYPE_CHECKING:  # Python itself has no default for a type variable before 3.13
    import typing_extensions

    Node = typing_extensions.TypeVar("Node", bound=Hashable, default=int)
else:
    Node = TypeVar("Node", bound=Hashable)

_ALONE = Memo[Any, frozenset[Any]](lambda pos: frozenset([pos]))

V = TypeVar("V", bound=Hashable)
Value = TypeVar("Value")
Positions = TypeVar("Positions", bound=Sequence[Hashable], covariant=True)


class Nodes(Generic[Node]):
    """The nodes in their order. Nodes that have no names are given as a range of positions."""

    def __init__(self, names: Sequence[Node]) -> None:
        self.names = names
        self.are_named = not isinstance(names, range)
        self._positions = {name: pos for pos, name in enumerate(names)} if self.are_named else {}

    def find(self, node: Any) -> int | None:
        """Return a node's position, or None if it is no node."""
        if self.are_named:
            return self._positions.get(node)
        try:
            return self.position(node)
        except (TypeError, IndexError):
            return None

    def position(self, node: Any) -> int:
        """Return a node's position. Raises KeyError or IndexError, as a dict or a list would."""
        if self.are_named:
            return self._positions[node]
        pos = index(node)  # it may be one of NumPy's integers
        if not 0 <= pos < len(self.names):
            raise IndexError(f"position {pos} is not in range({len(self.names)})")
        return pos

    def at(self, positions: Iterable[int]) -> Iterable[Node]:
        return map(self.names.__getitem__, positions)

    def each_alone(self, start: int, stop: int) -> list[frozenset[Node]]:
        """Return a set of one node for each of some positions. Positions share theirs."""
        names = self.names[start:stop]
        return list(
            map(frozenset, zip(names)) if self.are_named else map(_ALONE.__getitem__, names)
        )


class OnDemand(Generic[Value]):
    """A costly field of a dataclass. It may be given a function, which makes it when it is read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, record: object, owner: type) -> Value:
        if record is None:
            raise AttributeError(self._name)  # so the field has no default
        if callable(vars(record)[self._name]):
            vars(record)[self._name] = vars(record)[self._name]()
        value: Value = vars(record)[self._name]
        return value

    def __set__(self, record: object, value: Value | Callable[[], Value]) -> None:
        vars(record)[self._name] = value


def _all_made(record: Any) -> dict[str, object]:
    """Serve as `__getstate__`, so that a pickle has values, and not the means to make them."""
    return {field.name: getattr(record, field.name) for field in fields(record)}


@dataclass(frozen=True, init=False)
class Row(Generic[V, Node]):
    """One row of the liveness table.

    Attributes:
        pos: The statement's position, counted from 0.
        succ: The positions that may run next.
        defs, uses: The variables that the statement writes, and those that it reads.
        live_in, live_out: The variables that are live just before it, and just after it.
    """

    pos: Node
    succ: frozenset[Node]
    defs: frozenset[V]
    uses: frozenset[V]
    live_in: frozenset[V]
    live_out: frozenset[V]

    __repr__ = short_repr

    def __init__(
        self,
        pos: Node,
        succ: frozenset[Node],
        defs: frozenset[V],
        uses: frozenset[V],
        live_in: frozenset[V],
        live_out: frozenset[V],
    ) -> None:
        """A frozen dataclass's own way to set its fields would take most of a row's time."""
        own = self.__dict__
        own["pos"], own["succ"], own["defs"], own["uses"] = pos, succ, defs, uses
        own["live_in"], own["live_out"] = live_in, live_out


@dataclass(frozen=True)
class BasicBlock(Generic[V, Positions]):
    """A run of statements that is entered only at its first, and left only at its last.

    Attributes:
        index: Its place in the list that `blocks()` returns.
        positions: The positions of its statements as a range, or their names as a tuple.
        succ, pred: The indexes of the blocks that may run right after it, and right before it.
        loop_depth: How many loops it lies in.
        defs, uses: All that it writes, and what it reads before writing.
        live_in, live_out: The variables that are live at its start, and at its end.
    """

    index: int
    positions: Positions
    succ: frozenset[int]
    pred: frozenset[int]
    loop_depth: int
    defs: OnDemand[frozenset[V]] = OnDemand()
    uses: OnDemand[frozenset[V]] = OnDemand()
    live_in: OnDemand[frozenset[V]] = OnDemand()
    live_out: OnDemand[frozenset[V]] = OnDemand()

    __repr__ = short_repr
    __getstate__ = _all_made


@dataclass(frozen=True)
class LiveRange(Generic[V]):
    """The points at which one variable needs a place.

    Point 2*pos is just before a statement, and point 2*pos + 1 is just after it. Nodes with
    names are numbered in the order of their mapping.

    Attributes:
        var: The variable.
        interval: The first and the last position that any segment touches.
        segments: The (start, end) pairs of points, in order. A segment excludes its end.
        crosses_call: Whether the variable is live across some call.
        defs, uses: The ascending positions that write it, and those that read it.
        weight: An estimate of what spilling it would cost. Each def and each use adds 8 to the
            power of its loop depth, which counts up to 10.
    """

    var: V
    interval: tuple[int, int]
    segments: tuple[tuple[int, int], ...]
    crosses_call: bool
    defs: tuple[int, ...]
    uses: tuple[int, ...]
    weight: int

    __repr__ = short_repr


@dataclass(frozen=True)
class Web(Generic[V]):
    """One value of a variable: the writes and the reads that must agree on a register.

    Attributes:
        var: The variable.
        defs, uses: The ascending positions of those writes, and of those reads.
        from_entry: Whether the entry is one of the writes, as it is for a parameter.
    """

    var: V
    defs: tuple[int, ...]
    uses: tuple[int, ...]
    from_entry: bool

    __repr__ = short_repr


@dataclass(frozen=True)
class Interference(Generic[V]):
    """An interference graph. Two variables interfere if they cannot share a register.

    Attributes:
        nodes: Every variable.
        edges: Each pair that interferes, listed once.
        moves: The (destination, source) pair of each copy between two variables.
    """

    nodes: tuple[V, ...]
    edges: OnDemand[tuple[tuple[V, V], ...]] = OnDemand()
    moves: OnDemand[tuple[tuple[V, V], ...]] = OnDemand()

    __repr__ = short_repr
    __getstate__ = _all_made

    def neighbours(self, var: V) -> frozenset[V]:
        """Return the variables that `var` interferes with. Raises KeyError if it is no node."""
        return self._neighbours[var]

    @cached_property
    def _neighbours(self) -> Mapping[V, frozenset[V]]:
        """A Liveness gives its graph a quicker mapping, so only a copy goes by the edges."""
        adjacent: dict[V, list[V]] = {node: [] for node in self.nodes}
        for one, other in self.edges:
            adjacent[one].append(other)
            adjacent[other].append(one)
        return {node: frozenset(others) for node, others in adjacent.items()}
