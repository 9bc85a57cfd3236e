"""The public functions and classes, which `irlive` exports.

Inside irlive a variable is an int. This layer gives variables their names, and checks arguments.

program.py    Program, `load` and `parse`. packing.py packs and checks Procedures.
liveness.py   Liveness and `analyze`. records.py has the values that they give, and
              results.py makes those. showing.py has the rounds, and shows tables in a notebook.
solve.py      `solve`, for any other IR.
backend.py    `lower`, `allocate` and `run`.
checkers.py   `check`, `diff` and `verify`.
testing.py    `test`.
exercises.py  `analyze_blocks` and `classify`.
"""

import warnings
from collections.abc import Collection, Iterable

from irlive.base.errors import IRError, format_place
from irlive.base.wording import shorten


def require_one_of(choices: Collection[str], argument: str, value: str) -> None:
    if value not in choices:
        raise ValueError(f"{argument} must be one of {', '.join(choices)}, not {value!r}")


def require_a_list(argument: str, names: object) -> None:
    """Refuse a string of several letters, as "acc" may mean one name or three."""
    if isinstance(names, str | bytes) and len(names) > 1:
        word = shorten(repr(names))
        raise TypeError(
            f"{argument} must be a list of names, not the string {word}: "
            f"write [{word}] for one name, or list({word}) for one a letter"
        )


def warn_caller(problems: Iterable[IRError]) -> None:
    """Raise each problem as a UserWarning, at the line that called the public function."""
    for problem in problems:
        place = format_place(problem.path, problem.line, problem.column)
        warnings.warn(f"{place}: {problem.message}", stacklevel=3)
