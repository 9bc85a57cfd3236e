"""Comparing another tool's table."""

import os

from irlive import limits
from irlive.api import require_one_of
from irlive.api.program import Program
from irlive.comparison.compare import compare
from irlive.comparison.numbering import NUMBERINGS
from irlive.comparison.results import Comparison
from irlive.flow.defuse import RULES
from irlive.text.decoding import read_file


def diff(
    program: Program,
    table: str | os.PathLike[str],
    *,
    rules: str = "sound",
    max_size: int = limits.INPUT_MEGABYTES,
    numbering: str | None = None,
) -> Comparison:
    """Compare the file `table`, in any form that a pass prints, with the truth. Raises IRError."""
    require_one_of(RULES, "rules", rules)
    if numbering is not None:
        require_one_of(NUMBERINGS, "numbering", numbering)
    return compare(program._unit, read_file(table, max_size), rules, (), numbering)
