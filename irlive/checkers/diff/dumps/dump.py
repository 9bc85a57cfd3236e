"""What a dump says, whatever its form. Its row numbers have not been given a meaning yet."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Final, NamedTuple

LiveSet = frozenset[int]
Spans = list[tuple[int, int]]  # each includes both its ends

IN, OUT, DEF, USE = "in", "out", "def", "use"
LIVE: Final = "live"  # one set, which may be either or both
SIDE_WORDS: Final = {
    IN: "(?:live)?ins?|(?:live)?before",
    OUT: "(?:live)?outs?|(?:live)?after",
    LIVE: "live",
    DEF: "def(?:s|ines?|ined)?|kill",
    USE: "use[sd]?|gen",
}
PLACING: Final = ("pos", "block", "line", "column")  # the columns that say where a row belongs
ROWS, SPANS, LOCATIONS = "rows", "intervals", "a register map"


@lru_cache(maxsize=1024)
def side_named(word: str) -> str | None:
    """Return which set a word such as "liveIn" or "kill" names, if any."""
    word = re.sub(r"[ _-]|sets?$|temps$|vars$|variables$", "", word.lower())
    return next((side for side, words in SIDE_WORDS.items() if re.fullmatch(words, word)), None)


class Heading(NamedTuple):
    """The last line that named a procedure or a file. Its offset tells two such lines apart."""

    name: str | None = None
    offset: int = -1
    file: str = ""


@dataclass(slots=True)
class DumpItem:
    """A row with its number, or else what the dump says about the temp with that number."""

    offset: int
    heading: Heading
    number: int | None
    sets: dict[str, LiveSet] = field(default_factory=dict)
    spans: Spans | None = None
    location: str | None = None  # empty if it is said to have none
    own_cells: dict[str, int] | None = None  # those of PLACING, if irlive may have written it
    batch: int = 0  # which printed map it is in
    read: list[tuple[int, int]] = field(default_factory=list)  # the slices of text that gave it

    @classmethod
    def empty_row(cls) -> "DumpItem":
        return cls(0, Heading(), None, {IN: frozenset(), OUT: frozenset()})

    def forms(self) -> list[str]:
        """Return which of ROWS, SPANS and LOCATIONS this item contributes to."""
        forms = [ROWS] if IN in self.sets or OUT in self.sets or LIVE in self.sets else []
        if self.spans is not None:
            forms.append(SPANS)
        if self.location is not None:
            forms.append(LOCATIONS)
        return forms


@dataclass
class Dump:
    form: str = "a line a row"
    items: list[DumpItem] = field(default_factory=list)
    names: list[Heading] = field(default_factory=list)  # the lines that only name a procedure
    says: str | None = None  # the numbering that a column's heading suggests
    is_in_sure_form: bool = False
    read: list[tuple[int, int]] = field(default_factory=list)  # further slices that are understood
    other_columns: dict[str, int] = field(default_factory=dict)  # each one's first unread number
    has_statements: bool = False  # in a column
    is_placed: bool = False  # its numbers are irlive's own, and no other numbering is tried
    is_adrift: bool = False  # it may be part of a table of irlive's, with no way to place its rows
    had_rounds: bool = False  # of which all but the last were skipped
    is_sparse: bool = False  # a row whose sets are empty is left out
