"""Warnings, and comparing another tool's table."""

import os
from collections.abc import Collection

from irlive import limits
from irlive.analysis.checks import CODES, Finding, check_procedure
from irlive.analysis.procedure import analyze_procedure
from irlive.api import require_one_of
from irlive.api.program import Program
from irlive.comparison.compare import Comparison, compare
from irlive.comparison.saved import read_table
from irlive.flow.defuse import RULES
from irlive.text.decoding import read_file


def check(program: Program, *, rules: str = "sound", ignore: Collection[str] = ()) -> list[Finding]:
    """The warnings of every procedure, but for those whose code is in `ignore`."""
    require_one_of(RULES, "rules", rules)
    for code in ignore:
        require_one_of(CODES, "each code to ignore", code)
    unit = program._unit
    analyses = (analyze_procedure(unit, procedure, rules) for procedure in unit.procedures.values())
    return [finding for analysis in analyses for finding in check_procedure(analysis, ignore)]


def diff(
    program: Program,
    table: str | os.PathLike[str],
    *,
    rules: str = "sound",
    max_size: int = limits.INPUT_MEGABYTES,
) -> Comparison:
    """Compare the JSON, CSV or TSV file `table` with the right table. Raises IRError."""
    require_one_of(RULES, "rules", rules)
    unit = program._unit
    return compare(unit, read_table(read_file(table, max_size), unit), rules, ())
