"""Summaries, ranges and interference, for reading."""

from collections.abc import Iterable, Iterator, Sequence

from irlive.analysis.procedure import Analysis
from irlive.analysis.summary import SummaryRow
from irlive.errors import count_of
from irlive.ir import Unit
from irlive.render.compact import compact_cells, legend
from irlive.render.headings import file_heading, procedure_heading
from irlive.render.lowered import Lowered
from irlive.render.terminal import Style, pad, wrap
from irlive.text.widths import display_width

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
    """Each start and end in `bounds`, put into `template`."""
    return separator.join([template] * (len(bounds) // 2)) % tuple(bounds)


def text_ranges(
    unit: Unit, rules: str, analyses: Iterable[Analysis], style: Style
) -> Iterator[str]:
    yield file_heading(unit, rules, style, "point 2*pos is before a statement, 2*pos+1 after it")
    crosses = style.paint("call", "yellow")
    for analysis in analyses:
        yield procedure_heading(analysis, style)
        bounds, crossing = analysis.ranges()
        spell = Lowered(unit, analysis.procedure).spell
        width = max(len("variable"), len(spell(max(bounds, default=0))))
        yield style.paint(f"{'variable':{width}}  crosses  segments", "bold") + "\n"
        indent = width + len("  crosses  ")
        room, line_break = max(_NARROWEST, style.width - indent), "\n" + " " * indent
        for variable, points in bounds.items():
            mark = crosses if variable in crossing else "-   "
            segments = line_break.join(wrap(segment_list(points, "[%d,%d)", " "), room))
            yield f"{spell(variable):{width}}  {mark}     {segments}\n"


def text_interference(
    unit: Unit, rules: str, analyses: Iterable[Analysis], style: Style
) -> Iterator[str]:
    yield file_heading(unit, rules, style, f"in sets, {legend(unit)}")
    for analysis in analyses:
        graph = analysis.interference()
        neighbours: dict[int, list[int]] = {node: [] for node in graph.nodes}
        for lower, higher in graph.edges():
            neighbours[lower].append(higher)
            neighbours[higher].append(lower)
        edges = count_of(sum(map(len, graph.higher.values())), "edge")
        size = (
            f"{count_of(len(graph.nodes), 'node')}, {edges}, {count_of(len(graph.moves), 'move')}"
        )
        yield procedure_heading(analysis, style, f", {size}")
        lowered = Lowered(unit, analysis.procedure)
        cells = compact_cells(lowered)
        width = max(len("variable"), len(lowered.spell(max(graph.nodes, default=0))))
        yield style.paint(f"{'variable':{width}}  degree  interferes with", "bold") + "\n"
        for node, others in neighbours.items():
            lead = f"{lowered.spell(node):{width}}  {len(others):6}  "
            lines = wrap(cells.of(others) or "-", max(_NARROWEST, style.width - len(lead)))
            yield lead + ("\n" + " " * len(lead)).join(lines) + "\n"
        for dest, source in graph.moves:
            conflict = "  (they interfere)" if source in neighbours[dest] else ""
            yield f"move {unit.spell(dest)} <- {unit.spell(source)}{conflict}\n"
