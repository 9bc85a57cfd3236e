"""Chooses the text table's columns and their widths.

A column is as wide as its widest cell. In a window that is too narrow for that, long calls wrap.
If that is not enough, columns are left out, and only when those are gone do other cells wrap.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from math import ceil
from typing import Final

from irlive.base.limits import WIDEST_COLUMN
from irlive.base.wording import display_widths

GAP: Final = "  "
_LEFT_OUT = ((), ("def", "use"), ("succ", "def", "use"), ("line", "succ", "def", "use"))
_NARROWEST_WRAPPED = 12  # for a statement or a label
_COST_OF_WRAPPED_STATEMENT = 0.5  # in lines; it is harder to read than a wrapped set

Columns = dict[str, list[str]]  # each heading, with its cells
Widths = dict[str, int]


def full_widths(columns: Columns) -> Widths:
    return {heading: _width(heading, cells) for heading, cells in columns.items()}


def columns_to_leave_out(tables: Iterable[Columns], window: int) -> Collection[str]:
    """Return the fewest columns without which nothing but calls will wrap, or else all that may."""
    needs = list(map(_widths_without_calls, tables))
    for left_out in _LEFT_OUT:
        if all(_total(widths, left_out) <= window for widths in needs):
            break
    return left_out


def fitted_widths(columns: Columns, window: int) -> Widths:
    full, widths = full_widths(columns), _widths_without_calls(columns)
    if _total(widths) <= window:
        for heading in widths:  # the calls get what is spare
            widths[heading] = min(full[heading], widths[heading] + window - _total(widths))
        return widths
    if "label" in widths:
        widths["label"] = min(widths["label"], _NARROWEST_WRAPPED)
    others = _total(widths | {"statement": 0, "in": 0, "out": 0})
    statement, sets = _fewest_lines(columns, room=window - others)
    return widths | {"statement": statement, "in": sets, "out": sets}


def _width(heading: str, cells: list[str]) -> int:
    return max(filter(WIDEST_COLUMN.__ge__, {len(heading), *display_widths(cells)}))


def _widths_without_calls(columns: Columns) -> Widths:
    """Measure every cell, however long, except for a call's statement and its arguments."""
    ordinary = [at for at, text in enumerate(columns["statement"]) if not text.endswith(")")]
    widths = {}
    for heading, cells in columns.items():
        measured = [cells[at] for at in ordinary] if heading in ("statement", "use") else cells
        widths[heading] = max(display_widths([heading, *measured]))
    if "use" in widths:
        widths["use"] = max(widths["use"], _longest_word(columns["use"]))
    return widths


def _longest_word(cells: list[str]) -> int:
    """A column of sets is never narrower than this, so that no variable is cut in two."""
    return max(map(len, " ".join(cells).split()), default=0)


def _total(widths: Widths, left_out: Collection[str] = ()) -> int:
    shown = [width for heading, width in widths.items() if heading not in left_out]
    return sum(shown) + len(GAP) * (len(shown) - 1)


def _fewest_lines(columns: Columns, room: int) -> tuple[int, int]:
    """Share the room between the statement and the two sets. Return the width of each."""
    longer_sets = map(max, map(len, columns["in"]), map(len, columns["out"]))
    rows = Counter(zip(map(len, columns["statement"]), longer_sets, strict=True))
    narrowest_set = _longest_word(["out", *columns["in"], *columns["out"]])
    widest_set = max(narrowest_set, (room - _NARROWEST_WRAPPED) // 2)

    def cost(widths: tuple[int, int]) -> float:
        statement, sets = widths
        total = 0.0
        for (statement_length, set_length), count in rows.items():
            statement_lines = ceil(statement_length / statement)
            lines = max(statement_lines, ceil(set_length / sets))
            total += count * (lines + _COST_OF_WRAPPED_STATEMENT * statement_lines)
        return total

    choices = range(narrowest_set, widest_set + 1)
    return min(((max(_NARROWEST_WRAPPED, room - 2 * sets), sets) for sets in choices), key=cost)
