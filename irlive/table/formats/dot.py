"""Writes the flow graph and the interference graph for Graphviz, with a cluster per procedure."""

from collections.abc import Callable, Iterator
from functools import partial

from irlive.base.terminal import printable, wrap
from irlive.ir.packed import Unit
from irlive.ir.quads import Op
from irlive.liveness.analysis import Analysis
from irlive.liveness.interference import InterferenceGraph
from irlive.table.formats.format import Format
from irlive.table.options import FLOW_GRAPH

_LABEL_WIDTH = 70


class DotFormat(Format):
    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        kind, shape = (
            ("digraph", "box") if self.options.view == FLOW_GRAPH else ("graph", "ellipse")
        )
        title = _escape(printable(unit.source.path))
        yield f'{kind} irlive {{\n  label="{title}"; labelloc=t; fontname=monospace;\n'
        yield f"  node [shape={shape}, fontname=monospace, fontsize=10];\n"
        yield "  edge [fontname=monospace, fontsize=10];\n"
        yield from texts
        yield "}\n"

    def flow_graph(self, analysis: Analysis) -> Iterator[str]:
        return _cluster(analysis, _blocks)

    def interference(self, analysis: Analysis, graph: InterferenceGraph) -> Iterator[str]:
        return _cluster(analysis, partial(_variables, graph))


def _cluster(analysis: Analysis, body: Callable[[Analysis, str], Iterator[str]]) -> Iterator[str]:
    index = analysis.unit.index_at(analysis.procedure.offset)
    yield f'  subgraph cluster_{index} {{\n    label="{_escape(analysis.procedure.name)}";\n'
    yield from (f"    {statement};\n" for statement in body(analysis, f"p{index}_"))
    yield "  }\n"


def _blocks(analysis: Analysis, prefix: str) -> Iterator[str]:
    sets, labels = analysis.sets, analysis.procedure.labels_by_position()

    def described(side: str, variables: list[int]) -> str:
        return f"{side}: {', '.join(map(analysis.unit.spell, sorted(variables))) or '-'}"

    def statement(pos: int) -> str:
        return " ".join([f"  {pos}:", *labels.get(pos, ()), analysis.text(pos)])

    for block, targets in enumerate(sets.blocks.graph.succ):
        lines = [
            described("in", sets.block_in(block)),
            *map(statement, sets.blocks.positions(block)),
            described("out", sets.block_out(block)),
        ]
        # Graphviz refuses a quoted string of over 16 KB, but joins pieces with +.
        pieces = [f'"{_escape(part)}\\l"' for line in lines for part in wrap(line, _LABEL_WIDTH)]
        yield f"{prefix}{block} [label={' + '.join(pieces)}]"
        conditions = branch_conditions(analysis, block)
        for target in targets:
            label = f' [label="{conditions[target]}"]' if conditions else ""
            yield f"{prefix}{block} -> {prefix}{target}{label}"


def branch_conditions(analysis: Analysis, block: int) -> dict[int, str]:
    """If a block has two successors, say for each when it is taken."""
    blocks = analysis.sets.blocks
    targets = blocks.graph.succ[block]
    if analysis.procedure.ops[blocks.positions(block)[-1]] != Op.CJUMP or len(targets) != 2:
        return {}
    return {target: "= 1" if target == block + 1 else "else" for target in targets}


def _variables(graph: InterferenceGraph, analysis: Analysis, prefix: str) -> Iterator[str]:
    for node in graph.nodes:
        yield f'{prefix}{node} [label="{analysis.unit.spell(node)}"]'
    for one, other in graph.edges():
        yield f"{prefix}{one} -- {prefix}{other}"
    for dest, source in graph.moves:
        yield f"{prefix}{dest} -- {prefix}{source} [style=dashed, color=blue]"


def _escape(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
