"""Comparing another tool's table with the right one, and finding where each error starts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from irlive.analysis.liveness import LiveSets
from irlive.analysis.procedure import Analysis, analyze_procedure
from irlive.analysis.table import table_rows
from irlive.comparison.saved import SavedRows, SavedTable
from irlive.ir import Procedure, Unit


class Difference(NamedTuple):
    """Where an error starts. `inherited` counts the other sets that are wrong because of it."""

    kind: str  # "missing" or "extra"
    procedure: str
    pos: int
    line: int
    side: str  # "in" or "out"
    var: str
    inherited: int
    reason: str


class Comparison(NamedTuple):
    differences: tuple[Difference, ...]
    absent_rows: tuple[tuple[str, int], ...]
    unknown_rows: tuple[tuple[str, int], ...]
    matches_rules: str | None  # the other rule set, if the table is exactly what that one gives

    @property
    def equal(self) -> bool:
        return not (self.differences or self.absent_rows or self.unknown_rows)


def compare(unit: Unit, table: SavedTable, rules: str, only: Sequence[Procedure]) -> Comparison:
    """`only` limits the comparison to some procedures, unless it is empty."""
    comparison = _compare(unit, table, rules, only)
    other_rules = "literal" if rules == "sound" else "sound"
    if comparison.differences and not _compare(unit, table, other_rules, only).differences:
        return comparison._replace(matches_rules=other_rules)
    return comparison


def _compare(unit: Unit, table: SavedTable, rules: str, only: Sequence[Procedure]) -> Comparison:
    differences: list[Difference] = []
    absent: list[tuple[str, int]] = []
    unknown: list[tuple[str, int]] = []
    for procedure in only or unit.procedures.values():
        name, theirs = procedure.name, table.get(procedure.name, {})
        analysis = analyze_procedure(unit, procedure, rules)
        differences += _differences(analysis, theirs)
        # Many tools have no row for END, which loses nothing where nothing is live there.
        needed = len(procedure) - (not analysis.sets.live_in(len(procedure) - 1))
        absent += [(name, pos) for pos in range(needed) if pos not in theirs]
        unknown += [(name, pos) for pos in theirs if pos >= len(procedure)]
    if not only:
        unknown += [
            (name, pos) for name in table if name not in unit.procedures for pos in table[name]
        ]
    differences.sort(key=lambda difference: difference.kind != "missing")
    return Comparison(tuple(differences), tuple(absent), tuple(unknown), None)


def _differences(analysis: Analysis, theirs: SavedRows) -> list[Difference]:
    wrong: dict[tuple[str, int], set[int]] = defaultdict(set)  # 2*pos for in, 2*pos + 1 for out
    for pos, _, _, _, *ours in table_rows(analysis.sets, int, tuple):
        for side, (right, given) in enumerate(zip(ours, theirs.get(pos, ours), strict=True)):
            if right != given:
                for variable in set(right).symmetric_difference(given):
                    kind = "missing" if variable in right else "extra"
                    wrong[kind, variable].add(2 * pos + side)
    found = [
        Difference(
            kind,
            analysis.procedure.name,
            point // 2,
            analysis.line(point // 2),
            "out" if point % 2 else "in",
            analysis.unit.spell(variable),
            inherited,
            reason,
        )
        for (kind, variable), points in sorted(wrong.items())
        for point, inherited, reason in _Trace(
            analysis.sets, theirs, kind, variable, points
        ).origins()
    ]
    return sorted(found, key=lambda difference: difference.pos)


class _Trace:
    """The points at which one variable is wrong in one way. Errors spread against the flow."""

    def __init__(
        self, sets: LiveSets, theirs: SavedRows, kind: str, variable: int, points: set[int]
    ) -> None:
        self.sets = sets
        self.theirs = theirs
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
        pos = point // 2
        if point % 2 == 0:
            defs, uses = self.sets.def_use.at(pos)
            passes_through = self.variable not in defs and self.variable not in uses
            return [point + 1] if passes_through and point + 1 in self.points else []
        if self.is_missing and self._successors_having_it(pos):
            return []
        return [2 * after for after in self.sets.blocks.succ(pos) if 2 * after in self.points]

    def _successors_having_it(self, pos: int) -> list[int]:
        known = [after for after in self.sets.blocks.succ(pos) if after in self.theirs]
        return [after for after in known if self.variable in self.theirs[after][0]]

    def _reason(self, point: int) -> str:
        pos = point // 2
        defs, uses = self.sets.def_use.at(pos)
        if point % 2 and self.is_missing:
            having = self._successors_having_it(pos)
            return f"it is live into {f'successor {having[0]}' if having else 'a successor'}"
        if point % 2:
            return "it is live into no successor"
        if self.variable in uses:
            return "the statement reads it"
        if self.is_missing:
            return "it is live after the statement, which does not write it"
        if self.variable in defs:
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
