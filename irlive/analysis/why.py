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


def unset_path(sets: LiveSets, pos: int, variable: int) -> tuple[int, ...]:
    """A shortest way from the entry to `pos` on which nothing writes the variable, if any."""
    came_from: dict[int, int | None] = {0: None}
    queue = deque([0])
    while queue and pos not in came_from:
        here = queue.popleft()
        if variable not in sets.def_use.at(here)[0]:
            _visit(sets, here, came_from, queue)
    return _path_to(pos, came_from) if pos in came_from else ()


def explain(sets: LiveSets, starts: list[int], variable: int) -> Explanation:
    """Search breadth first from `starts`, without passing a write."""
    came_from: dict[int, int | None] = dict.fromkeys(starts)
    queue, writes = deque(starts), []
    while queue:
        pos = queue.popleft()
        defs, uses = sets.def_use.at(pos)
        if variable in uses:
            return Explanation(True, _path_to(pos, came_from), ())
        if variable in defs:
            writes.append(pos)
        else:
            _visit(sets, pos, came_from, queue)
    return Explanation(False, (), tuple(sorted(writes)))


def _visit(sets: LiveSets, pos: int, came_from: dict[int, int | None], queue: deque[int]) -> None:
    for following in sets.blocks.succ(pos):
        if following not in came_from:
            came_from[following] = pos
            queue.append(following)


def _path_to(pos: int, came_from: dict[int, int | None]) -> tuple[int, ...]:
    path = [pos]
    while (previous := came_from[path[-1]]) is not None:
        path.append(previous)
    return tuple(reversed(path))
