"""Gathering labelled sets into rows, on one line or several, and finding each row's number."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from irlive.dumps.dump import IN, LIVE, OUT, Dump, Heading, Item, Variables
from irlive.dumps.labels import Labelled
from irlive.dumps.terms import Term, keyed, shape
from irlive.source import Source

_ELSEWHERE = re.compile("succ|pre|next|nbh|jump|target|temp|arg|size|count|iter|round|pass")
_COMMON = 0.6  # the share of the rows that a kind of line must stand before, to number them


class Stanzas:
    def __init__(self, source: Source, dump: Dump, read_set: Callable[[Sequence[Term]], Variables]):
        self._source, self._dump, self._read_set = source, dump, read_set
        self._rows: list[tuple[Item, dict[str, int]]] = []  # with the numbers that came before each
        self._numbers: dict[str, int] = {}  # by the words before them
        self._open_set: tuple[str, int] | None = None  # its side, and the indent of its line

    def note_number(self, terms: Sequence[Term]) -> None:
        self._open_set = None
        if (key := keyed(terms)) and not _ELSEWHERE.search(key.words):
            self._numbers[key.words] = key.number

    def forget_numbers(self) -> None:
        self._numbers = {}

    def add(self, labelled: Labelled, heading: Heading, offset: int, indent: int) -> None:
        _, side, number, value, rest = labelled
        if rest and rest[0].kind != "word" and side in (IN, OUT, LIVE):
            raise self._source.error(rest[0].start, f"this is left over after the {side} set")
        if number is not None:
            self._numbers = {"": number}
        if self._starts_a_row(side, heading):
            self._rows.append((Item(offset, heading, None), self._numbers))
        elif self._source.text.find("\n", self._rows[-1][0].offset, offset) >= 0:
            self._dump.form = "stanzas"
        self._extend(side, value)
        if (key := keyed(rest)) and key.words in ("pos", "line", "id", "index"):
            self._rows[-1][1].setdefault(key.words, key.number)
        self._numbers, self._open_set = {}, None if rest or shape(value) == "g" else (side, indent)

    def goes_on(self, terms: Sequence[Term], indent: int) -> bool:
        """Takes a line that is only more of the last set. A lone number may be a heading."""
        if not self._open_set:
            return False
        (side, its_indent), members = self._open_set, re.sub("[,;]", "", shape(terms))
        is_heading = members in ("n", "g") and keyed(terms) and indent <= its_indent
        is_whole_set = members == "g" and not self._rows[-1][0].sets.get(side)
        if is_heading or not (re.fullmatch("t+|n+", members) or is_whole_set):
            return False
        self._extend(side, terms)
        return True

    def take_back_heading(self) -> str | None:
        """The side of an empty set that stood alone, as `IN:` does above a list."""
        if (
            self._open_set
            and not self._rows[-1][1]
            and [*self._rows[-1][0].sets.values()] == [set()]
        ):
            return self._rows.pop()[0].sets.popitem()[0]
        return None

    def finish(self) -> None:
        """A row's number is on the kind of line that nearly every row has, and that varies most."""
        rows = [(row, numbers) for row, numbers in self._rows if row.sets]
        kinds = Counter(words for _, numbers in rows for words in numbers)
        common = [words for words, count in kinds.items() if count > _COMMON * len(rows)]
        key = max(
            common, key=lambda words: len({each.get(words) for _, each in rows}), default=None
        )
        for row, numbers in rows:
            if key is not None and key not in numbers and row.forms():
                raise self._source.error(row.offset, "this row has no number, though the others do")
            row.number = None if key is None else numbers.get(key)
            self._dump.items.append(row)
        if says := re.search("line|block", key or ""):
            self._dump.says = says[0]

    def _starts_a_row(self, side: str, heading: Heading) -> bool:
        if not self._rows:
            return True
        row, numbers = self._rows[-1]
        is_renumbered = any(numbers.get(words, new) != new for words, new in self._numbers.items())
        return side in row.sets or is_renumbered or heading.name != row.heading.name

    def _extend(self, side: str, value: Sequence[Term]) -> None:
        """`Use:` and `live:` also start lines that are no sets at all."""
        sets = self._rows[-1][0].sets
        try:
            sets[side] = sets.get(side, frozenset()) | self._read_set(value)
        except ValueError as error:
            if side in (IN, OUT) or (side == LIVE and re.search("[tng]", shape(value))):
                raise self._source.error(value[0].start, f"in this {side} set: {error}") from None
