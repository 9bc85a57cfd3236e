"""Why a variable is live at a position, or why it is not."""

from collections import deque
from typing import NamedTuple

from irlive.analysis.liveness import LiveSets


class Explanation(NamedTuple):
    """If the variable is live before a position, `path` is a shortest way from it to a use.

    Otherwise `writes` has the positions that overwrite the variable first on some path.
    """

    live: bool
    path: tuple[int, ...]
    writes: tuple[int, ...]


def explain(sets: LiveSets, starts: list[int], variable: int) -> Explanation:
    """Search breadth first from `starts`, without passing a write."""
    came_from: dict[int, int | None] = dict.fromkeys(starts)
    queue, writes = deque(starts), []
    while queue:
        pos = queue.popleft()
        defs, uses = sets.def_use.at(pos)
        if variable in uses:
            path = [pos]
            while (previous := came_from[path[-1]]) is not None:
                path.append(previous)
            return Explanation(True, tuple(reversed(path)), ())
        if variable in defs:
            writes.append(pos)
            continue
        for following in sets.blocks.succ(pos):
            if following not in came_from:
                came_from[following] = pos
                queue.append(following)
    return Explanation(False, (), tuple(sorted(writes)))
