"""How tables show in IPython and in a notebook."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from irlive.table.listings import Table

_MOST_ROWS_AS_TEXT = 1000


class Tables(NamedTuple):
    tables: Iterable[Table]  # each is made when it is reached
    total: int = 1
    noun: str = "procedure"


class ShownAsTables:
    """IPython looks for `_repr_pretty_` beside `__repr__`, so each subclass names it again."""

    def _tables(self) -> Tables:
        raise NotImplementedError

    def _row_count(self) -> int:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        from irlive.table.formats.notebook import tables_html  # a script starts sooner without it

        return tables_html(*self._tables())

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """Show what `print` shows, or the start of it if it is long."""
        from irlive.table.formats.notebook import tables_text

        is_short = self._row_count() <= _MOST_ROWS_AS_TEXT
        printer.text(str(self) if is_short else tables_text(*self._tables()))
