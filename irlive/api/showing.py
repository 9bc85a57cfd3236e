"""How tables show in IPython and in a notebook, and the tables that `rounds` returns."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from irlive.api.records import Node, Row
from irlive.liveness.rounds import History, Round
from irlive.table.listings import Table

V = TypeVar("V", bound=Hashable)


class ShownAsTables:
    """IPython looks for `_repr_pretty_` beside `__repr__`, so each subclass names it again."""

    def _tables(self) -> tuple[Iterable[Table], int]:
        """Return the tables, each of which is made when it is reached, and their number."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        from irlive.table.formats.notebook import tables_html  # a script starts sooner without it

        return tables_html(*self._tables())

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """Show what `print` shows, or the start of it if it is long."""
        from irlive.table.formats.notebook import start_of_text

        printer.text(start_of_text(*self._tables()) or str(self))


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

    def _tables(self) -> tuple[Iterable[Table], int]:
        return [self._table()], 1


class Rounds(ShownAsTables, list[RoundRows[V, Node]]):
    """Every round in turn."""

    def __str__(self) -> str:
        return "\n\n".join(map(str, self))

    def _tables(self) -> tuple[Iterable[Table], int]:
        return (each._table() for each in self), len(self)
