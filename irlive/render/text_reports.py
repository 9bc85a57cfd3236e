"""Summaries, ranges and interference, for reading."""

from collections.abc import Iterable, Iterator

from irlive.analysis.procedure import Analysis
from irlive.analysis.summary import summarize
from irlive.errors import count_of
from irlive.ir import Unit
from irlive.render.compact import compact_set, legend
from irlive.render.terminal import Style, display_width, pad, wrap
from irlive.render.text_table import file_heading, procedure_heading


def text_summary(
    unit: Unit, rules: str, analyses: Iterable[Analysis], style: Style
) -> Iterator[str]:
    yield file_heading(unit, rules, style)
    width = min(48, max(map(display_width, ["procedure", *unit.procedures])))
    headings = "statements   blocks  variables  max pressure  first at"
    yield style.paint(f"{pad('procedure', width)}  {headings}", "bold") + "\n"
    for analysis in analyses:
        statements, blocks, variables, pressure, pos = summarize(analysis.sets)
        figures = f"{statements:10}  {blocks:7}  {variables:9}  {pressure:12}"
        place = f"pos {pos}, line {analysis.line(pos)}"
        yield f"{pad(analysis.procedure.name, width)}  {figures}  {place}\n"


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
        width = max(len("variable"), len(unit.spell(max(bounds, default=0))))
        yield style.paint(f"{'variable':{width}}  crosses  segments", "bold") + "\n"
        for variable, points in bounds.items():
            name, mark = (
                unit.spell(variable).ljust(width),
                crosses if variable in crossing else "-   ",
            )
            yield f"{name}  {mark}     {segment_list(points, '[%d,%d)', ' ')}\n"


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
        yield f"{procedure_heading(analysis, style).rstrip()}, {size}\n"
        width = max(len("variable"), len(unit.spell(max(graph.nodes, default=0))))
        yield style.paint(f"{'variable':{width}}  degree  interferes with", "bold") + "\n"
        for node, others in neighbours.items():
            lead = f"{unit.spell(node):{width}}  {len(others):6}  "
            lines = wrap(compact_set(unit, others) or "-", max(20, style.width - len(lead)))
            yield lead + ("\n" + " " * len(lead)).join(lines) + "\n"
        for dest, source in graph.moves:
            conflict = "  (they interfere)" if source in neighbours[dest] else ""
            yield f"move {unit.spell(dest)} <- {unit.spell(source)}{conflict}\n"
