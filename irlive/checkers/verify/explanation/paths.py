"""Finds a path from the entry on which a failure shows."""

from collections.abc import Iterator
from itertools import zip_longest

from irlive.checkers.verify.proof.checker import Proof, ProofFailure
from irlive.checkers.verify.proof.instructions import PositionPair
from irlive.ir.quads import EXITS, NONE, Op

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
    """Return the last few jumps that the target takes on a path, before its position `end`."""
    jumps, count_at_end = list[int](), None
    for before, start in _stretches(proof, path):
        positions = proof.target.path(start.target, proof.alignment.target)
        if start.source != before.source + 1 or start.target != before.target + 1:
            positions.insert(0, before.target)  # a CJUMP that did not fall through
        for pos, following in zip_longest(positions, positions[1:]):
            if pos == end != NONE:
                count_at_end = len(jumps)
            if following is not None and proof.target.jumps.get(pos) == following:
                jumps.append(pos)
    return list(dict.fromkeys(jumps[:count_at_end]))[-_JUMPS_SHOWN:]


def _stretches(proof: Proof, path: list[int]) -> Iterator[tuple[PositionPair, PositionPair]]:
    """Yield each pair of events on a path, with the positions at which the two sides go on."""
    product, before = proof.product, PositionPair(NONE, NONE)
    is_pending = True
    for block in path[1:]:
        if is_pending:
            yield before, product.starts[block]
        for before in product.blocks[block].events:
            is_pending = proof.target.code[before.target].op in (Op.CJUMP, Op.ERROR, *EXITS)
            if not is_pending:
                yield before, PositionPair(before.source + 1, before.target + 1)
        is_pending = is_pending and bool(
            product.blocks[block].events or block in product.source_only
        )
