"""The public functions and classes, which `irlive` exports.

Inside irlive a variable is an int. This layer gives variables their names, and checks arguments.

program.py    Program, `load` and `parse`. assembly.py makes a Program of procedures.
liveness.py   Liveness and `analyze`. records.py has the values that they give.
solve.py      `solve`, for any other IR. nodes.py relates its nodes' names to positions.
backend.py    `lower`, `allocate` and `run`.
checkers.py   `check`, `diff` and `verify`.
testing.py    `test`.
exercises.py  `analyze_blocks` and `classify`.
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
