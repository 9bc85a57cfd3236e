"""Writes JSON as it is computed, with one row on each line.

Rows are put together as text, which is several times faster than `json.dumps`. That is safe because
variables are ASCII words and numbers, and every name from the user goes through `_string`.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import islice
from json.encoder import encode_basestring_ascii as _string
from typing import TYPE_CHECKING

from irlive.base.version import SCHEMA
from irlive.ir.packed import TEMP_PREFIX, PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import Round, textbook_rounds
from irlive.liveness.summary import SummaryRow
from irlive.liveness.table import table_parts
from irlive.render.columns import Notation, PartWriter, TableCells
from irlive.render.text_reports import segment_list

if TYPE_CHECKING:
    from irlive.backend.regalloc.allocate import AllocatedUnit
    from irlive.checkers.lint.findings import Finding

Members = Iterable[str]  # the text of some keys and their values
_BETWEEN_ITEMS = ",\n    "


def document(
    unit: Unit, rules: str, procedures: Iterable[tuple[PackedProcedure | SummaryRow, Members]]
) -> Iterator[str]:
    """Write one file's document, given each procedure with the members that describe it."""
    envelope = {"schema": SCHEMA, "file": unit.source.path, "dialect": unit.dialect, "rules": rules}
    yield f'{{{_members(envelope)}, "procedures": ['
    for index, (procedure, members) in enumerate(procedures):
        identity = f'"name": {_string(procedure.name)}, "params": {procedure.params}'
        yield f"{',' if index else ''}\n  {{{identity}, "
        yield from members
        yield "}"
    yield "]}\n"


def _members(values: dict[str, object]) -> str:
    return json.dumps(values)[1:-1]


def _array(key: str, items: Iterable[str], at_once: int = 64) -> Iterator[str]:
    yield f'"{key}": ['
    separator, items = "\n    ", iter(items)
    while batch := _BETWEEN_ITEMS.join(islice(items, at_once)):
        yield separator + batch
        separator = _BETWEEN_ITEMS
    yield "]"


def _quoted_names(unit: Unit) -> Callable[[int], str]:
    if unit.is_kanga:
        return lambda variable: f'"{unit.spell(variable)}"'
    return f'"{TEMP_PREFIX}%d"'.__mod__


def table_members(analysis: Analysis) -> PartWriter:
    cells = TableCells(analysis, Notation(_quoted_names(analysis.unit), ", ", _string))

    def write(part: range) -> str:
        columns = cells.of(part)
        columns.statements[:] = map(_string, columns.statements)
        rows = [
            f'{{"pos": {pos}, "line": {line}, "labels": [{labels}], "text": {text}, '
            f'"succ": [{succ}], "def": [{defs}], "use": [{uses}], '
            f'"in": [{live_in}], "out": [{live_out}]}}'
            for pos, line, labels, text, succ, defs, uses, live_in, live_out in zip(
                *columns, strict=True
            )
        ]
        rows[0] = (_BETWEEN_ITEMS if part.start else '"positions": [\n    ') + rows[0]
        if part.stop == len(analysis.procedure):
            rows[-1] += "]"
        return _BETWEEN_ITEMS.join(rows)

    return write


def rounds_members(order: str, analysis: Analysis) -> Members:
    notation = Notation(_quoted_names(analysis.unit), ", ")

    @cache  # most sets are the same from one round to the next
    def array(variables: frozenset[int]) -> str:
        return f"[{notation.cell_of(sorted(variables))}]"

    def rows(each: Round) -> str:
        texts = (
            f'{{"pos": {pos}, "in": {array(live_in)}, "out": {array(live_out)}}}'
            for pos, (live_in, live_out) in enumerate(zip(*each, strict=True))
        )
        return "[" + f"{_BETWEEN_ITEMS} ".join(texts) + "]"

    yield from map(table_members(analysis), table_parts(len(analysis.procedure)))
    yield ", "
    yield from _array("rounds", map(rows, textbook_rounds(analysis.sets, order)), at_once=1)


def summary_document(unit: Unit, rules: str, rows: Iterable[SummaryRow]) -> Iterator[str]:
    return document(unit, rules, ((row, [_members(row.summary._asdict())]) for row in rows))


def ranges_members(analysis: Analysis) -> Members:
    bounds, crossing = analysis.ranges()
    spell = analysis.unit.spell
    return _array(
        "ranges",
        (
            f'{{"var": "{spell(variable)}", '
            f'"segments": [{segment_list(points, "[%d, %d]", ", ")}], '
            f'"crosses_call": {"true" if variable in crossing else "false"}}}'
            for variable, points in bounds.items()
        ),
    )


def interference_members(analysis: Analysis) -> Members:
    graph = analysis.interference()
    names = dict(zip(graph.nodes, map(_quoted_names(analysis.unit), graph.nodes), strict=True))
    yield f'"nodes": [{", ".join(names.values())}], '
    yield from _array("edges", (f"[{names[one]}, {names[other]}]" for one, other in graph.edges()))
    yield ", "
    moves = (f"[{names[dest]}, {names[source]}]" for dest, source in graph.moves)
    yield from _array("moves", moves)


def warning_members(findings: "Iterable[Finding]") -> Members:
    keys = ("code", "severity", "pos", "line", "column", "var", "message")
    records = ({key: getattr(finding, key) for key in keys} for finding in findings)
    return _array("warnings", map(json.dumps, records))


def allocation_document(unit: Unit, allocation: "AllocatedUnit") -> Iterator[str]:
    described = []
    for allocated in allocation.procedures:
        values: dict[str, object] = {
            "kanga_name": allocated.kanga.name,
            "slots": allocated.assignment.slots,
            "spilled": allocated.assignment.spills(),
            "locations": allocation.locations(allocated),
        }
        described.append((allocated.spiglet, [_members(values)]))
    return document(unit, "sound", described)
