"""Chooses the text table's columns and their widths.

A column is as wide as its widest cell. In a window that is too narrow for that, long calls wrap.
If that is not enough, columns are left out, and only when those are gone do other cells wrap.
No column is ever so narrow that a number is cut in two.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from math import ceil
from typing import Final

from irlive.base.limits import WIDEST_COLUMN
from irlive.base.wording import display_widths
from irlive.table.parts import Columns

GAP: Final = "  "
_LEFT_OUT = ((), ("def", "use"), ("succ", "def", "use"), ("line", "succ", "def", "use"))
_LEFT_OUT_OF_BLOCKS = (
    *_LEFT_OUT[:2],
    ("loop_depth", "def", "use"),
    ("line", "loop_depth", "def", "use"),
)
_SAMPLE_ROWS = 20_000  # the first rows of a file decide which columns are left out
SETS: Final = ("def", "use", "in", "out")
_NAMES = ("label", "procedure", "file")
_NARROWEST_WRAPPED = 12  # for a statement or a name
_COST_OF_WRAPPED_STATEMENT = 0.5  # in lines; it is harder to read than a wrapped set
_MOST_TRIES = 100  # of a width for the sets

Widths = dict[str, int]


def full_widths(columns: Columns) -> Widths:
    """Return the widths for a file or a pipe, where a very long cell widens no other."""
    return {
        heading: max(filter(WIDEST_COLUMN.__ge__, {len(heading), *display_widths(cells)}))
        for heading, cells in columns.items()
    }


def columns_to_leave_out(tables: Iterable[Columns], window: int) -> Collection[str]:
    """Return the fewest columns without which nothing but calls will wrap, or else all that may."""
    step = rows = 0
    left_out: Collection[str] = ()
    for columns in tables:
        steps = _LEFT_OUT_OF_BLOCKS if "block" in columns else _LEFT_OUT
        widths, rows = _widths_without_calls(columns), rows + len(columns["pos"])
        while steps[step + 1 :] and _total(widths, steps[step]) > window:
            step += 1
        left_out = steps[step]
        if left_out == steps[-1] or rows >= _SAMPLE_ROWS:
            break
    return left_out


def fitted_widths(columns: Columns, window: int) -> Widths:
    widest = {name: max(display_widths([name, *cells])) for name, cells in columns.items()}
    if _total(widest) <= window:
        return widest
    widths = _widths_without_calls(columns)
    if _total(widths) > window:
        return _fewest_lines(columns, widest, window)
    for _ in range(window - _total(widths)):  # the calls get what is spare
        tightest = max(widths, key=lambda name: widest[name] / widths[name])
        widths[tightest] += 1
    return widths


def _widths_without_calls(columns: Columns) -> Widths:
    """Measure every cell, however long, except for a call's statement and its arguments."""
    statements = columns.get("statement", ())
    ordinary = [at for at, text in enumerate(statements) if not text.endswith(")")]
    widths = {}
    for name, cells in columns.items():
        if statements and name in ("statement", "use"):
            measured = [name, *(cells[at] for at in ordinary)]
            widths[name] = max(_narrowest(name, cells), *display_widths(measured))
        else:
            widths[name] = max(display_widths([name, *cells]))
    return widths


def _narrowest(name: str, cells: list[str]) -> int:
    """Return the width of the longest word that may not be cut. Only a name may be."""
    if name in SETS:
        return max(max(map(len, cell.split()), default=0) for cell in {name, *cells})
    return max(map(len, [name, *re.findall(r"(?<!\S)-?[0-9]+\*?", " ".join(cells))]))


def _total(widths: Widths, left_out: Collection[str] = ()) -> int:
    shown = [width for heading, width in widths.items() if heading not in left_out]
    return sum(shown) + len(GAP) * (len(shown) - 1)


def _fewest_lines(columns: Columns, widest: Widths, window: int) -> Widths:
    """Share the room between the statement and the sets, by trying each limit for the sets."""
    blank = [""] * len(next(iter(columns.values())))
    statements = columns.get("statement", blank)
    sets = {name: _narrowest(name, columns[name]) for name in SETS if name in columns}
    narrowest_statement = max(_NARROWEST_WRAPPED, _narrowest("statement", statements))
    lengths = (map(len, cells) for cells in (blank, *map(columns.__getitem__, sets)))
    rows = Counter(zip(map(len, statements), map(max, zip(*lengths, strict=True)), strict=True))
    longest_name = max(_NARROWEST_WRAPPED, window // 8)
    widest = widest | {name: min(widest[name], longest_name) for name in widest.keys() & _NAMES}

    def widths_at(limit: int) -> Widths:
        widths = widest | {name: max(sets[name], min(limit, widest[name])) for name in sets}
        if "statement" in widths:
            room = window - _total(widths | {"statement": 0})
            widths["statement"] = min(widest["statement"], max(narrowest_statement, room))
        return widths

    def cost(limit: int) -> float:
        width, total = widths_at(limit).get("statement", 1), 0.0
        for (statement_length, set_length), count in rows.items():
            statement_lines = ceil(statement_length / width)
            lines = max(statement_lines, ceil(set_length / limit))
            total += count * (lines + _COST_OF_WRAPPED_STATEMENT * statement_lines)
        return total

    limits = range(1, window + 1, ceil(window / _MOST_TRIES))
    fitting = [limit for limit in limits if _total(widths_at(limit)) <= window]
    return widths_at(min(fitting, key=cost, default=1))
