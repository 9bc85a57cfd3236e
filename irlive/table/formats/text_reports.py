"""Writes summaries, live ranges and interference graphs for a terminal."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence

from irlive.base.shells import command_line
from irlive.base.terminal import pad, printable, wrap
from irlive.base.wording import count_of, display_width
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.interference import InterferenceGraph
from irlive.liveness.mentions import Mentions
from irlive.liveness.ranges import Ranges, interval_of, segment_list
from irlive.liveness.summary import SummaryRow
from irlive.table.formats.format import Format
from irlive.table.formats.headings import NARROWEST, file_heading, painted_lines, procedure_heading
from irlive.table.lowered import LoweredView
from irlive.table.notation import legend, short_notation
from irlive.table.shown import INTERFERENCE, RANGES

_FIGURES = " %10d %7d %10d %9d %7d %7d\n"
_AROUND_THE_PEAK = 5  # rows on each side
_ABOUT_RANGES = "intervals count positions, and segments count two points for each"


class TextReports(Format):
    between_files = "\n"

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        note = {RANGES: _ABOUT_RANGES, INTERFERENCE: legend(unit)}.get(self.shown.view, "")
        yield file_heading(unit, self.shown.rules, self.style, note)
        yield from texts

    def summary(self, unit: Unit, rows: Sequence[SummaryRow]) -> Iterator[str]:
        style = self.style
        headings = "statements  blocks  variables  pressure  at pos    line"
        widths = [display_width(row.name) for row in rows]
        width = max(len("procedure"), min(max(widths), style.width - len(headings) - 1))
        yield style.paint(f"{pad('procedure', width)} {headings}", "bold") + "\n"
        for (name, _, summary, line), taken in zip(rows, widths, strict=True):
            if taken > width:
                yield from (part + "\n" for part in wrap(name, style.width))
                name, taken = "", 0
            yield name + " " * (width - taken) + _FIGURES % (*summary, line)
        yield self._how_to_see(unit, max(rows, key=lambda row: row.summary.max_pressure))

    def _how_to_see(self, unit: Unit, peak: SummaryRow) -> str:
        pos, last = peak.summary.max_pressure_pos, peak.summary.statements
        around = f"{max(0, pos - _AROUND_THE_PEAK)}-{min(last, pos + _AROUND_THE_PEAK)}"
        options = ["--proc", peak.name, "--pos", around]
        if self.shown.rules != "sound":
            options += "--rules", self.shown.rules
        path, lead = unit.source.path, "To see the peak:"
        command = printable(command_line(["irlive", path, *options]))
        is_too_long = self.style.has_width and display_width(f"{lead} {command}") > self.style.width
        if is_too_long or path == "<stdin>":
            command = command_line(["irlive", "FILE", *options])
        return painted_lines(f"{lead} {command}", "dim", self.style)

    def ranges(self, analysis: Analysis, ranges: Ranges, mentions: Mentions) -> Iterator[str]:
        style, (bounds, crossing) = self.style, ranges
        yield procedure_heading(analysis.procedure, style)
        spell = LoweredView(analysis.unit, analysis.procedure).spell
        crosses = style.paint("call", "yellow")
        lines = array("Q", analysis.unit.source.lines(analysis.procedure.offsets))
        width = max(len("variable"), len(spell(max(bounds, default=0))))
        span = max(len("lines"), 2 * len(str(max(lines))) + 1)
        reach = max(len("interval"), 2 * len(str(len(lines))) + 1)
        headings = f"{'variable':{width}}  {'interval':{reach}}  crosses  {'lines':{span}}  "
        yield style.paint(headings + "segments", "bold") + "\n"
        for variable, points in bounds.items():
            mark = crosses if variable in crossing else "-   "
            first, last = interval_of(points)
            interval, where = f"{first}-{last}", f"{lines[first]}-{lines[last]}"
            if lines[first] == lines[last]:
                where = str(lines[first])
            lead = f"{spell(variable):{width}}  {interval:{reach}}  {mark}     {where:{span}}  "
            yield self._with_list(lead, segment_list(points, "[%d,%d)", " "), len(headings))

    def interference(self, analysis: Analysis, graph: InterferenceGraph) -> Iterator[str]:
        style, unit = self.style, analysis.unit
        view = LoweredView(unit, analysis.procedure)
        notation = short_notation(unit).of(view)
        width = max(len("variable"), len(view.spell(max(graph.nodes, default=0))))
        sources: dict[int, list[int]] = defaultdict(list)
        for dest, source in graph.moves:
            sources[dest].append(source)
        rows, moves, degrees = [], [], 0  # the heading has to wait for the number of edges
        for node in graph.nodes:
            others = graph.neighbours(node)
            degrees += len(others)
            lead = f"{view.spell(node):{width}}  {len(others):6}  "
            rows.append(self._with_list(lead, notation.cell_of(sorted(others)) or "-", len(lead)))
            for source in sources.get(node, ()):
                conflict = "  (they interfere)" if source in others else ""
                moves.append(f"move {unit.spell(node)} <- {unit.spell(source)}{conflict}\n")
        sizes = map(count_of, (len(rows), degrees // 2, len(moves)), ("node", "edge", "move"))
        yield procedure_heading(analysis.procedure, style, f", {', '.join(sizes)}")
        yield style.paint(f"{'variable':{width}}  degree  interferes with", "bold") + "\n"
        yield from rows
        yield from moves

    def _with_list(self, lead: str, items: str, indent: int) -> str:
        lines = wrap(items, max(NARROWEST, self.style.width - indent))
        return lead + ("\n" + " " * indent).join(lines) + "\n"
