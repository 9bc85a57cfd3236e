"""Traces a table's wrong sets to the points at which the errors start.

An error spreads against the flow, so a wrong set *inherits* its error if a set after it has the
same one.
"""

from collections import defaultdict
from collections.abc import Iterator

from irlive.checkers.diff.dumps.dump import LiveSet
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.diff.results import Difference


def set_differences(reference: Reference, given: dict[int, LiveSet]) -> list[Difference]:
    """Return a Difference for each point at which an error starts."""
    wrong: dict[tuple[str, int], set[int]] = defaultdict(set)
    for point, variables in given.items():
        for variable in variables ^ reference.truth[point]:
            wrong["extra" if variable in variables else "missing", variable].add(point)
    found = [
        reference.difference(kind, point, variable, reason, inherited)
        for (kind, variable), points in sorted(wrong.items())
        for point, inherited, reason in _Error(reference, given, kind, variable, points).origins()
    ]
    return sorted(found, key=lambda difference: difference.pos)


class _Error:
    """The points at which one variable is wrong in one way."""

    def __init__(
        self,
        reference: Reference,
        given: dict[int, LiveSet],
        kind: str,
        variable: int,
        points: set[int],
    ) -> None:
        self.reference = reference
        self.sets = reference.analysis.sets
        self.given = given
        self.is_missing = kind == "missing"
        self.variable = variable
        self.points = points

    def origins(self) -> Iterator[tuple[int, int, str]]:
        """Yield each point that inherits from no other, with its number of heirs and a reason."""
        causes = {point: self._causes(point) for point in sorted(self.points, reverse=True)}
        heirs: dict[int, list[int]] = defaultdict(list)
        for point, its_causes in causes.items():
            for cause in its_causes:
                heirs[cause].append(point)
        unexplained = set(self.points)
        for point, its_causes in causes.items():
            if not its_causes:
                yield point, _spread(point, heirs, unexplained), self._reason(point)
        for point in causes:
            if point in unexplained:
                walked = set()
                while point not in walked:
                    walked.add(point)
                    point = causes[point][0]
                reason = "only a loop keeps it alive; start from empty sets"
                yield point, _spread(point, heirs, unexplained), reason

    def _causes(self, point: int) -> list[int]:
        """Return the points that this one inherits its error from."""
        following, read_at = self._following(point)
        if read_at is not None or (self.is_missing and self._having_it(following)):
            return []
        return [after for after in following if after in self.points]

    def _following(self, point: int) -> tuple[list[int], int | None]:
        """Follow the paths from a point on which nothing writes the variable.

        Return the first points on them for which the dump has a set, and the position of a read on
        the way.
        """
        following, read_at = list[int](), None
        pending, seen = [point], set[int]()
        while pending:
            point = pending.pop()
            defs, uses = self.sets.def_use.at(point // 2) if point % 2 == 0 else ((), ())
            if self.variable in uses:
                read_at = point // 2
            elif self.variable not in defs:
                for after in self.reference.next_points(point):
                    if after not in seen:
                        seen.add(after)
                        (following if after in self.given else pending).append(after)
        return following, read_at

    def _having_it(self, points: list[int]) -> list[int]:
        return [point for point in points if self.variable in self.given[point]]

    def _reason(self, point: int) -> str:
        pos, (following, read_at) = point // 2, self._following(point)
        if self.variable < 0:
            return "it is no variable"
        if read_at is not None:
            is_here = read_at == pos and point % 2 == 0
            return "the statement reads it" if is_here else f"position {read_at} reads it"
        if point % 2 and self.is_missing:
            having = self._having_it(following)
            return f"it is live into {f'successor {having[0] // 2}' if having else 'a successor'}"
        if point % 2:
            return "it is live into no successor"
        if self.is_missing:
            return "it is live after the statement, which does not write it"
        if self.variable in self.sets.def_use.defs_at(pos):
            return "the statement writes it without reading it"
        return "the statement does not read it, and it is not live after"


def _spread(origin: int, heirs: dict[int, list[int]], unexplained: set[int]) -> int:
    """Take the origin and all its heirs out of `unexplained`, and return the number of heirs."""
    before, pending = len(unexplained), [origin]
    while pending:
        if (point := pending.pop()) in unexplained:
            unexplained.remove(point)
            pending += heirs.get(point, ())
    return before - len(unexplained) - 1
