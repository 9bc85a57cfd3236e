"""What `diff` finds."""

from typing import Final, NamedTuple

UNSAFE: Final = ("missing", "short", "shared", "absent")


class Difference(NamedTuple):
    """Where an error starts. `inherited` counts the other sets that are wrong because of it."""

    kind: str  # one of UNSAFE, or "extra"
    procedure: str
    pos: int
    line: int
    side: str  # "in" or "out"
    var: str | None  # None where a whole row is absent
    inherited: int
    reason: str


class _Fields(NamedTuple):
    differences: tuple[Difference, ...]
    absent_rows: tuple[tuple[str, int], ...]
    unknown_rows: tuple[tuple[str, int], ...]
    matches_rules: str | None  # the other rule set, if the table is exactly what that one gives


class Comparison(_Fields):
    """Programs unpack it as four fields, so `read_as` and `causes` are not among them."""

    read_as: str = ""
    causes: tuple[str, ...] = ()

    def is_unsafe(self) -> bool:
        return any(each.kind in UNSAFE for each in self.differences)

    @property
    def equal(self) -> bool:
        return not (self.differences or self.absent_rows or self.unknown_rows)
