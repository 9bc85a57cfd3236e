"""Comparing another tool's table."""

import os
import re
from typing import IO

from irlive import limits
from irlive.api import require_one_of
from irlive.api.program import Program, unit_of
from irlive.comparison.compare import compare
from irlive.comparison.numbering import NUMBERINGS
from irlive.comparison.results import Comparison
from irlive.flow.defuse import RULES
from irlive.source import Source
from irlive.text.decoding import read_file, read_text


def diff(
    program: Program,
    table: str | bytes | os.PathLike[str] | IO[str] | IO[bytes],
    *,
    rules: str = "sound",
    max_size: int = limits.INPUT_MEGABYTES,
    numbering: str | None = None,
) -> Comparison:
    """Compare a table, in any form that a pass prints, with the truth. Raises IRError.

    `table` is a path or an open file; or the table itself, as text or bytes.
    """
    require_one_of(RULES, "rules", rules)
    if numbering is not None:
        require_one_of(NUMBERINGS, "numbering", numbering)
    return compare(unit_of(program), _source(table, max_size), rules, (), numbering)


def _source(table: object, max_size: int) -> Source:
    if hasattr(table, "read"):
        return read_text(table.read(), "<table>", max_size)
    if isinstance(table, str | bytes) and _is_text(os.fsdecode(table)):
        return read_text(table, "<table>", max_size)
    if isinstance(table, str | bytes | os.PathLike):
        return read_file(os.fsdecode(table), max_size)
    raise TypeError(f"table must be a path, an open file or text, not {type(table).__name__}")


def _is_text(table: str) -> bool:
    """One line is a path, unless no file has that name and it has a table's punctuation."""
    is_like_a_table = re.search(r"\n|[=:>] ?[\[{]|->|=[a-z]\d|^[\[{].*[\]}]$", table)
    return bool(is_like_a_table) and not os.path.exists(table[:5000])
