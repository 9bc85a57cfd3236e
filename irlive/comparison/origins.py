"""Tracing wrong sets to the points at which the errors start. Errors spread against the flow."""

from collections import defaultdict
from collections.abc import Iterator

from irlive.comparison.numbering import Subject
from irlive.comparison.results import Difference
from irlive.dumps.dump import IN, OUT, Variables


def set_differences(subject: Subject, given: dict[int, Variables]) -> list[Difference]:
    analysis, wrong = subject.analysis, defaultdict[tuple[str, int], set[int]](set)
    for point, variables in given.items():
        for variable in variables ^ subject.truth[point]:
            wrong["extra" if variable in variables else "missing", variable].add(point)
    found = [
        Difference(
            kind,
            subject.name,
            point // 2,
            analysis.line(point // 2),
            OUT if point % 2 else IN,
            analysis.unit.spell(variable),
            inherited,
            reason,
        )
        for (kind, variable), points in sorted(wrong.items())
        for point, inherited, reason in _Error(subject, given, kind, variable, points).origins()
    ]
    return sorted(found, key=lambda difference: difference.pos)


class _Error:
    """The points at which one variable is wrong in one way."""

    def __init__(
        self,
        subject: Subject,
        given: dict[int, Variables],
        kind: str,
        variable: int,
        points: set[int],
    ) -> None:
        self.subject = subject
        self.sets = subject.analysis.sets
        self.given = given
        self.is_missing = kind == "missing"
        self.variable = variable
        self.points = points

    def origins(self) -> Iterator[tuple[int, int, str]]:
        """Each point that inherits from no other, how many inherit from it, and what is wrong."""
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
        following, read_at = self._following(point)
        if read_at is not None or (self.is_missing and self._having_it(following)):
            return []
        return [after for after in following if after in self.points]

    def _following(self, point: int) -> tuple[list[int], int | None]:
        """The dump's next sets on paths that leave the variable alone, and a read on the way."""
        following, read_at = list[int](), None
        pending, seen = [point], set[int]()
        while pending:
            point = pending.pop()
            defs, uses = self.sets.def_use.at(point // 2) if point % 2 == 0 else ((), ())
            if self.variable in uses:
                read_at = point // 2
            elif self.variable not in defs:
                for after in self.subject.next_points(point):
                    if after not in seen:
                        seen.add(after)
                        (following if after in self.given else pending).append(after)
        return following, read_at

    def _having_it(self, points: list[int]) -> list[int]:
        return [point for point in points if self.variable in self.given[point]]

    def _reason(self, point: int) -> str:
        pos, (following, read_at) = point // 2, self._following(point)
        if read_at is not None:
            return (
                "the statement reads it"
                if read_at == pos and point % 2 == 0
                else f"position {read_at} reads it"
            )
        if point % 2 and self.is_missing:
            having = self._having_it(following)
            return f"it is live into {f'successor {having[0] // 2}' if having else 'a successor'}"
        if point % 2:
            return "it is live into no successor"
        if self.is_missing:
            return "it is live after the statement, which does not write it"
        if self.variable in self.sets.def_use.at(pos)[0]:
            return "the statement writes it without reading it"
        return "the statement does not read it, and it is not live after"


def _spread(origin: int, heirs: dict[int, list[int]], unexplained: set[int]) -> int:
    before, pending = len(unexplained), [origin]
    while pending:
        point = pending.pop()
        if point in unexplained:
            unexplained.remove(point)
            pending += heirs.get(point, ())
    return before - len(unexplained) - 1
