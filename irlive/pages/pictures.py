"""Prepares the report's pictures of the flow graph and the interference graph.

This decides what each picture holds and how large its nodes are. Graphviz then places the nodes,
and assets/report_pictures.js draws them.

Graphviz is given only empty, numbered nodes, so no text of the user's ever reaches it.
"""

import re
import shutil
import subprocess
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from irlive.base import limits
from irlive.base.terminal import wrap
from irlive.liveness.analysis import Analysis
from irlive.liveness.interference import InterferenceGraph
from irlive.table.formats.dot import branch_conditions
from irlive.table.notation import Speller

# These sizes, in pixels, match the style of a block in assets/report.css.
_CHARACTER = 7.3
_LINE = 16
_BLOCK_PADDING = 14, 8
_NODE = 28
_MARGIN = 20

_GUTTER = 4  # characters, for a position or for "out"
_NARROWEST_BLOCK, _WIDEST_BLOCK = 14, 48  # characters
_SET_LINES = 5
# A larger interference graph is shown one variable at a time.
_READABLE_VARIABLES, _READABLE_EDGES = 40, 80

_NOT_INSTALLED = (
    "This picture needs Graphviz, which was not installed when the report was written.\n\n"
    "Install it with `apt install graphviz`, `brew install graphviz` or `winget install graphviz`, "
    "and run `irlive report` again."
)

_PIXELS_PER_INCH = 72
_GRAPH_PREFIX = r"\bg(\d+)_"


class BareGraph(NamedTuple):
    is_directed: bool  # if so it is laid out in layers, and if not by springs
    sizes: Sequence[tuple[float, float]]  # each node's width and height, in pixels
    edges: Sequence[tuple[int, int]]


@dataclass
class Picture:
    data: dict[str, object] = field(default_factory=dict)  # what the page's script is given
    graph: BareGraph | None = None  # what is still to be laid out


def flow_picture(analysis: Analysis, speller: Speller) -> Picture:
    sets, labels = analysis.sets, analysis.procedure.labels_by_position()
    for size, limit, what in (
        (len(sets) - 1, limits.PICTURE_STATEMENTS, "statements"),
        (len(sets.blocks), limits.PICTURE_BLOCKS, "blocks"),
    ):
        if size > limit:
            return _too_large(size, limit, what, "table")
    blocks, sizes = [], []
    for block in range(len(sets.blocks)):
        span = sets.blocks.positions(block)
        statements = [" ".join([*labels.get(pos, ()), analysis.text(pos)]) for pos in span]
        ends = sets.block_in(block), sets.block_out(block)
        texts = [speller.cell_of(sorted(variables)) for variables in ends]
        width = min(max(_NARROWEST_BLOCK, *map(len, statements + texts)) + 1, _WIDEST_BLOCK)
        in_lines, out_lines = (_lines_for(text, width) for text in texts)
        blocks.append(
            {
                "first": span[0],
                "last": span[-1],
                "setWidth": width,
                "inLines": in_lines,
                "outLines": out_lines,
                "conditions": branch_conditions(analysis, block),
            }
        )
        height = (in_lines + len(span) + out_lines) * _LINE + _BLOCK_PADDING[1]
        sizes.append(((_GUTTER + width) * _CHARACTER + _BLOCK_PADDING[0], height))
    successors = enumerate(sets.blocks.graph.succ)
    edges = [(block, target) for block, targets in successors for target in targets]
    return Picture({"blocks": blocks}, BareGraph(True, sizes, edges))


def _lines_for(text: str, width: int) -> int:
    """Count the lines that a set gets. The script leaves 3 characters of a wrapped line spare."""
    if len(text) <= width:
        return 1
    return min(len(wrap(text, width - 4)), _SET_LINES)


def interference_picture(
    graph: InterferenceGraph | None, short: Callable[[int], str], index: Mapping[int, int]
) -> Picture:
    """`index` gives each variable's place in the page's list of them."""
    if not index:
        return Picture({"missing": "This procedure has no variables."})
    if graph is None:
        return _too_large(len(index), limits.PICTURE_VARIABLES, "variables", "interference")
    edges = [(index[one], index[other]) for one, other in graph.edges()]
    if len(edges) > limits.PICTURE_EDGES:
        return _too_large(len(edges), limits.PICTURE_EDGES, "interferences", "interference")
    moves = [(index[dest], index[source]) for dest, source in graph.moves]
    if len(edges) > _READABLE_EDGES or len(index) > _READABLE_VARIABLES:
        return Picture({"edges": edges, "moves": moves, "isCrowded": True})
    sizes = [(max(_NODE, (len(short(each)) + 1.5) * _CHARACTER), _NODE) for each in index]
    return Picture({"edges": edges, "moves": moves}, BareGraph(False, sizes, edges + moves))


