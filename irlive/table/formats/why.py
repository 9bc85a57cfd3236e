"""Writes the answer of `why`: a sentence, and the statements on the path that it speaks of."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from textwrap import indent

from irlive.base.columns import report_table
from irlive.base.terminal import Style, message_lines
from irlive.liveness.analysis import Analysis
from irlive.liveness.paths import Reasons
from irlive.table.lowered import LoweredView

_SHORTEST_FOLD = 4
_SHORTEST = "A shortest path to a read of it:"


def text_why(
    analysis: Analysis, pos: int, variable: int, reasons: Reasons, style: Style, *, fold: bool
) -> Iterator[str]:
    def steps(path: Sequence[int], ending: str) -> Iterator[str]:
        return _steps(analysis, path, ending, style, fold and bool(ending))

    def said(words: str) -> str:
        return message_lines(words, style, (analysis.unit.spell(variable), "bold"))

    is_mentioned, before, after, unset_path = reasons
    where = f"position {pos} of {analysis.procedure.name} (line {analysis.line(pos)})"
    if before.live:
        yield said(f"is live before {where}. {_SHORTEST}")
        yield from steps(before.path, "reads it")
        if unset_path:
            words = "It may be uninitialized there: nothing sets it on this path from the entry:"
            yield message_lines(words, style)
            yield from steps(unset_path, "still unset")
    elif not is_mentioned:
        yield said(f"is not live at {where}: the procedure never mentions it.")
    elif after.live:
        yield said(f"is not live before {where}, which writes it, but is live after. {_SHORTEST}")
        yield from steps((pos, *after.path), "reads it")
    elif before.writes:
        yield said(f"is not live at {where}: no path reads it before one of these writes:")
        yield from steps(before.writes, "")
    else:
        yield said(f"is not live at {where}: no path from there reads or writes it.")


def _steps(
    analysis: Analysis, path: Sequence[int], ending: str, style: Style, fold: bool
) -> Iterator[str]:
    """List a path's statements, with a note on the last. `fold` shortens straight stretches."""
    view = LoweredView(analysis.unit, analysis.procedure)
    quotes = view.quotes(path)

    def is_passed_through(index: int) -> bool:
        is_inner = 0 < index < len(path) - 1
        return is_inner and path[index - 1] + 1 == path[index] == path[index + 1] - 1

    rows = []
    for is_straight, group in groupby(range(len(path)), is_passed_through):
        indexes = list(group)
        if fold and is_straight and len(indexes) >= _SHORTEST_FOLD:
            words = f"... straight on through {len(indexes):,} statements"
            rows.append(("", "", style.paint(words, "dim")))
            continue
        for index in indexes:
            text = view.text(pos := path[index])
            if ending and index == len(path) - 1:
                text += style.paint(f"  <- {ending}", "yellow")
            if pos in quotes:
                text += style.paint(f"  // from: {quotes[pos].text}", "dim")
            rows.append((str(pos), str(analysis.line(pos)), text))
    columns = dict(
        zip(("pos", "line", "statement"), map(list, zip(*rows, strict=True)), strict=True)
    )
    yield indent(report_table(columns, style, ("pos", "line")), "  ")
