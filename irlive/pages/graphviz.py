"""Asks Graphviz where the nodes and edges of some graphs should go.

Graphviz is given only empty, numbered nodes, so no text of the user's ever reaches it.
"""

import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

_PIXELS_PER_INCH = 72
_GRAPH_PREFIX = r"\bg(\d+)_"


class BareGraph(NamedTuple):
    is_directed: bool  # if so it is laid out in layers, and if not by springs
    sizes: Sequence[tuple[float, float]]  # each node's width and height, in pixels
    edges: Sequence[tuple[int, int]]


class PlacedNode(NamedTuple):
    x: int  # of its centre
    y: int
    width: int
    height: int


class PlacedEdge(NamedTuple):
    tail: int
    head: int
    points: list[tuple[int, int]]  # a cubic Bézier spline, which stops where the arrowhead starts


class Placement(NamedTuple):
    """Places in pixels, measured from the top left."""

    width: int
    height: int
    nodes: list[PlacedNode]
    edges: list[PlacedEdge]


def is_installed() -> bool:
    return shutil.which("dot") is not None


def lay_out(graphs: Sequence[BareGraph], seconds: float, margin: int) -> dict[int, Placement]:
    """Return the layouts that Graphviz gives in the time, by each graph's index.

    It leaves out a graph for which it lacks a plugin, so each node's name has its graph's index.
    """
    text = "\n".join(
        line for index, graph in enumerate(graphs) for line in _dot_lines(index, graph)
    )
    try:
        command = [shutil.which("dot") or "dot", "-Tplain"]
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
            index, layout = _layout(plain, margin)
            if len(layout.nodes) == len(graphs[index].sizes):
                layouts[index] = layout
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


def _layout(plain: str, margin: int) -> tuple[int, Placement]:
    """Read one graph in Graphviz's `plain` format, which counts inches from the bottom left."""

    def pixels(inches: str) -> int:
        return round(float(inches) * _PIXELS_PER_INCH)

    def point(x: str, y: str) -> tuple[int, int]:
        return margin + pixels(x), margin + pixels(height) - pixels(y)

    index = int(re.findall(_GRAPH_PREFIX, plain)[0])
    (_, _, width, height), *lines = map(
        str.split, re.sub(_GRAPH_PREFIX, "", plain).strip().splitlines()
    )
    nodes, edges = {}, []
    for kind, *fields in lines:
        if kind == "node":
            name, x, y, *size = fields[:5]
            nodes[int(name)] = PlacedNode(*point(x, y), *map(pixels, size))
        else:
            tail, head, count = map(int, fields[:3])
            numbers = fields[3 : 3 + 2 * count]
            edges.append(PlacedEdge(tail, head, list(map(point, numbers[::2], numbers[1::2]))))
    in_order = [nodes[number] for number in range(len(nodes))]
    return index, Placement(
        pixels(width) + 2 * margin, pixels(height) + 2 * margin, in_order, edges
    )
