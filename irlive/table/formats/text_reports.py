"""Writes summaries, live ranges and interference graphs for a terminal."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice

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
_AROUND_THE_PEAK = 5  # rows on each side
_ABOUT_RANGES = "intervals count positions, and segments count two points for each"


class TextReports(Format):
    between_files = "\n"

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        note = {RANGES: _ABOUT_RANGES, INTERFERENCE: legend(unit)}.get(self.options.view, "")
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
        pos, last = peak.max_pressure_pos, peak.statements
        around = f"{max(0, pos - _AROUND_THE_PEAK)}-{min(last, pos + _AROUND_THE_PEAK)}"
        options = ["--proc", procedure.name, "--pos", around]
        if self.options.rules != "sound":
            options += "--rules", self.options.rules
        path, lead = unit.source.path, "To see the peak:"
        command = printable(command_line(["irlive", path, *options]))
        is_too_long = self.style.has_width and display_width(f"{lead} {command}") > self.style.width
        if is_too_long or path == "<stdin>":
            command = command_line(["irlive", "FILE", *options])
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
                "interval": [f"{first}-{last}" for first, last in intervals],
                "crosses": ["call" if each in ranges.crossing_calls else "-" for each in batch],
                "lines": [
                    f"{first}-{last}" if first != last else f"{first}" for first, last in ends
                ],
                "segments": [segment_list(points, "[%d,%d)", " ") for points in batch.values()],
            }
            yield report_table(columns, self.style, wrapping=["segments"])

    def interference(self, analysis: Analysis, graph: InterferenceGraph) -> Iterator[str]:
        unit, view = analysis.unit, LoweredView(analysis.unit, analysis.procedure)
        speller = short_notation(unit).of(view)
        sources: dict[int, list[int]] = defaultdict(list)
        for dest, source in graph.moves:
            sources[dest].append(source)
        degrees, lists, moves = [], [], []  # the heading has to wait for the number of edges
        for node in graph.nodes:
            others = graph.neighbours(node)
            degrees.append(len(others))
            lists.append(speller.cell_of(sorted(others)) or "-")
            for source in sources.get(node, ()):
                conflict = "  (they interfere)" if source in others else ""
                moves.append(f"move {unit.spell(node)} <- {unit.spell(source)}{conflict}\n")
        sizes = map(count_of, (len(lists), sum(degrees) // 2, len(moves)), ("node", "edge", "move"))
        yield procedure_heading(analysis.procedure, self.style, f", {', '.join(sizes)}")
        columns = {
            "variable": list(map(view.spell, graph.nodes)),
            "degree": list(map(repr, degrees)),
        }
        columns["interferes with"] = lists
        yield report_table(columns, self.style, ["degree"], wrapping=["interferes with"])
        yield "".join(moves)
