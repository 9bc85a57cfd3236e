"""What `Liveness.rounds` returns."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from irlive.api.nodes import Node
from irlive.api.records import Row
from irlive.api.showing import ShownAsTables, Tables
from irlive.liveness.rounds import History, Round
from irlive.table.listings import Table

V = TypeVar("V", bound=Hashable)


class RoundRows(ShownAsTables, Sequence[Row[V, Node]]):
    """The rows of the table as one round leaves them. It prints as `table --rounds` shows it."""

    def __init__(
        self,
        history: History,
        number: int,
        rows_of: Callable[[Round], Iterable[Row[V, Node]]],
        final_table: Callable[[], Table],
    ) -> None:
        self._history, self._number = history, number
        self._rows_of, self._final_table = rows_of, final_table

    @cached_property
    def _rows(self) -> list[Row[V, Node]]:
        return list(self._rows_of(self._history.after(self._number)))

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Row[V, Node]]:
        return iter(self._rows)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, list | RoundRows) and self._rows == list(other)

    def __repr__(self) -> str:
        return f"<irlive rows of {self._table().title}>"

    def __str__(self) -> str:
        return self._table().text()

    _repr_pretty_ = ShownAsTables._repr_pretty_

    def _table(self) -> Table:
        return self._final_table().of_round(self._history, self._number)

    def _tables(self) -> Tables:
        return Tables([self._table()])

    def _row_count(self) -> int:
        return self._table().size


class Rounds(ShownAsTables, list[RoundRows[V, Node]]):
    """Every round in turn."""

    def __str__(self) -> str:
        return "\n\n".join(map(str, self))

    def _tables(self) -> Tables:
        return Tables((each._table() for each in self), len(self), "round")

    def _row_count(self) -> int:
        return sum(each._row_count() for each in self[:1]) * len(self)
