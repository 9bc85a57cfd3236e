"""Writes the table, the summary, the ranges and the interference graph as CSV."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice

from irlive.base.columns import Columns
from irlive.base.escaping import text_cell
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.interference import InterferenceGraph
from irlive.liveness.mentions import Mentions
from irlive.liveness.pressure import Summary
from irlive.liveness.ranges import Ranges, interval_of, segment_list
from irlive.table.cells import ROWS_IN_A_BATCH, Batch
from irlive.table.formats.format import Format, RowEdges
from irlive.table.notation import Notation
from irlive.table.options import DATA_NAMES, INTERFERENCE, RANGES, SUMMARY

_file_cell = lru_cache(maxsize=1)(text_cell)


class CsvFormat(Format):
    def usual_columns(self) -> Sequence[str]:
        return ("procedure", *self.options.usual_columns(), "file")

    def header(self) -> str:
        if self.options.view == SUMMARY:
            return f"procedure,params,{','.join(Summary._fields)},max_pressure_line,file\n"
        if self.options.view == RANGES:
            return "procedure,var,first,last,crosses_call,weight,file,segments\n"
        if self.options.view == INTERFERENCE:
            return "procedure,kind,var,other,file\n"
        return ",".join(DATA_NAMES.get(name, name) for name in self.columns) + "\n"

    def notation(self, unit: Unit) -> Notation:
        return Notation(unit.spell, ",", path=_file_cell, between_ends=",")

    def row_edges(self, batch: Batch) -> RowEdges:
        return RowEdges("", "\n", "", "\n")

    def row_texts(self, columns: Columns) -> list[list[str]]:
        for name in columns.keys() & self.lists:
            columns[name] = [f'"{cell}"' if "," in cell else cell for cell in columns[name]]
        if len(columns) == 1:  # a reader would skip an empty line
            return [[cell or '""' for cell in cells] for cells in columns.values()]
        return [list(map(",".join, zip(*columns.values(), strict=True)))]

    def summary(self, unit: Unit, summaries: Mapping[PackedProcedure, Summary]) -> Iterator[str]:
        file = text_cell(unit.source.path)
        for procedure, summary in summaries.items():
            line = unit.line(procedure, summary.max_pressure_pos)
            yield (
                ",".join(map(str, (procedure.name, procedure.params, *summary, line, file))) + "\n"
            )

    def ranges(self, analysis: Analysis, ranges: Ranges, mentions: Mentions) -> Iterator[str]:
        name, file = analysis.procedure.name, text_cell(analysis.unit.source.path)
        for variable, points in ranges.bounds.items():
            first, last = interval_of(points)
            crosses = "true" if variable in ranges.crossing_calls else "false"
            var, weight = analysis.unit.spell(variable), mentions.weights[variable]
            segments = _cell(segment_list(points, "%d-%d", ","))
            yield f"{name},{var},{first},{last},{crosses},{weight},{file},{segments}\n"

    def interference(self, analysis: Analysis, graph: InterferenceGraph) -> Iterator[str]:
        name, file = analysis.procedure.name, text_cell(analysis.unit.source.path)
        spelt = {node: analysis.unit.spell(node) for node in graph.nodes}
        yield "".join([f"{name},node,{each},,{file}\n" for each in spelt.values()])
        for kind, pairs in (("edge", graph.edges()), ("move", iter(graph.moves))):
            while some := list(islice(pairs, ROWS_IN_A_BATCH)):
                yield "".join([f"{name},{kind},{spelt[a]},{spelt[b]},{file}\n" for a, b in some])


def _cell(members: str) -> str:
    return f'"{members}"' if "," in members else members
