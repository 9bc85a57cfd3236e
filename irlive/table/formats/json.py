"""Writes JSON as it is computed, with one row on each line.

Rows are put together as text, which is several times faster than `json.dumps`. That is safe because
variables are ASCII words and numbers, and every name from the user goes through `_string`.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, islice
from json.encoder import encode_basestring_ascii as _string
from typing import TYPE_CHECKING

from irlive.base.version import SCHEMA
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.ranges import Ranges, interval_of, segment_list
from irlive.liveness.rounds import Round
from irlive.liveness.summary import SummaryRow
from irlive.table.cells import TableCells
from irlive.table.formats.format import Format, RowEdges
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part
from irlive.table.shown import DATA_NAMES

if TYPE_CHECKING:
    from irlive.liveness.interference import InterferenceGraph
    from irlive.liveness.mentions import Mentions

_BETWEEN_ITEMS = ",\n    "


class JsonFormat(Format):
    def usual_columns(self) -> Sequence[str]:
        pos, line, *others = usual = self.shown.usual_columns()
        return usual if self.shown.blocks else (pos, line, "column", *others)

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        return json_document(unit, self.shown.rules, texts)

    def notation(self, unit: Unit) -> Notation:
        return Notation(lambda variable: f'"{unit.spell(variable)}"', ", ", _string, _string, ", ")

    def row_edges(self, part: Part) -> RowEdges:
        first = _BETWEEN_ITEMS
        if part.is_first:
            key = "blocks" if self.shown.blocks else "positions"
            first = _opening(part.view.unit, part.view.procedure) + f'"{key}": [\n    '
        return RowEdges(_BETWEEN_ITEMS, "}", first, "}]}" if part.is_last else "}")

    def row_texts(self, columns: Columns) -> list[list[str]]:
        texts, before = list[list[str]](), "{"
        for name, cells in columns.items():
            opening, closing = "[]" if name in self.lists else ("", "")
            if name == "statement" and "".join(cells).isascii():  # only a name may need an escape
                opening = closing = '"'
            elif name == "statement":
                cells = list(map(_string, cells))
            texts += [f'{before}"{DATA_NAMES.get(name, name)}": {opening}'] * len(cells), cells
            before = f"{closing}, "
        return [*texts, [closing] * len(cells)]

    def rounds(self, analysis: Analysis, rounds: Iterable[Round]) -> Iterator[str]:
        cells = TableCells(analysis, self.notation(analysis.unit))

        @cache  # most sets are the same from one round to the next
        def array(variables: frozenset[int]) -> str:
            return f"[{cells.notation.cell_of(sorted(variables))}]"

        def rows(each: Round) -> str:
            texts = (
                f'{{"pos": {pos}, "in": {array(live_in)}, "out": {array(live_out)}}}'
                for pos, (live_in, live_out) in enumerate(zip(*each, strict=True))
            )
            return "[" + f"{_BETWEEN_ITEMS} ".join(texts) + "]"

        whole = Part(cells.view, range(len(analysis.procedure)), is_last=False)
        final = self.table([whole], cells.of(whole, self.columns))
        return chain(final, ["], "], json_array("rounds", map(rows, rounds), at_once=1), ["}"])

    def summary(self, unit: Unit, rows: Sequence[SummaryRow]) -> Iterator[str]:
        for row in rows:
            members = json_members(row.summary._asdict())
            yield from json_procedure(unit, unit.procedures[row.name], [members])

    def ranges(self, analysis: Analysis, ranges: Ranges, mentions: "Mentions") -> Iterator[str]:
        items = (
            f'{{"var": "{analysis.unit.spell(variable)}", '
            f'"segments": [{segment_list(points, "[%d, %d]", ", ")}], '
            f'"interval": {list(interval_of(points))}, '
            f'"crosses_call": {"true" if variable in ranges.crossing_calls else "false"}, '
            f'"defs": {list(mentions.defs(variable))}, "uses": {list(mentions.uses(variable))}, '
            f'"weight": {mentions.weights[variable]}}}'
            for variable, points in ranges.bounds.items()
        )
        return json_procedure(analysis.unit, analysis.procedure, json_array("ranges", items))

    def interference(self, analysis: Analysis, graph: "InterferenceGraph") -> Iterator[str]:
        names = {node: f'"{analysis.unit.spell(node)}"' for node in graph.nodes}
        nodes = f'"nodes": [{", ".join(names.values())}], '
        edges = (f"[{names[one]}, {names[other]}]" for one, other in graph.edges())
        moves = (f"[{names[dest]}, {names[source]}]" for dest, source in graph.moves)
        members = chain([nodes], json_array("edges", edges), [", "], json_array("moves", moves))
        return json_procedure(analysis.unit, analysis.procedure, members)


def json_document(unit: Unit, rules: str, texts: Iterator[str]) -> Iterator[str]:
    """Put a document around the text of its procedures, each of which starts with a comma."""
    envelope = {"schema": SCHEMA, "file": unit.source.path, "dialect": unit.dialect, "rules": rules}
    yield f'{{{json_members(envelope)}, "procedures": ['
    yield next(texts, "").removeprefix(",")
    yield from texts
    yield "]}\n"


def json_procedure(unit: Unit, procedure: PackedProcedure, members: Iterable[str]) -> Iterator[str]:
    return chain([_opening(unit, procedure)], members, ["}"])


def json_members(values: dict[str, object]) -> str:
    return json.dumps(values)[1:-1]


def json_array(key: str, items: Iterable[str], at_once: int = 64) -> Iterator[str]:
    yield f'"{key}": ['
    separator, items = "\n    ", iter(items)
    while batch := _BETWEEN_ITEMS.join(islice(items, at_once)):
        yield separator + batch
        separator = _BETWEEN_ITEMS
    yield "]"


def _opening(unit: Unit, procedure: PackedProcedure) -> str:
    opening = f',\n  {{"name": {_string(procedure.name)}, "params": {procedure.params}, '
    if unit.dialect != "piglet":
        return opening
    first = procedure.first_new_temp
    has_new_temps = first is not None and first in procedure.dests
    name = f'"{unit.spell(first or 0)}"' if has_new_temps else "null"
    return f'{opening}"first_new_temp": {name}, '
