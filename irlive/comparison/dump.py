"""What a dump says, whatever its form. Its numbers have no meaning yet."""

import re
from dataclasses import dataclass, field
from typing import Final, NamedTuple

Variables = frozenset[int]

IN: Final = "in"
OUT: Final = "out"
LIVE: Final = "live"  # one set, which may be either
DEF: Final = "def"
USE: Final = "use"
SIDE_WORDS: Final = {
    IN: r"(?:live[ _-]?)?ins?(?:[ _-]?set)?",
    OUT: r"(?:live[ _-]?)?outs?(?:[ _-]?set)?",
    LIVE: r"live(?:[ _-]?(?:set|temps|vars|variables))?",
    DEF: r"def(?:s|ines?|ined)?(?:[ _-]?set)?|kill",
    USE: r"use[sd]?(?:[ _-]?set)?|gen",
}


def side_named(word: str) -> str | None:
    matches = (side for side, words in SIDE_WORDS.items() if re.fullmatch(words, word, re.I))
    return next(matches, None)


class Row(NamedTuple):
    offset: int
    number: int | None
    sets: dict[str, Variables]


@dataclass
class Section:
    """Of one procedure. A temp's spans include both ends."""

    rows: list[Row] = field(default_factory=list)
    spans: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    locations: dict[int, str] = field(default_factory=dict)


@dataclass
class Dump:
    form: str = ""  # of its rows
    sections: dict[str | None, Section] = field(default_factory=dict)  # None: under no name
    says: str | None = None  # the numbering that a column's heading suggests
    has_repeats: bool = False

    def section(self, name: str | None) -> Section:
        return self.sections.get(name) or self.sections.setdefault(name, Section())
