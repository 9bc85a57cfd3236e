"""Writes JSON as it is computed, with one row on each line.

Rows are put together as text, which is several times faster than `json.dumps`. That is safe because
variables are ASCII words and numbers, and every name from the user goes through `_string`.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, islice
from json.encoder import encode_basestring_ascii as _string
from typing import TYPE_CHECKING

from irlive.base.columns import Columns
from irlive.base.version import SCHEMA
from irlive.ir.machine import variable_name
from irlive.ir.packed import PackedProcedure, Unit, temp_name
from irlive.liveness.analysis import Analysis
from irlive.liveness.pressure import Summary
from irlive.liveness.ranges import Ranges, interval_of, segment_list
from irlive.liveness.rounds import Round, textbook_rounds
from irlive.table.cells import Batch, cells_of
from irlive.table.formats.format import Format, RowEdges
from irlive.table.notation import Notation
from irlive.table.options import DATA_NAMES, rows_to_show

if TYPE_CHECKING:
    from irlive.liveness.interference import InterferenceGraph
    from irlive.liveness.mentions import Mentions

_BETWEEN_ITEMS = ",\n    "


class JsonFormat(Format):
    def usual_columns(self) -> Sequence[str]:
        pos, line, *others = usual = self.options.usual_columns()
        return usual if self.options.blocks else (pos, line, "column", *others)

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        return json_document(unit, self.options.rules, texts)

    def notation(self, unit: Unit) -> Notation:
        name = _quoted_location if unit.is_kanga else _quoted_temp
        return Notation(name, ", ", _string, _string, between_ends=", ", null="null")

    def row_edges(self, batch: Batch) -> RowEdges:
        first = _BETWEEN_ITEMS
        if batch.is_first:
            key = "blocks" if self.options.blocks else "positions"
            first = _opening(batch.view.unit, batch.view.procedure) + f'"{key}": [\n    '
        return RowEdges(_BETWEEN_ITEMS, "}", first, "}]}" if batch.is_last else "}")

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

    def rounds(self, analysis: Analysis) -> Iterator[str]:
        of_blocks = self.options.blocks
        cells = cells_of(analysis, self.notation(analysis.unit), of_blocks=of_blocks)
        rounds = textbook_rounds(analysis.sets, self.options.order, of_blocks=of_blocks)
        key = "block" if of_blocks else "pos"

        @cache  # most sets are the same from one round to the next
        def array(variables: frozenset[int]) -> str:
            return f"[{cells.speller.cell_of(sorted(variables))}]"

        def rows(each: Round) -> str:
            texts = (
                f'{{"{key}": {pos}, "in": {array(live_in)}, "out": {array(live_out)}}}'
                for pos, (live_in, live_out) in enumerate(zip(*each, strict=True))
            )
            return "[" + f"{_BETWEEN_ITEMS} ".join(texts) + "]"

        whole = Batch(cells.view, rows_to_show(analysis, self.options), is_last=False)
        final = self.table(whole, cells.columns(whole.rows, self.columns))
        return chain(final, ["], "], json_array("rounds", map(rows, rounds), at_once=1), ["}"])

    def summary(self, unit: Unit, summaries: Mapping[PackedProcedure, Summary]) -> Iterator[str]:
        for procedure, summary in summaries.items():
            yield from json_procedure(unit, procedure, [json_members(summary._asdict())])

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


def _quoted_temp(variable: int) -> str:
    return f'"{temp_name(variable)}"'


def _quoted_location(variable: int) -> str:
    return f'"{variable_name(variable)}"'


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
