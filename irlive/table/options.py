"""Says what to show of a file. Every format follows this one value."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from irlive.base.errors import IRError
from irlive.base.wording import quote

# The views.
TABLE: Final = "table"
ROUNDS: Final = "rounds"
FLOW_GRAPH: Final = "flow graph"
SUMMARY: Final = "summary"
RANGES: Final = "ranges"
INTERFERENCE: Final = "interference"

COLUMNS: Final = ("pos", "line", "label", "statement", "succ", "def", "use", "in", "out")
BLOCK_COLUMNS: Final = ("block", "pos", "line", "label", "loop_depth", *COLUMNS[4:])
NUMBER_COLUMNS: Final = ("block", "pos", "line", "column", "loop_depth")
SET_COLUMNS: Final = ("def", "use", "in", "out")
DATA_NAMES: Final = {"label": "labels", "statement": "text"}  # in CSV and JSON
_FURTHER_COLUMNS = ("column", "procedure", "file")


class TableOptions(NamedTuple):
    """An empty field means all. A row must match `lines`, `positions` and `variables` at once."""

    view: str = TABLE
    rules: str = "sound"
    procedures: Sequence[str] = ()
    order: str = "backward"  # of the rounds
    lines: Sequence[range] = ()
    positions: Sequence[range] = ()
    variables: Sequence[str] = ()  # as they were typed, since each file has its own dialect
    columns: Sequence[str] = ()
    blocks: bool = False  # a row is a basic block, and not a statement

    def usual_columns(self) -> tuple[str, ...]:
        return BLOCK_COLUMNS if self.blocks else COLUMNS

    def with_columns(self, typed: Sequence[str]) -> "TableOptions":
        """Choose columns by the names that any format gives them. Raises IRError."""
        own_names = {other: name for name, other in DATA_NAMES.items()}
        names = [own_names.get(name, name) for name in typed]
        known = (*self.usual_columns(), *_FURTHER_COLUMNS)
        for index, name in enumerate(names):
            if name not in known:
                table = "a table of blocks" if self.blocks else "a table of statements"
                message = f"{table} has no column {quote(typed[index])}"
                raise IRError(message, hint=f"it has {', '.join(known)}")
            if name in names[:index]:
                raise IRError(f"the column {quote(name)} is named twice")
        return self._replace(columns=names)
