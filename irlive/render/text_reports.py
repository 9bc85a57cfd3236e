"""Summaries, ranges and interference, for reading."""

from collections.abc import Iterable, Iterator

from irlive.analysis.procedure import Analysis
from irlive.analysis.summary import summarize
from irlive.errors import count_of
from irlive.ir import Unit
from irlive.render.compact import compact_cells, legend
from irlive.render.headings import file_heading, procedure_heading
from irlive.render.lowered import Lowered
from irlive.render.terminal import Style, pad, wrap
from irlive.text.widths import display_width

_NARROWEST = 20  # a list wraps at no less, however narrow the window


def text_summary(
    unit: Unit, rules: str, analyses: Iterable[Analysis], style: Style
) -> Iterator[str]:
    yield file_heading(unit, rules, style)
    headings = "statements  blocks  variables  pressure  at pos    line"
    longest = max(map(display_width, ["procedure", *unit.procedures]))
    width = max(len("procedure"), min(longest, style.width - len(headings) - 1))
    yield style.paint(f"{pad('procedure', width)} {headings}", "bold") + "\n"
    for analysis in analyses:
        statements, blocks, variables, pressure, pos = summarize(analysis.sets)
        name = analysis.procedure.name
        if display_width(name) > width:
            yield from (line + "\n" for line in wrap(name, style.width))
            name = ""
        figures = f"{statements:10} {blocks:7} {variables:10} {pressure:9} {pos:7}"
        yield f"{pad(name, width)} {figures} {analysis.line(pos):7}\n"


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
        spell = Lowered(unit, analysis.procedure).spell if unit.dialect == "piglet" else unit.spell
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
