"""Finds a path from the entry on which a failure shows."""

from itertools import pairwise

from irlive.checkers.verify.proof.checker import Proof, ProofFailure
from irlive.ir.quads import EXITS, Op

_JUMPS_SHOWN = 3


def path_to(proof: Proof, failure: ProofFailure) -> list[int]:
    """Return the blocks of a path to the failure.

    It takes each edge along which the failed goal was traced back, and elsewhere the shortest way.
    """
    came_from, failed = proof.constants.reached_from, proof.equality.failed
    backward, goal, seen = [failure.block], failure.goal, set()

    def back_to(block: int) -> None:
        while backward[-1] not in (block, 0):
            backward.append(came_from[backward[-1]])

    while goal and goal not in seen and (premise := failed.get(goal)):
        seen.add(goal)
        if premise.edge:
            tail, head = premise.edge
            back_to(head)
            if backward[-1]:
                backward.append(tail)
        goal = premise.goal
    back_to(0)
    return backward[::-1]


def last_jumps(proof: Proof, path: list[int], end: int) -> list[int]:
    """Return the last few jumps that the target takes on the path, before its position `end`."""
    target, product, visited = proof.target, proof.product, list[int]()
    for block in path[1:][-_JUMPS_SHOWN - 1 :]:
        after_events = [at.target + 1 for at in product.blocks[block].events]
        starts = [product.starts[block].target, *after_events]
        ends = product.blocks[block].events[-1:]
        if ends and target.code[ends[0].target].op in (Op.CJUMP, Op.ERROR, *EXITS):
            starts.pop()
        positions = [pos for start in starts for pos in target.path(start, proof.alignment.target)]
        if block == path[-1] and end in positions:
            del positions[positions.index(end) + 1 :]
        visited += positions
    pairs = pairwise(visited)
    return [pos for pos, after in pairs if target.jumps.get(pos) == after][-_JUMPS_SHOWN:]
