"""Writes the result of `diff` as text or JSON.

For a pair of files in two folders, an *outcome* is a Comparison, or a message that says why there
is none.
"""

import json
from collections.abc import Iterator
from itertools import groupby

from irlive.base.errors import IRError
from irlive.base.terminal import Style, diagnostic, message_lines, printable
from irlive.base.version import SCHEMA
from irlive.base.wording import count_of, listed, quote, runs_of
from irlive.checkers.diff.dumps.dump import LOCATIONS, SPANS
from irlive.checkers.diff.results import UNSAFE, Comparison, Difference
from irlive.ir.packed import Unit
from irlive.ir.printing import quad_text

_HEADINGS = {
    "missing": ("Missing variables: an allocator would miscompile", "red"),
    "short": ("Intervals that are too short: an allocator would miscompile", "red"),
    "shared": ("Temps that share a location: the code would be wrong", "red"),
    "absent": ("Absent from the table, and so not compared", "red"),
    "extra": ("Extra variables: safe, but they waste registers", "yellow"),
}
_SHOWN = 10  # differences of a kind, or lists of rows
_SHOWN_AFTER_A_CAUSE = 3


def outcome_word(table: str | None, outcome: Comparison | str) -> str:
    if isinstance(outcome, str):
        return "unreadable" if table else "missing"
    if not outcome.equal:
        return "differs"
    return "agrees" if _sides(outcome) else "safe"


def _sides(result: Comparison) -> list[str]:
    return [each for each in result.compared if each not in (SPANS, LOCATIONS)]


def _success(result: Comparison, table: str, path: str) -> str:
    """Claim only what was compared."""
    sides, claims = _sides(result), []
    if len(sides) == 2:
        claims.append(f"{table} agrees with {path}.")
    elif sides:
        claims.append(f"The {sides[0]} sets of {table} agree with {path}. It has no others.")
    else:
        claims.append(f"{table} has no live sets to compare with {path}.")
    if SPANS in result.compared:
        claims.append("The intervals are safe: those of temps that interfere overlap.")
    if LOCATIONS in result.compared:
        claims.append("The register map is safe: no temps that interfere share a location.")
    return " ".join(claims)


def comparison_json(program: str, table: str | None, outcome: Comparison | str) -> Iterator[str]:
    document: dict[str, object] = {"schema": SCHEMA, "file": program, "table": table}
    if isinstance(outcome, str):
        document |= {"equal": False, "causes": [], "differences": [], "error": outcome}
    else:
        document |= {
            "read_as": outcome.read_as,
            "compared": outcome.compared,
            "equal": outcome.equal,
            "causes": outcome.causes,
            "notes": outcome.notes,
            "differences": list(map(vars, outcome.differences)),
            "absent_rows": outcome.absent_rows,
            "unknown_rows": outcome.unknown_rows,
        }
    yield json.dumps(document) + "\n"


def pair_line(program: str, table: str | None, outcome: Comparison | str, style: Style) -> str:
    word = outcome_word(table, outcome)
    lead = word.ljust(len("unreadable")), "green" if word in ("agrees", "safe") else "red"
    return message_lines(": ".join(filter(None, [program, _gist(outcome)])), style, lead)


def _gist(outcome: Comparison | str) -> str:
    """Sum up an outcome in one line."""
    if isinstance(outcome, str):
        return outcome.splitlines()[0]
    if outcome.causes:
        return outcome.causes[0]
    if outcome.differences:
        return f"line {outcome.differences[0].line}: {_describe(outcome.differences[0])}"
    return "" if outcome.equal else "the table has rows that the program does not"


def comparison_text(
    unit: Unit, table: str, result: Comparison, style: Style, *, fold: bool, has_all: bool = True
) -> Iterator[str]:
    """`has_all` says whether the command has the option that unfolds the lists."""
    remedy = " (--all lists them)" if has_all else ""
    path, table = printable(unit.source.path), printable(table)
    yield message_lines(f"Read {table} as {result.read_as}.", style)
    if result.equal:
        yield message_lines(_success(result, table, path), style)
    for note in result.notes[: _SHOWN if fold else None]:
        yield message_lines(note, style, ("note:", "cyan"))
    for cause in result.causes:
        yield message_lines(f"{cause}.", style, ("Cause:", "bold"))
    for kind, (heading, look) in _HEADINGS.items():
        alike = [each for each in result.differences if each.kind == kind and each.var]
        is_explained = result.causes and kind in ("missing", "extra")
        shown = alike[: _SHOWN_AFTER_A_CAUSE if is_explained else _SHOWN] if fold else alike
        if alike:
            yield style.paint(heading, look) + "\n"
        yield from (_finding(unit, each, style) for each in shown)
        if rest := alike[len(shown) :]:
            lines = listed(list(dict.fromkeys(each.line for each in rest)))
            yield f"and {len(rest):,} more, at line {lines}{remedy}\n"
    yield from _row_lists("The table has no row for {} pos", result.absent_rows, fold, remedy)
    yield from _row_lists("The program has nothing for {} row", result.unknown_rows, fold, remedy)


def _finding(unit: Unit, difference: Difference, style: Style) -> str:
    """Write a difference as a compiler writes an error, with its statement below."""
    procedure, pos = unit.procedures[difference.procedure], difference.pos
    place = difference.line, unit.source.column(procedure.offsets[pos])
    problem = IRError(f"{_describe(difference)} [{difference.kind}]", unit.source.path, *place)
    statement = f"{procedure.name} pos {pos}: {quad_text(procedure[pos], unit.spell)}"
    severity = "error" if difference.kind in UNSAFE else "warning"
    return diagnostic(problem, style, severity) + message_lines(statement, style, indent=4)


def _describe(difference: Difference) -> str:
    kind, side, var = difference.kind, difference.side, difference.var
    inherited, reason = difference.inherited, difference.reason
    if not var:
        return reason
    if kind in ("short", "shared", "absent") or not side:
        words, spread = f"{var}: {reason}", f"likewise {count_of(inherited, 'more temp')}"
    else:
        verb = "is missing" if kind == "missing" else "has an extra"
        words = f"{side} {verb} {var}: {reason}"
        spread = f"{count_of(inherited, 'more set')} wrong from it"
    return f"{words}; {spread}" if inherited else words


def _row_lists(
    lead: str, rows: tuple[tuple[str, int], ...], fold: bool, remedy: str
) -> Iterator[str]:
    """List each procedure's rows, as runs such as 3-7. `lead` has a {} for the procedure's name."""
    for index, (name, group) in enumerate(groupby(rows, key=lambda row: row[0])):
        if fold and index == _SHOWN:
            yield f"and so on in other procedures{remedy}\n"
            return
        runs = runs_of(sorted({pos for _, pos in group}))
        shown = [f"{first}-{end - 1}" if end - first > 1 else str(first) for first, end in runs]
        numbers = listed(shown, _SHOWN if fold else len(shown))
        yield f"{lead.format(printable(quote(name)))} {numbers}\n"
