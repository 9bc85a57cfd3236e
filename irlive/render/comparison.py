"""The answer of `diff`, as text and as JSON."""

import json
from collections.abc import Iterator
from itertools import groupby

from irlive.comparison.results import Comparison, Difference
from irlive.errors import count_of, listed, quote
from irlive.ir import Unit
from irlive.render.terminal import Style, printable
from irlive.syntax.printer import statement_text
from irlive.version import SCHEMA

_HEADINGS = {
    "missing": ("Missing variables: an allocator would miscompile", "red"),
    "short": ("Intervals that are too short: an allocator would miscompile", "red"),
    "shared": ("Temps that share a location: the code would be wrong", "red"),
    "extra": ("Extra variables: safe, but they waste registers", "yellow"),
}
_SHOWN = 10  # differences of a kind, or lists of rows
_SHOWN_AFTER_A_CAUSE = 3


def comparison_json(unit: Unit, table: str, result: Comparison) -> Iterator[str]:
    document = {
        "schema": SCHEMA,
        "file": unit.source.path,
        "table": table,
        "read_as": result.read_as,
        "equal": result.equal,
        "causes": result.causes,
        "differences": [difference._asdict() for difference in result.differences],
        "absent_rows": result.absent_rows,
        "unknown_rows": result.unknown_rows,
    }
    yield json.dumps(document) + "\n"


def comparison_text(
    unit: Unit, table: str, result: Comparison, style: Style, *, fold: bool
) -> Iterator[str]:
    path, table = printable(unit.source.path), printable(table)
    yield f"Read {table} as {result.read_as}.\n"
    if result.equal:
        yield f"{table} agrees with {path}.\n"
    for cause in result.causes:
        yield f"{style.paint('Cause:', 'bold')} {cause}.\n"
    for kind, (heading, look) in _HEADINGS.items():
        alike = [each for each in result.differences if each.kind == kind]
        is_explained = result.causes and kind in ("missing", "extra")
        shown = alike[: _SHOWN_AFTER_A_CAUSE if is_explained else _SHOWN] if fold else alike
        yield from [style.paint(heading, look) + "\n"] * bool(alike)
        for (name, pos, line), here in groupby(shown, key=lambda each: each[1:4]):
            text = statement_text(unit.procedures[str(name)][int(pos)], unit.spell)
            yield f"{path}:{line}: {name} pos {pos}: {text}\n"
            yield from (f"    {_words(each)}\n" for each in here)
        if rest := alike[len(shown) :]:
            lines = listed(list(dict.fromkeys(each.line for each in rest)))
            yield f"and {len(rest):,} more, at line {lines} (--all lists them)\n"
    yield from _row_lists("The table has no row for {} pos", result.absent_rows, fold)
    yield from _row_lists("The program has nothing for {} row", result.unknown_rows, fold)


def _words(difference: Difference) -> str:
    kind, _, _, _, side, var, inherited, reason = difference
    if kind in ("short", "shared"):
        return f"{var}: {reason}" + f"; likewise {count_of(inherited, 'more temp')}" * bool(
            inherited
        )
    verb = "is missing" if kind == "missing" else "has an extra"
    spread = f"; {count_of(inherited, 'more set')} wrong from it" * bool(inherited)
    return f"{side} {verb} {var}: {reason}{spread}"


def _row_lists(lead: str, rows: tuple[tuple[str, int], ...], fold: bool) -> Iterator[str]:
    for index, (name, group) in enumerate(groupby(rows, key=lambda row: row[0])):
        if fold and index == _SHOWN:
            yield "and so on in other procedures (--all lists them)\n"
            return
        runs: list[list[int]] = []
        for pos in sorted(pos for _, pos in group):
            if runs and runs[-1][1] == pos - 1:
                runs[-1][1] = pos
            else:
                runs.append([pos, pos])
        shown = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
        numbers = listed(shown, _SHOWN if fold else len(shown))
        yield f"{lead.format(printable(quote(name)))} {numbers}\n"
