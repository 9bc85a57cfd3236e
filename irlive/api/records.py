"""The values that a Liveness gives. In a graph with names, a name stands for each position."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from irlive.api.nodes import Node
from irlive.base.short_repr import short_repr
from irlive.liveness.ranges import interval_of

V = TypeVar("V", bound=Hashable)
Positions = TypeVar("Positions", bound=Sequence[Hashable], covariant=True)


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
class BasicBlock(Generic[V, Positions]):
    """A run of statements that is entered only at its first, and left only at its last.

    Attributes:
        index: Its place in the list that `blocks()` returns.
        positions: The positions of its statements as a range, or their names as a tuple.
        succ, pred: The indexes of the blocks that may run right after it, and right before it.
        live_in, live_out: The variables that are live at its start, and at its end.
    """

    index: int
    positions: Positions
    succ: frozenset[int]
    pred: frozenset[int]
    live_in: frozenset[V]
    live_out: frozenset[V]

    __repr__ = short_repr


@dataclass(frozen=True)
class LiveRange(Generic[V]):
    """The points at which one variable needs a place.

    Point 2*pos is just before a statement, and point 2*pos + 1 is just after it. Nodes with
    names are numbered in the order of their mapping.

    Attributes:
        var: The variable.
        segments: The (start, end) pairs of points, in order. A segment excludes its end.
        crosses_call: Whether the variable is live across some call.
    """

    var: V
    segments: tuple[tuple[int, int], ...]
    crosses_call: bool

    __repr__ = short_repr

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

    __repr__ = short_repr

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
