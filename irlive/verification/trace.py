"""What a walk leaves behind: where it went, what went wrong, and enough to explain why."""

from typing import NamedTuple

from irlive.ir import NONE
from irlive.verification.state import State
from irlive.verification.values import Value

Anchor = tuple[int, int]  # a position in the source and one in the Kanga


class Guesses(NamedTuple):
    """What the two texts leave open. A proof is sound under any guess, but needs the right one."""

    padded: bool = False  # what the Kanga adds to a block comes before it, not after
    reversed_branches: frozenset[int] = frozenset()  # kept though they seem dropped, or the reverse


class Write(NamedTuple):
    pos: int
    location: int
    value: Value | None  # None where a call destroys it
    copied_from: int = NONE


class Definition(NamedTuple):
    pos: int
    temp: int
    value: Value | None


class Match(NamedTuple):
    """Two statements that do the same."""

    source_pos: int
    kanga_pos: int
    time: int  # how many writes came before it


class Mismatch(NamedTuple):
    code: str
    source_pos: int
    kanga_pos: int
    time: int
    temp: int = NONE
    wanted: Value | None = None
    location: int = NONE


class Trace:
    def __init__(self, anchor: Anchor, start: State) -> None:
        self.anchor = anchor
        self.start = start
        self.end = State(start.temps.copy(), start.locations.copy())
        self.onward: list[Anchor] = []
        self.mismatches: list[Mismatch] = []
        self.suspicions: dict[int, Mismatch] = {}  # by the time of the write
        self.writes: list[Write] = []
        self.definitions: list[Definition] = []
        self.matches: list[Match] = []
        self.source_path: list[int] = []
        self.kanga_path: list[int] = []
        self.enlarges_blocks = False
        self.doubtful_branch: int | None = None  # a CJUMP that the Kanga may or may not have kept

    def locations_at(self, time: int) -> dict[int, Value | None]:
        return {**self.start.locations, **{w.location: w.value for w in self.writes[:time]}}

    def temps_holding(self, value: Value | None) -> list[int]:
        """Those that had it first come first."""
        at_start = [temp for temp, held in self.start.temps.items() if held == value]
        defined = [each.temp for each in self.definitions if each.value == value]
        return [*reversed(at_start), *defined] if value else []
