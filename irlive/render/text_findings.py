"""The answers of `why`, `check` and `diff`, for reading."""

from collections.abc import Iterator
from itertools import groupby

from irlive.analysis.procedure import Analysis
from irlive.analysis.why import explain
from irlive.comparison.compare import Comparison
from irlive.errors import count_of, quote
from irlive.ir import Unit
from irlive.render.terminal import Style, printable
from irlive.syntax.printer import statement_text

_CONSEQUENCES = {
    "missing": ("Missing variables: an allocator would miscompile", "is missing", "red"),
    "extra": ("Extra variables: safe, but they waste registers", "has an extra", "yellow"),
}
_LISTED_RUNS = 10


def text_why(analysis: Analysis, pos: int, variable: int, style: Style) -> Iterator[str]:
    sets, name = analysis.sets, style.paint(analysis.unit.spell(variable), "bold")
    where = f"position {pos} of {analysis.procedure.name} (line {analysis.line(pos)})"
    before = explain(sets, [pos], variable)
    if before.live:
        yield f"{name} is live before {where}. A shortest path to a read of it:\n"
        yield from _steps(analysis, before.path, "reads it", style)
        return
    if variable not in sets.def_use.variables():
        yield f"{name} is not live at {where}: the procedure never mentions it.\n"
    elif before.writes == (pos,) and (after := explain(sets, sets.blocks.succ(pos), variable)).live:
        yield f"{name} is not live before {where}, which writes it, but is live after. "
        yield "A shortest path to a read of it:\n"
        yield from _steps(analysis, (pos, *after.path), "reads it", style)
    elif before.writes:
        yield f"{name} is not live at {where}: no path reads it before one of these writes:\n"
        yield from _steps(analysis, before.writes, "", style)
    else:
        yield f"{name} is not live at {where}: no path from there reads or writes it.\n"


def _steps(analysis: Analysis, path: tuple[int, ...], ending: str, style: Style) -> Iterator[str]:
    source, offsets = analysis.unit.source, analysis.procedure.offsets
    pos_width = max(3, len(str(max(path))))
    line_width = max(4, len(str(max(map(analysis.line, path)))))
    yield style.paint(f"  {'pos':>{pos_width}}  {'line':>{line_width}}  statement", "bold") + "\n"
    for index, pos in enumerate(path, 1):
        line, text = analysis.line(pos), analysis.text(pos)
        if ending and index == len(path):
            text += style.paint(f"  <- {ending}", "yellow")
        if analysis.unit.dialect == "piglet":
            written, _ = source.excerpt(line, source.column(offsets[pos]))
            text += style.paint(f"  // from: {printable(' '.join(written.split()))}", "dim")
        yield f"  {pos:{pos_width}}  {line:{line_width}}  {text}\n"


def text_comparison(unit: Unit, table: str, result: Comparison, style: Style) -> Iterator[str]:
    path, table = printable(unit.source.path), printable(table)
    if result.equal:
        yield f"{table} agrees with {path}.\n"
    if result.matches_rules:
        base = "reads" if result.matches_rules == "sound" else "writes"
        yield f"{table} equals the `--rules {result.matches_rules}` table, "
        yield f"in which HSTORE {base} its address temp.\n"
    for kind, differences in groupby(result.differences, key=lambda each: each.kind):
        heading, verb, look = _CONSEQUENCES[kind]
        yield style.paint(heading, look) + "\n"
        for each in differences:
            text = statement_text(unit.procedures[each.procedure][each.pos], unit.spell)
            spread = f"; {count_of(each.inherited, 'more set')} wrong from it" * bool(
                each.inherited
            )
            yield f"{path}:{each.line}: {each.procedure} pos {each.pos}: {text}\n"
            yield f"    {each.side} {verb} {each.var}: {each.reason}{spread}\n"
    yield from _row_lists("The table has no row for", result.absent_rows)
    yield from _row_lists("The program has no such position as", result.unknown_rows)


def _row_lists(lead: str, rows: tuple[tuple[str, int], ...]) -> Iterator[str]:
    for name, group in groupby(rows, key=lambda row: row[0]):
        runs: list[list[int]] = []
        for pos in sorted(pos for _, pos in group):
            if runs and runs[-1][1] == pos - 1:
                runs[-1][1] = pos
            else:
                runs.append([pos, pos])
        shown = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
        more = f" and {len(shown) - _LISTED_RUNS:,} more runs" * (len(shown) > _LISTED_RUNS)
        yield f"{lead} {printable(quote(name))} pos {', '.join(shown[:_LISTED_RUNS])}{more}\n"
