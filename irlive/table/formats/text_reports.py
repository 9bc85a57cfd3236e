"""Writes summaries, live ranges and interference graphs for a terminal."""

import os
from collections.abc import Iterator, Mapping
from itertools import groupby, islice
from operator import itemgetter

from irlive.base.columns import report_table
from irlive.base.escaping import command_line
from irlive.base.terminal import printable
from irlive.base.wording import count_of, display_width
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.interference import InterferenceGraph
from irlive.liveness.mentions import Mentions
from irlive.liveness.pressure import Summary
from irlive.liveness.ranges import Ranges, interval_of, segment_list
from irlive.table.cells import ROWS_IN_A_BATCH
from irlive.table.formats.format import Format, file_heading, painted_lines, procedure_heading
from irlive.table.lowered import LoweredView
from irlive.table.notation import legend, short_notation
from irlive.table.options import INTERFERENCE, RANGES

_FIGURES = ("statements", "blocks", "variables", "pressure", "at pos", "line")
_ABOUT_RANGES = "intervals count positions, and segments count two points for each"


class TextReports(Format):
    between_files = "\n"

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        note = {RANGES: _ABOUT_RANGES, INTERFERENCE: legend(unit)}.get(self.options.view, "")
        if self.options.lines or self.options.positions:
            note = "the cheapest to spill comes first"
        yield file_heading(unit, self.options.rules, self.style, note)
        yield from texts

    def summary(self, unit: Unit, summaries: Mapping[PackedProcedure, Summary]) -> Iterator[str]:
        rows = [
            (*summary, unit.line(each, summary.max_pressure_pos))
            for each, summary in summaries.items()
        ]
        columns = {"procedure": [each.name for each in summaries]}
        for heading, figures in zip(_FIGURES, zip(*rows, strict=True), strict=True):
            columns[heading] = list(map(repr, figures))
        yield report_table(columns, self.style, _FIGURES, wrapping=["procedure"])
        yield self._how_to_see(unit, *max(summaries.items(), key=lambda each: each[1].max_pressure))

    def _how_to_see(self, unit: Unit, procedure: PackedProcedure, peak: Summary) -> str:
        options = ["--proc", procedure.name, "--pos", str(peak.max_pressure_pos)]
        if self.options.rules != "sound":
            options += "--rules", self.options.rules
        path, lead = unit.source.path, "What is live at the peak:"
        argument = os.path.join(os.curdir, path) if path.startswith("-") else path
        command = printable(command_line(["irlive", "ranges", argument, *options]))
        is_too_long = self.style.has_width and display_width(f"{lead} {command}") > self.style.width
        if is_too_long or path == "<stdin>":
            command = command_line(["irlive", "ranges", "FILE", *options])
        return painted_lines(f"{lead} {command}", "dim", self.style)

    def ranges(self, analysis: Analysis, ranges: Ranges, mentions: Mentions) -> Iterator[str]:
        yield procedure_heading(analysis.procedure, self.style)
        spell = LoweredView(analysis.unit, analysis.procedure).spell
        lines = list(analysis.unit.source.lines(analysis.procedure.offsets))
        items = iter(ranges.bounds.items())
        while batch := dict(islice(items, ROWS_IN_A_BATCH)):
            intervals = list(map(interval_of, batch.values()))
            ends = [(lines[first], lines[last]) for first, last in intervals]
            columns = {
                "variable": list(map(spell, batch)),
                "weight": [repr(mentions.weights[each]) for each in batch],
                "interval": [f"{first}-{last}" for first, last in intervals],
                "crosses": ["call" if each in ranges.crossing_calls else "-" for each in batch],
                "lines": [
                    f"{first}-{last}" if first != last else f"{first}" for first, last in ends
                ],
            }
            if not (self.options.lines or self.options.positions):  # they would fill the screen
                columns["segments"] = [
                    segment_list(each, "[%d,%d)", " ") for each in batch.values()
                ]
            yield report_table(columns, self.style, ["weight"], wrapping=["segments"])

    def interference(self, analysis: Analysis, graph: InterferenceGraph) -> Iterator[str]:
        unit, view = analysis.unit, LoweredView(analysis.unit, analysis.procedure)
        speller = short_notation(unit).of(view)
        neighbours = map(sorted, map(graph.neighbours, graph.chosen))
        rows = [(len(others), speller.cell_of(others) or "-") for others in neighbours]
        is_whole = graph.nodes is graph.chosen
        edges = sum(degree for degree, _ in rows) // 2 if is_whole else len([*graph.edges()])
        sizes = map(count_of, (len(graph.nodes), edges, len(graph.moves)), ("node", "edge", "move"))
        yield procedure_heading(analysis.procedure, self.style, f", {', '.join(sizes)}")
        columns = {
            "variable": list(map(view.spell, graph.chosen)),
            "degree": [repr(degree) for degree, _ in rows],
            "interferes with": [cell for _, cell in rows],
        }
        yield report_table(columns, self.style, ["degree"], wrapping=["interferes with"])
        for dest, moves in groupby(graph.moves, itemgetter(0)):
            others = graph.neighbours(dest)
            for _, source in moves:
                conflict = "  (they interfere)" if source in others else ""
                yield f"move {unit.spell(dest)} <- {unit.spell(source)}{conflict}\n"