def _too_large(size: int, limit: int, what: str, command: str) -> Picture:
    missing = (
        f"This procedure has {size:,} {what}, and a picture shows at most {limit:,}.\n\n"
        f"`irlive {command} --format dot` writes the graph of any procedure for Graphviz."
    )
    return Picture({"missing": missing})


def add_layouts(pictures: Iterable[Picture]) -> None:
    """Give each picture its layout, or the reason why it has none. The smallest go first."""
    waiting = [(picture.graph, picture.data) for picture in pictures if picture.graph]
    waiting.sort(key=lambda each: len(each[0].sizes) + len(each[0].edges))
    layouts, reason = {}, _NOT_INSTALLED
    if dot := shutil.which("dot"):
        layouts = _layouts(dot, [graph for graph, _ in waiting])
        reason = (
            f"Graphviz failed, or did not get to this picture in {limits.PICTURE_SECONDS} seconds."
            "\n\nRun `irlive report` again with --proc, to draw this procedure alone. An "
            "interference graph also needs Graphviz's neato plugin."
        )
    for index, (_, data) in enumerate(waiting):
        data.update({"layout": layouts[index]} if index in layouts else {"missing": reason})


def _layouts(dot: str, graphs: Sequence[BareGraph]) -> dict[int, dict[str, object]]:
    """Return the layouts that Graphviz gives in the time, by each graph's index.

    It leaves out a graph for which it lacks a plugin, so each node's name has its graph's index.
    """
    text = "\n".join(
        line for index, graph in enumerate(graphs) for line in _dot_lines(index, graph)
    )
    try:
        command, seconds = [dot, "-Tplain"], limits.PICTURE_SECONDS
        output = subprocess.run(
            command, input=text.encode(), capture_output=True, timeout=seconds, check=False
        ).stdout
    except subprocess.TimeoutExpired as stopped:
        output = stopped.stdout or b""
    except OSError:
        return {}
    layouts = {}
    for plain in output.decode(errors="replace").split("stop")[:-1]:
        with suppress(ValueError, OverflowError, LookupError):  # such as a place that is nan
            index = int(re.findall(_GRAPH_PREFIX, plain)[0])
            layouts[index] = _layout(re.sub(_GRAPH_PREFIX, "", plain), graphs[index])
    return layouts


def _dot_lines(index: int, graph: BareGraph) -> Iterator[str]:
    if graph.is_directed:
        yield 'digraph { layout=dot; ranksep=0.4; node [shape=box, fixedsize=true, label=""];'
    else:
        yield 'graph { layout=neato; overlap=false; sep="+5"; pack=16; edge [len=1.3];'
        yield 'node [fixedsize=true, label=""];'
    for node, (width, height) in enumerate(graph.sizes):
        inches = width / _PIXELS_PER_INCH, height / _PIXELS_PER_INCH
        yield f"g{index}_{node} [width={inches[0]:.3f}, height={inches[1]:.3f}];"
    joint = "->" if graph.is_directed else "--"
    yield from (f"g{index}_{tail} {joint} g{index}_{head};" for tail, head in graph.edges)
    yield "}"


def _layout(plain: str, graph: BareGraph) -> dict[str, object]:
    """Read one graph in Graphviz's `plain` format, which counts inches from the bottom left.

    The page counts pixels from the top left. It places a node by its centre, and draws an edge as a
    cubic Bézier spline that stops where the arrowhead starts.
    """

    def pixels(inches: str) -> int:
        return round(float(inches) * _PIXELS_PER_INCH)

    def point(x: str, y: str) -> tuple[int, int]:
        return _MARGIN + pixels(x), _MARGIN + pixels(height) - pixels(y)

    (_, _, width, height), *lines = map(str.split, plain.strip().splitlines())
    nodes, edges = {}, []
    for kind, *fields in lines:
        if kind == "node":
            name, x, y, *size = fields[:5]
            numbers = *point(x, y), *map(pixels, size)
            nodes[int(name)] = dict(zip(("x", "y", "width", "height"), numbers, strict=True))
        elif graph.is_directed:
            tail, head, count = map(int, fields[:3])
            places = fields[3 : 3 + 2 * count]
            points = list(map(point, places[::2], places[1::2]))
            edges.append({"tail": tail, "head": head, "points": points})
    return {
        "width": pixels(width) + 2 * _MARGIN,
        "height": pixels(height) + 2 * _MARGIN,
        "nodes": [nodes[number] for number in range(len(graph.sizes))],
        "edges": edges,
    }
