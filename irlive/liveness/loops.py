"""Finds how deep in loops each block lies."""

from irlive.liveness.graph import Graph, ranks


def loop_depths(graph: Graph) -> list[int]:
    """Return each block's depth. It is exact if each loop has one entry, and ignores other entries.

    Inner headers come first in postorder. Each finished loop is collapsed into its header, so that
    outer loops pass over it in one step.
    """
    rank = ranks(graph.postorder)
    enclosing: list[int | None] = [None] * len(graph)  # the header of the loop around each block
    collapsed = list(range(len(graph)))
    is_header = bytearray(len(graph))

    def outermost(block: int) -> int:
        while collapsed[block] != block:
            collapsed[block] = block = collapsed[collapsed[block]]
        return block

    for header in graph.postorder:
        pending = [header]
        while pending:
            for source in graph.pred[pending.pop()]:
                if rank[source] > rank[header]:
                    continue
                is_header[header] = 1
                member = outermost(source)
                if member != header:
                    enclosing[member] = collapsed[member] = header
                    pending.append(member)
    depths = [0] * len(graph)
    for block in reversed(graph.postorder):
        around = enclosing[block]
        outside = 0 if around is None else depths[around]
        depths[block] = outside + 1 if is_header[block] else outside
    return depths
