"""Writes summaries, live ranges and interference graphs for a terminal."""

from array import array
from collections.abc import Iterator, Sequence

from irlive.base.wording import count_of, display_width
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.ranges import interval_of
from irlive.liveness.summary import SummaryRow
from irlive.render.headings import file_heading, procedure_heading
from irlive.render.lowered import LoweredView
from irlive.render.short_sets import short_notation
from irlive.render.terminal import Style, pad, wrap

_FIGURES = " %10d %7d %10d %9d %7d %7d\n"
_NARROWEST = 20  # a list wraps at no less, however narrow the window


def text_summary(unit: Unit, rules: str, rows: Sequence[SummaryRow], style: Style) -> Iterator[str]:
    yield file_heading(unit, rules, style)
    headings = "statements  blocks  variables  pressure  at pos    line"
    widths = [display_width(row.name) for row in rows]
    width = max(len("procedure"), min(max(widths), style.width - len(headings) - 1))
    yield style.paint(f"{pad('procedure', width)} {headings}", "bold") + "\n"
    for (name, _, summary, line), taken in zip(rows, widths, strict=True):
        if taken > width:
            yield from (part + "\n" for part in wrap(name, style.width))
            name, taken = "", 0
        yield name + " " * (width - taken) + _FIGURES % (*summary, line)


def segment_list(bounds: list[int], template: str, separator: str) -> str:
    """Put each start and end of `bounds` into the template, and join the results."""
    return separator.join([template] * (len(bounds) // 2)) % tuple(bounds)


def ranges_heading(unit: Unit, rules: str, style: Style) -> str:
    note = "intervals count positions, and segments count two points for each"
    return file_heading(unit, rules, style, note)


def text_ranges(style: Style, analysis: Analysis) -> Iterator[str]:
    yield procedure_heading(analysis.procedure, style)
    bounds, crossing = analysis.ranges()
    spell = LoweredView(analysis.unit, analysis.procedure).spell
    crosses = style.paint("call", "yellow")
    lines = array("Q", analysis.unit.source.lines(analysis.procedure.offsets))
    width = max(len("variable"), len(spell(max(bounds, default=0))))
    span = max(len("lines"), 2 * len(str(max(lines))) + 1)
    reach = max(len("interval"), 2 * len(str(len(lines))) + 1)
    headings = f"{'variable':{width}}  {'interval':{reach}}  crosses  {'lines':{span}}  "
    yield style.paint(headings + "segments", "bold") + "\n"
    room, line_break = max(_NARROWEST, style.width - len(headings)), "\n" + " " * len(headings)
    for variable, points in bounds.items():
        mark = crosses if variable in crossing else "-   "
        first, last = interval_of(points)
        interval, where = f"{first}-{last}", f"{lines[first]}-{lines[last]}"
        if lines[first] == lines[last]:
            where = str(lines[first])
        segments = line_break.join(wrap(segment_list(points, "[%d,%d)", " "), room))
        lead = f"{spell(variable):{width}}  {interval:{reach}}  {mark}     {where:{span}}"
        yield f"{lead}  {segments}\n"


def text_interference(style: Style, analysis: Analysis) -> Iterator[str]:
    unit, graph = analysis.unit, analysis.interference()
    neighbours: dict[int, list[int]] = {node: [] for node in graph.nodes}
    for lower, higher in graph.edges():
        neighbours[lower].append(higher)
        neighbours[higher].append(lower)
    edges = count_of(sum(map(len, graph.higher.values())), "edge")
    size = f"{count_of(len(graph.nodes), 'node')}, {edges}, {count_of(len(graph.moves), 'move')}"
    yield procedure_heading(analysis.procedure, style, f", {size}")
    view = LoweredView(unit, analysis.procedure)
    notation = short_notation(unit).of(view)
    width = max(len("variable"), len(view.spell(max(graph.nodes, default=0))))
    yield style.paint(f"{'variable':{width}}  degree  interferes with", "bold") + "\n"
    for node, others in neighbours.items():
        lead = f"{view.spell(node):{width}}  {len(others):6}  "
        lines = wrap(notation.cell_of(others) or "-", max(_NARROWEST, style.width - len(lead)))
        yield lead + ("\n" + " " * len(lead)).join(lines) + "\n"
    for dest, source in graph.moves:
        conflict = "  (they interfere)" if source in neighbours[dest] else ""
        yield f"move {unit.spell(dest)} <- {unit.spell(source)}{conflict}\n"
