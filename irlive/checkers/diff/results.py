"""What `diff` returns."""

from dataclasses import dataclass, field
from typing import Final

from irlive.base.results import PrintableResult, short_repr, show_as_printed

UNSAFE: Final = ("missing", "short", "shared", "absent")
_LEFT_OVER = "temps are left over from an earlier procedure. This is safe, and only wasteful"


@dataclass(frozen=True)
class Difference:
    """A place at which an error in the table starts.

    Attributes:
        kind: "missing" or "extra" for a variable in a set, "short" for an interval, "shared" for a
            location, or "absent" for what the table leaves out. Only "extra" is safe.
        procedure, pos, line: Where in the program it is.
        side: "in" or "out", or None for an interval or a location that is extra.
        var: The variable, or None if a whole row is absent.
        inherited: How many other sets are wrong because of this one.
        reason: Why the right answer differs.
    """

    kind: str
    procedure: str
    pos: int
    line: int
    side: str | None
    var: str | None
    inherited: int
    reason: str


@dataclass(frozen=True)
class Comparison(PrintableResult):
    """The result of `diff`.

    Attributes:
        read_as: The form and the numbering in which the table was read.
        compared: What the table had, among "in", "out", "live", "intervals" and "a register map".
        equal: Whether all of that is right, and nothing of it is absent.
        causes: The wrong rules that together explain every difference, if any were found.
        notes: What is worth knowing, and is no difference.
        absent_rows: The (procedure, position) pairs for which the table has no row.
        unknown_rows: The (procedure, row number) pairs for which the program has nothing.
        differences: The places at which errors start, with the unsafe ones first.
        matches_rules: The other rule set, if the table is exactly what that one gives.
    """

    read_as: str
    compared: tuple[str, ...]
    equal: bool
    causes: tuple[str, ...]
    notes: tuple[str, ...]
    absent_rows: tuple[tuple[str, int], ...]
    unknown_rows: tuple[tuple[str, int], ...]
    differences: tuple[Difference, ...]
    matches_rules: str | None

    _repr_pretty_ = show_as_printed
    __repr__ = short_repr

    def is_unsafe(self) -> bool:
        """Tell whether an allocator that believed the table could miscompile."""
        return any(each.kind in UNSAFE for each in self.differences)


@dataclass
class Findings:
    """A Comparison while it is gathered."""

    differences: list[Difference] = field(default_factory=list)
    absent: list[tuple[str, int]] = field(default_factory=list)
    unknown: list[tuple[str, int]] = field(default_factory=list)
    read_as: list[str] = field(default_factory=list)
    causes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    compared: list[str] = field(default_factory=list)
    is_whole: bool = False  # both sets of every position were compared
    rules: str | None = None
    left_over: int = 0  # how many of the differences are temps of an earlier procedure

    def within(self, procedures: set[str]) -> "Findings":
        own = [each for each in self.differences if each.procedure in procedures]
        unknown = [row for row in self.unknown if row[0] in procedures]
        causes = self.causes if own == self.differences else []
        return Findings(own, [], unknown, self.read_as, causes, compared=self.compared)

    def comparison(self) -> Comparison:
        ranked = tuple(sorted(self.differences, key=lambda each: each.kind not in UNSAFE))
        is_left_over = ranked and self.left_over == len(ranked)
        return Comparison(
            "; ".join(self.read_as),
            tuple(self.compared),
            not (ranked or self.absent or self.unknown),
            (_LEFT_OVER,) if is_left_over else tuple(self.causes),
            tuple(self.notes),
            tuple(self.absent),
            tuple(self.unknown),
            ranked,
            self.rules,
        )
