"""A way from the entry on which a failure shows."""

from itertools import pairwise

from irlive.ir import EXITS, Op
from irlive.verification.checking.checker import Failure, Proof

_JUMPS_SHOWN = 3


def path_to(proof: Proof, failure: Failure) -> list[int]:
    """Steps: by each edge along which the failed goal was traced back, and else the shortest."""
    came_from, failed = proof.constants.reached_from, proof.equality.failed
    backward, goal, seen = [failure.step], failure.goal, set()

    def back_to(step: int) -> None:
        while backward[-1] not in (step, 0):
            backward.append(came_from[backward[-1]])

    while goal and goal not in seen and (premise := failed.get(goal)):
        seen.add(goal)
        if premise.edge:
            back_to(premise.edge[1])
            if backward[-1]:
                backward.append(premise.edge[0])
        goal = premise.goal
    back_to(0)
    return backward[::-1]


def last_jumps(proof: Proof, path: list[int], end: int) -> list[int]:
    """Those that the target takes in the last steps of the path, before the position `end`."""
    target, joint, visited = proof.target, proof.joint, list[int]()
    for step in path[1:][-_JUMPS_SHOWN - 1 :]:
        starts = [joint.places[step][1], *(there + 1 for _, there in joint.steps[step].events)]
        ends = joint.steps[step].events[-1:]
        if ends and target.code[ends[0][1]][0] in (Op.CJUMP, Op.ERROR, *EXITS):
            starts.pop()
        positions = [pos for start in starts for pos in target.path(start, proof.guesses.target)]
        if step == path[-1] and end in positions:
            del positions[positions.index(end) + 1 :]
        visited += positions
    pairs = pairwise(visited)
    return [pos for pos, after in pairs if target.jumps.get(pos) == after][-_JUMPS_SHOWN:]
