"""The values that a Liveness gives. In a graph with names, a name stands for each position."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import InitVar, dataclass, field, fields
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from irlive.api.nodes import Node
from irlive.base.short_repr import short_repr
from irlive.liveness.ranges import interval_of

V = TypeVar("V", bound=Hashable)
Positions = TypeVar("Positions", bound=Sequence[Hashable], covariant=True)
Record = TypeVar("Record", bound="LazyRecord")
Maker = Callable[[str], Any]  # gives the value of an attribute by its name


@dataclass(frozen=True)
class LazyRecord:
    """A dataclass that makes each attribute when it is first read.

    The attributes in `_ADDED` came after its first release. They are no fields, so that the record
    compares, prints and unpacks as it always did.
    """

    _ADDED: ClassVar[tuple[str, ...]] = ()
    _make: InitVar[Maker | None] = field(default=None, kw_only=True, repr=False)

    def __post_init__(self, _make: Maker | None) -> None:
        object.__setattr__(self, "_make", _make)

    @classmethod
    def lazy(cls: type[Record], make: Maker, **known: object) -> Record:
        record = object.__new__(cls)
        record.__setstate__(known | {"_make": make})
        return record

    def __getstate__(self) -> dict[str, object]:
        added = {name: getattr(self, name) for name in self._ADDED}
        return vars(self) | {"_make": added.__getitem__}

    def __setstate__(self, state: dict[str, object]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)

    if not TYPE_CHECKING:  # a type checker would take these to mean that every name exists

        @property
        def __dict__(self) -> dict[str, object]:
            return {each.name: getattr(self, each.name) for each in fields(self)}

        def __getattr__(self, name: str) -> object:
            if not (self._make and (name in self.__dataclass_fields__ or name in self._ADDED)):
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            object.__setattr__(self, name, value := self._make(name))
            return value


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class BasicBlock(LazyRecord, Generic[V, Positions]):
    """A run of statements that is entered only at its first, and left only at its last.

    Attributes:
        index: Its place in the list that `blocks()` returns.
        positions: The positions of its statements as a range, or their names as a tuple.
        succ, pred: The indexes of the blocks that may run right after it, and right before it.
        live_in, live_out: The variables that are live at its start, and at its end.
        loop_depth: How many loops it lies in.
    """

    index: int
    positions: Positions
    succ: frozenset[int]
    pred: frozenset[int]
    live_in: frozenset[V]
    live_out: frozenset[V]
    if TYPE_CHECKING:
        loop_depth: int

    _ADDED = ("loop_depth",)
    __repr__ = short_repr


@dataclass(frozen=True)
class LiveRange(LazyRecord, Generic[V]):
    """The points at which one variable needs a place.

    Point 2*pos is just before a statement, and point 2*pos + 1 is just after it. Nodes with
    names are numbered in the order of their mapping.

    Attributes:
        var: The variable.
        segments: The (start, end) pairs of points, in order. A segment excludes its end.
        crosses_call: Whether the variable is live across some call.
        defs, uses: The ascending positions that write it, and those that read it.
        weight: An estimate of what spilling it would cost. Each def and each use adds 8 to the
            power of its loop depth, which counts up to 10.
    """

    var: V
    segments: tuple[tuple[int, int], ...]
    crosses_call: bool
    if TYPE_CHECKING:
        defs: tuple[int, ...]
        uses: tuple[int, ...]
        weight: int

    _ADDED = ("defs", "uses", "weight")
    __repr__ = short_repr

    @property
    def interval(self) -> tuple[int, int]:
        """The first and the last position that any segment touches, as linear scan wants them."""
        return interval_of((self.segments[0][0], self.segments[-1][1]))


@dataclass(frozen=True)
class Interference(LazyRecord, Generic[V]):
    """An interference graph. Two variables interfere if they cannot share a register.

    Attributes:
        nodes: Every variable.
        edges: Each pair that interferes, listed once.
        moves: The (destination, source) pair of each copy between two variables.
    """

    nodes: tuple[V, ...]
    edges: tuple[tuple[V, V], ...]
    moves: tuple[tuple[V, V], ...]
    if TYPE_CHECKING:
        _neighbours: Callable[[V], frozenset[V]]

    __repr__ = short_repr

    def neighbours(self, var: V) -> frozenset[V]:
        """Return the variables that `var` interferes with. Raises KeyError if it is no node."""
        if not hasattr(self, "_neighbours"):  # only a copy of a graph has to go by its edges
            self.__setstate__({"_neighbours": self._neighbours_by_edges().__getitem__})
        return self._neighbours(var)

    def _neighbours_by_edges(self) -> dict[V, frozenset[V]]:
        adjacent: dict[V, list[V]] = {node: [] for node in self.nodes}
        for one, other in self.edges:
            adjacent[one].append(other)
            adjacent[other].append(one)
        return {node: frozenset(others) for node, others in adjacent.items()}
