"""Asks Graphviz where the nodes and edges of some graphs should go.

Graphviz is given only empty, numbered nodes, so no text of the user's ever reaches it.
"""

import shutil
import subprocess
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_PIXELS_PER_INCH = 72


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


def lay_out(graphs: Sequence[BareGraph], seconds: float, margin: int) -> list[Placement]:
    """Return the layouts of the first graphs: as many as Graphviz finishes in the time."""
    text = "\n".join(line for graph in graphs for line in _dot_lines(graph))
    try:
        command = [shutil.which("dot") or "dot", "-Tplain"]
        output = subprocess.run(
            command, input=text.encode(), capture_output=True, timeout=seconds, check=False
        ).stdout
    except subprocess.TimeoutExpired as stopped:
        output = stopped.stdout or b""
    except OSError:
        return []
    finished = output.decode(errors="replace").split("stop")[:-1]
    return [_layout(each, margin) for each in finished]


def _dot_lines(graph: BareGraph) -> Iterator[str]:
    if graph.is_directed:
        yield 'digraph { layout=dot; ranksep=0.4; node [shape=box, fixedsize=true, label=""];'
    else:
        yield 'graph { layout=neato; overlap=false; sep="+5"; pack=16; edge [len=1.3];'
        yield 'node [fixedsize=true, label=""];'
    for node, (width, height) in enumerate(graph.sizes):
        inches = width / _PIXELS_PER_INCH, height / _PIXELS_PER_INCH
        yield f"{node} [width={inches[0]:.3f}, height={inches[1]:.3f}];"
    joint = "->" if graph.is_directed else "--"
    yield from (f"{tail} {joint} {head};" for tail, head in graph.edges)
    yield "}"


def _layout(plain: str, margin: int) -> Placement:
    """Read one graph in Graphviz's `plain` format, which counts inches from the bottom left."""

    def pixels(inches: str) -> int:
        return round(float(inches) * _PIXELS_PER_INCH)

    def point(x: str, y: str) -> tuple[int, int]:
        return margin + pixels(x), margin + pixels(height) - pixels(y)

    (_, _, width, height), *lines = map(str.split, plain.strip().splitlines())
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
    return Placement(pixels(width) + 2 * margin, pixels(height) + 2 * margin, in_order, edges)
