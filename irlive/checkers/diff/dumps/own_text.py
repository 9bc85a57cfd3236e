"""Reads what only irlive's own text table has.

That is runs such as `20-59`, rows that a very long cell pushes out of line, and the sets that
version 1.1 and earlier wrote below a row, such as `out {1-4 7}`.
"""

import re
from itertools import pairwise

from irlive.base import limits
from irlive.base.wording import display_widths
from irlive.checkers.diff.dumps.dump import IN, OUT
from irlive.ir.variable_names import LONGEST_RUN

_SET_LINE = re.compile(r" +(?:in|out) \{")
_SET = re.compile(r"\b(in|out) \{([^}]*)\}")
_DIGITS = f"[0-9]{{1,{limits.NUMBER_DIGITS}}}"
_RUN_OF_TEMPS = re.compile(rf"(?<!\S)({_DIGITS})\*?-({_DIGITS})\*?(?!\S)")

Record = dict[str, str]  # a row's cells, by the names of their columns


def split_off_sets(lines: list[str]) -> tuple[list[str], Record]:
    """Return a row's lines that are in columns, and the sets that follow them."""
    count = next((at for at, line in enumerate(lines) if _SET_LINE.match(line)), len(lines))
    return lines[:count], named_sets(lines[count:])


def named_sets(lines: list[str]) -> Record:
    return {side: spelt_out(text) for side, text in _SET.findall(" ".join(lines))}


def cells_out_of_line(line: str) -> Record:
    """Read a row by its gaps, if one of its cells is too long for any column."""
    cells = re.split("  +", line.strip())
    if len(cells) < 3 or max(display_widths(cells)) <= limits.WIDEST_COLUMN:
        return {}
    return {"pos": cells[0], IN: spelt_out(cells[-2]), OUT: spelt_out(cells[-1])}


def spelt_out(cell: str) -> str:
    return _RUN_OF_TEMPS.sub(_each_temp, cell)


def _each_temp(run: re.Match[str]) -> str:
    """A run that makes no sense is left as it is, for the reader of sets to refuse."""
    temps = range(int(run[1]), int(run[2]) + 1)
    return " ".join(map(str, temps)) if 0 < len(temps) <= LONGEST_RUN else run[0]


def fill_shared_sets(records: list[Record]) -> None:
    """A set that is one row's out and the next row's in may be written only once.

    A table that has no out set at all is not irlive's, and says nothing about out.
    """
    if not any(OUT in record for record in records):
        return
    for earlier, later in pairwise(records):
        if later["pos"] != _next(earlier["pos"]):
            continue
        if OUT in earlier:
            later.setdefault(IN, earlier[OUT])
        elif IN in later:
            earlier[OUT] = later[IN]


def _next(pos: str) -> str | None:
    return str(int(pos) + 1) if re.fullmatch(_DIGITS, pos) else None
