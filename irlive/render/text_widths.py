"""Shares the window's width among the text table's columns, and decides where the sets go."""

from enum import Enum
from typing import Final, NamedTuple

from irlive.base.wording import display_width
from irlive.liveness.analysis import Analysis
from irlive.render.columns import TableColumns

HEADINGS: Final = ("pos", "line", "label", "statement", "succ", "def", "use", "in", "out")
POS, LINE, LABEL, STATEMENT, SUCC, DEF, USE, IN, OUT = range(len(HEADINGS))
GAP: Final = "  "
NARROWEST_STATEMENT: Final = 12
_NARROWEST_SET = 14
_WIDEST_LABEL = 12

Widths = tuple[int, ...]  # of each column; a width of 0 leaves the column out


class SetsPlace(Enum):
    """Where the sets go. Without both columns, a set that two rows share is written only once."""

    BOTH_COLUMNS = "in and out each have a column"
    IN_COLUMN = "in has a column, and out goes below its row"
    BELOW = "both go below their row"


def sets_place(widths: Widths) -> SetsPlace:
    if widths[OUT]:
        return SetsPlace.BOTH_COLUMNS
    return SetsPlace.IN_COLUMN if widths[IN] else SetsPlace.BELOW


class MeasuredRows(NamedTuple):
    columns: TableColumns
    widest: list[int]  # in each column; the two columns of numbers never wrap, and have 0
    is_ascii: bool


def measured(columns: TableColumns) -> MeasuredRows:
    """Put a dash in the empty cells that need one, and measure the columns."""
    for column in (columns.succ, columns.live_in, columns.live_out):
        column[:] = [cell or "-" for cell in column]
    is_ascii = "".join(columns.labels).isascii() and "".join(columns.statements).isascii()
    measure = len if is_ascii else display_width
    widest = [measure(max(column, key=measure)) for column in columns[LABEL:]]
    return MeasuredRows(columns, [0, 0, *widest], is_ascii)


def column_widths(analysis: Analysis, first: MeasuredRows, total: int) -> Widths:
    """Share a `total` width by the first rows. If more follow, they get room for the usual cell."""
    procedure, columns = analysis.procedure, first.columns
    is_whole = len(columns.lines) == len(procedure)
    needed = list(map(max, first.widest, map(len, HEADINGS)))
    pos = max(needed[POS], len(str(len(procedure) - 1)))
    if is_whole:
        line, longest_label = len(max(columns.lines, key=len)), first.widest[LABEL]
    else:
        breaks = analysis.unit.source.text.count("\n", procedure.offsets[0], max(procedure.offsets))
        line = len(str(int(columns.lines[0]) + breaks))
        longest_label = display_width(max(procedure.labels, key=len, default=""))
    line = max(needed[LINE], line)
    label = min(max(needed[LABEL], longest_label), _WIDEST_LABEL) if procedure.labels else 0
    spare = total - pos - line - label - len(GAP) * (8 if label else 7)
    if is_whole and sum(needed[STATEMENT:]) <= spare:
        return pos, line, label, *needed[STATEMENT:]

    usual = _usual_widths(analysis)
    if not is_whole:
        needed[STATEMENT:IN] = map(max, needed[STATEMENT:IN], usual)
    statement, *others = map(min, needed[STATEMENT:IN], usual)
    room, widest_set = spare - statement - sum(others), max(needed[IN:])
    if 2 * widest_set <= room:
        sets = widest_set if is_whole else room // 2
        statement = min(needed[STATEMENT], statement + room - 2 * sets)
        return pos, line, label, statement, *others, sets, sets
    mean_set = sum(map(len, columns.live_in)) / len(columns.live_in)
    if room + len(GAP) >= max(_NARROWEST_SET, mean_set):
        return pos, line, label, statement, *others, room + len(GAP), 0
    most = total - pos - line - sum(others) - 5 * len(GAP)
    return pos, line, 0, max(NARROWEST_STATEMENT, min(needed[STATEMENT], most)), *others, 0, 0


def _usual_widths(analysis: Analysis) -> list[int]:
    """Return room for the usual statement, succ, def and use. An occasional long call wraps."""
    succ = max(4, 2 * len(str(len(analysis.procedure) - 1)) + 1)
    if analysis.unit.is_kanga:
        return [28, succ, 11, 11]
    mark = "*" if analysis.unit.dialect == "piglet" else ""
    name = len(f"{analysis.procedure.first_unused_temp()}{mark}")
    return [28 + 3 * name, succ, max(3, name), 2 * name + 1]
