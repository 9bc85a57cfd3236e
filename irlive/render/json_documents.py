"""Writes JSON as it is computed, with one row on each line.

Rows are put together as text, which is several times faster than `json.dumps`. That is safe because
variables are ASCII words and numbers, and every name from the user goes through `_string`.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from itertools import islice
from json.encoder import encode_basestring_ascii as _string
from typing import TYPE_CHECKING

from irlive.base.version import SCHEMA
from irlive.ir.machine import variable_name
from irlive.ir.packed import TEMP_PREFIX, PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.ranges import interval_of
from irlive.liveness.rounds import Round, textbook_rounds
from irlive.liveness.summary import SummaryRow
from irlive.render.columns import Notation, TableColumns, TableFormat, table_texts
from irlive.render.lowered import LoweredView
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

    def texts() -> Iterator[str]:
        for procedure, members in procedures:
            yield _opening(procedure)
            yield from members
            yield "}"

    return document_of(unit, rules, texts())


def document_of(unit: Unit, rules: str, texts: Iterator[str]) -> Iterator[str]:
    """Put a document around the text of its procedures, each of which starts with a comma."""
    envelope = {"schema": SCHEMA, "file": unit.source.path, "dialect": unit.dialect, "rules": rules}
    yield f'{{{_members(envelope)}, "procedures": ['
    yield next(texts, "").removeprefix(",")
    yield from texts
    yield "]}\n"


def _opening(procedure: PackedProcedure | SummaryRow) -> str:
    return f',\n  {{"name": {_string(procedure.name)}, "params": {procedure.params}, '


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
    return _quoted_kanga_name if unit.is_kanga else f'"{TEMP_PREFIX}%d"'.__mod__


@lru_cache(maxsize=1 << 10)
def _quoted_kanga_name(variable: int) -> str:
    return f'"{variable_name(variable)}"'


def _notation(unit: Unit) -> Notation:
    return Notation(_quoted_names(unit), ", ", _string)


def _procedure(view: LoweredView, part: range, cells: TableColumns) -> str:
    return _positions(view, part, cells, _opening(view.procedure), "}")


def _positions(
    view: LoweredView, part: range, cells: TableColumns, opening: str = "", closing: str = ""
) -> str:
    cells.statements[:] = map(_string, cells.statements)
    rows = [
        f'{{"pos": {pos}, "line": {line}, "labels": [{labels}], "text": {text}, '
        f'"succ": [{succ}], "def": [{defs}], "use": [{uses}], '
        f'"in": [{live_in}], "out": [{live_out}]}}'
        for pos, line, labels, text, succ, defs, uses, live_in, live_out in zip(*cells, strict=True)
    ]
    rows[0] = (_BETWEEN_ITEMS if part.start else f'{opening}"positions": [\n    ') + rows[0]
    if part.stop == len(view.procedure):
        rows[-1] += f"]{closing}"
    return _BETWEEN_ITEMS.join(rows)


JSON_TABLE = TableFormat(_notation, _procedure)


def rounds_members(order: str, analysis: Analysis) -> Members:
    notation = _notation(analysis.unit)

    @cache  # most sets are the same from one round to the next
    def array(variables: frozenset[int]) -> str:
        return f"[{notation.cell_of(sorted(variables))}]"

    def rows(each: Round) -> str:
        texts = (
            f'{{"pos": {pos}, "in": {array(live_in)}, "out": {array(live_out)}}}'
            for pos, (live_in, live_out) in enumerate(zip(*each, strict=True))
        )
        return "[" + f"{_BETWEEN_ITEMS} ".join(texts) + "]"

    yield from table_texts(TableFormat(_notation, _positions), analysis)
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
            f'"interval": {list(interval_of(points))}, '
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
