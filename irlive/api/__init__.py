"""The public functions and classes, which `irlive` exports.

Inside irlive a variable is an int. This layer gives variables their names, and checks arguments.
"""

import warnings
from collections.abc import Collection, Iterable

from irlive.base.errors import IRError, format_place


def require_one_of(choices: Collection[str], argument: str, value: str) -> None:
    if value not in choices:
        raise ValueError(f"{argument} must be one of {', '.join(choices)}, not {value!r}")


def warn_caller(problems: Iterable[IRError]) -> None:
    """Raise each problem as a UserWarning, at the line that called the public function."""
    for problem in problems:
        place = format_place(problem.path, problem.line, problem.column)
        warnings.warn(f"{place}: {problem.message}", stacklevel=3)
