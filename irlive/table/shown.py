"""Says what to show of a file."""

from collections.abc import Sequence
from typing import Final, NamedTuple

# The views.
TABLE: Final = "table"
ROUNDS: Final = "rounds"
FLOW_GRAPH: Final = "flow graph"
SUMMARY: Final = "summary"
RANGES: Final = "ranges"
INTERFERENCE: Final = "interference"


class Shown(NamedTuple):
    view: str = TABLE
    rules: str = "sound"
    procedures: Sequence[str] = ()  # none means all
    order: str = "backward"  # of the rounds
