"""Relates the nodes of a flow graph, as a caller knows them, to their positions."""

from collections.abc import Hashable, Iterable, Sequence
from operator import index
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from irlive.base.memo import Memo

if TYPE_CHECKING:  # Python itself has no default for a type variable before 3.13
    import typing_extensions

    Node = typing_extensions.TypeVar("Node", bound=Hashable, default=int)
else:
    Node = TypeVar("Node", bound=Hashable)

_ALONE = Memo[Any, frozenset[Any]](lambda pos: frozenset([pos]))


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
