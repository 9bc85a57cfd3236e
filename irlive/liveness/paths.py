"""Finds the path that makes a variable live at a position, or the writes that make it dead."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from irlive.base.results import short_repr
from irlive.liveness.analysis import Analysis
from irlive.liveness.live_sets import LiveSets

Position = TypeVar("Position")  # a number, or the name of a node


@dataclass(frozen=True)
class Explanation(Generic[Position]):
    """Why a variable is live before a position, or why it is not.

    Attributes:
        live: Whether the variable is live there.
        path: If so, the positions on a shortest path from there to a statement that reads it.
        writes: If not, the positions that overwrite it first on some path from there.
    """

    live: bool
    path: tuple[Position, ...]
    writes: tuple[Position, ...]

    __repr__ = short_repr


class Reasons(NamedTuple):
    """All that `why` says of a variable at a position."""

    is_mentioned: bool
    before: Explanation[int]
    after: Explanation[int]
    unset_path: tuple[int, ...]  # from the entry, if the variable is live and may never be set


def reasons(analysis: Analysis, pos: int, variable: int) -> Reasons:
    sets = analysis.sets
    before = explain(sets, [pos], variable)
    after = explain(sets, sets.blocks.succ(pos) if before.writes == (pos,) else [], variable)
    came_from: dict[int, int | None] = {0: None}
    may_be_unset = before.live and variable in analysis.unset_at_entry()
    is_unset = may_be_unset and pos in _search(sets, variable, came_from)
    unset = _path_to(pos, came_from) if is_unset else ()
    return Reasons(before.live or variable in sets.def_use.variables(), before, after, unset)


def explain(sets: LiveSets, starts: list[int], variable: int) -> Explanation[int]:
    """Look for a read of the variable that can be reached from `starts` without passing a write."""
    came_from: dict[int, int | None] = dict.fromkeys(starts)
    for pos in _search(sets, variable, came_from):
        if variable in sets.def_use.uses_at(pos):
            return Explanation(True, _path_to(pos, came_from), ())
    writes = [pos for pos in came_from if variable in sets.def_use.defs_at(pos)]
    return Explanation(False, (), tuple(sorted(writes)))


def _search(sets: LiveSets, variable: int, came_from: dict[int, int | None]) -> Iterator[int]:
    """Yield positions breadth first from those in `came_from`, up to the variable's writes."""
    queue = list(came_from)
    for pos in queue:
        yield pos
        for following in () if variable in sets.def_use.defs_at(pos) else sets.blocks.succ(pos):
            if following not in came_from:
                came_from[following] = pos
                queue.append(following)


def _path_to(pos: int, came_from: dict[int, int | None]) -> tuple[int, ...]:
    path = [pos]
    while (previous := came_from[path[-1]]) is not None:
        path.append(previous)
    return tuple(reversed(path))
