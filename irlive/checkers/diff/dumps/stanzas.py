"""Reads sets that have a label, such as `In: [1, 2]`, `OUT[3] = TEMP 1; TEMP 2` or `live {4}`.

A *stanza* is the labelled sets of one row, on one line or on several. The row's number may be on
any line before them.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from irlive.base.source import Source
from irlive.checkers.diff.dumps.dump import (
    IN,
    LIVE,
    OUT,
    Dump,
    DumpItem,
    Heading,
    LiveSet,
    side_named,
)
from irlive.checkers.diff.dumps.terms import KEYWORDS, LineKey, Term, keyed, shape

_COLONS = (":", "=", ":=", "->", "=>", ">", "-")


class LabelledSet(NamedTuple):
    at: int  # the label's index among the terms
    side: str
    number: int | None  # of the row, as in IN[3]
    value: Sequence[Term]
    rest: Sequence[Term]  # up to the next label, without marks


def labelled_sets(terms: Sequence[Term]) -> list[LabelledSet]:
    found: list[LabelledSet] = []
    is_heading = sum(1 for term in terms if term.kind != "mark" and term.text != "sets") == 1
    for at in reversed(range(len(terms))):
        if terms[at].kind == "word" and (side := side_named(terms[at].text)):
            end = found[-1].at if found else len(terms)
            if is_heading:
                found.append(LabelledSet(at, side, None, (), ()))
            elif start := _start_of_set(terms[at + 1 : min(at + 3, end)]):
                number, skipped = start
                found.append(LabelledSet(at, side, number, *_value(terms[at + 1 + skipped : end])))
    return found[::-1]


def _start_of_set(terms: Sequence[Term]) -> tuple[int | None, int] | None:
    """Check that a set follows a word such as `in`.

    Return the row's number if it stands here, as in `IN[3] =`, and how many terms come before the
    set.
    """
    if terms and terms[0].text in _COLONS:
        return None, 1
    if re.match("[gn][:=]", shape(terms[:2])) and (key := keyed(terms[0].inner or terms[:1])):
        return key.number, 2
    return (None, 0) if shape(terms[:1]) in ("g", "t") else None


def _value(terms: Sequence[Term]) -> tuple[Sequence[Term], Sequence[Term]]:
    """Split off the set: one group, or else all up to a statement or the next word with a colon."""
    if len(terms) == 1 and terms[0].kind == "group":
        return terms, ()
    kinds = [at for at, term in enumerate(terms) if term.kind != "mark"]
    end = next((at for at in kinds if _starts_a_field(terms, at)), len(terms))
    members = [at for at in kinds if at < end]
    is_slots = all(shape(terms[at].inner) == "n" and terms[at].text == "[]" for at in members)
    if members and terms[members[0]].kind == "group" and not is_slots:
        del members[1:]
    value = terms[members[0] : members[-1] + 1] if members else ()
    return value, [terms[at] for at in kinds[len(members) :]]


def _starts_a_field(terms: Sequence[Term], at: int) -> bool:
    word = terms[at].text if terms[at].kind == "word" else ""
    has_colon = bool(word) and shape(terms[at + 1 : at + 2]) in (":", "=")
    return has_colon or word in KEYWORDS or word.lower() in ("succ", "pred")


def parts_of(terms: Sequence[Term]) -> Iterator[Sequence[Term]]:
    """Split a line, so that each group with labelled sets, such as a JSON object, is a line."""
    start = 0
    for at, term in enumerate(terms):
        if term.inner and _has_labels(term.inner):
            yield terms[start:at]
            yield from parts_of(term.inner)
            start = at + 1
    yield terms[start:]


def _has_labels(terms: Sequence[Term]) -> bool:
    kinds = {term.kind for term in terms}
    if "word" in kinds and labelled_sets(terms):
        return True
    return "group" in kinds and any(_has_labels(term.inner) for term in terms)


_COMMON = 0.6  # the share of the rows that a kind of line must stand before, to number them


def _is_about_something_else(key: LineKey) -> bool:
    """Tell whether a line's number is a temp, another row, or the start of a list."""
    return key.words.endswith(("succ", "pred", "temp")) or bool(re.match(",?n", shape(key.rest)))


class _Stanza(NamedTuple):
    row: DumpItem
    numbers: dict[str, int | None]  # those that came before it, by the words before each


class StanzaReader:
    """Gathers labelled sets into rows, and finds each row's number."""

    def __init__(self, source: Source, dump: Dump, read_set: Callable[[Sequence[Term]], LiveSet]):
        self._source, self._dump, self._read_set = source, dump, read_set
        self._stanzas: list[_Stanza] = []
        self._numbers: dict[str, int | None] = {}  # by the words before them
        self._open_set: tuple[str, int] | None = None  # its side, and the indent of its line

    def note_number(self, terms: Sequence[Term]) -> None:
        """Remember a line's number, which may turn out to be that of the next row."""
        self._open_set = None
        if (key := keyed(terms)) and not _is_about_something_else(key):
            self._numbers[key.words] = key.number

    def forget_numbers(self) -> None:
        self._numbers = {}

    def add(self, labelled: LabelledSet, heading: Heading, offset: int, indent: int) -> None:
        _, side, number, value, rest = labelled
        if number is not None:
            self._numbers = {"": number}
        if self._starts_a_row(side, heading):
            self._stanzas.append(_Stanza(DumpItem(offset, heading, None), self._numbers))
        elif self._source.text.find("\n", self._stanzas[-1].row.offset, offset) >= 0:
            self._dump.form = "stanzas"
        self._extend(side, value, offset)
        if rest and (key := keyed(rest)) and key.words in ("pos", "line", "id", "index"):
            self._stanzas[-1].numbers.setdefault(key.words, key.number)
        self._numbers, self._open_set = {}, None if rest or shape(value) == "g" else (side, indent)

    def goes_on(self, terms: Sequence[Term], indent: int) -> bool:
        """Take a line that only continues the last set. A lone number may be a heading instead."""
        if not self._open_set:
            return False
        (side, its_indent), members = self._open_set, re.sub("[,;]", "", shape(terms))
        is_heading = members in ("n", "g") and keyed(terms) and indent <= its_indent
        is_whole_set = members == "g" and not self._stanzas[-1].row.sets.get(side)
        if is_heading or not (re.fullmatch("t+|n+", members) or is_whole_set):
            return False
        self._extend(side, terms, terms[0].start)
        return True

    def take_back_heading(self) -> str | None:
        """Drop an empty set that stood alone, as `IN:` does above a list, and return its side."""
        if self._open_set:
            row, numbers = self._stanzas[-1]
            if not numbers and list(row.sets.values()) == [set()]:
                self._stanzas.pop()
                return next(iter(row.sets))
        return None

    def finish(self) -> None:
        """Number the rows by the kind of line that nearly all have, and that varies the most."""
        if len(self._stanzas) == 1:  # a lone `in` is the heading of a table with no rows
            self.take_back_heading()
        rows = [(row, numbers) for row, numbers in self._stanzas if row.sets]
        kinds = Counter(words for _, numbers in rows for words in numbers)
        common = [words for words, count in kinds.items() if count > _COMMON * len(rows)]
        named = [(row.heading.name, numbers) for row, numbers in rows]
        variety = {words: len({(name, own.get(words)) for name, own in named}) for words in common}
        key = max(common, key=variety.__getitem__, default=None)
        for row, numbers in rows:
            if key is not None and key not in numbers and row.forms():
                raise self._source.error(
                    row.offset, "this row has no number, but the other rows have one"
                )
            row.number = None if key is None else numbers.get(key)
            self._dump.items.append(row)
        # Where no set is ever printed empty, a line that is left out is an empty set.
        sets = [each for row, _ in rows for each in row.sets.items()]
        has_both_sides = {side for side, _ in sets} >= {IN, OUT}
        if key is not None and has_both_sides and all(variables for _, variables in sets):
            self._dump.is_sparse = True
            for row, _ in rows:
                row.sets = DumpItem.empty_row().sets | row.sets
        if says := re.search("line|block", key or ""):
            self._dump.says = says[0]

    def _starts_a_row(self, side: str, heading: Heading) -> bool:
        if not self._stanzas:
            return True
        row, numbers = self._stanzas[-1]
        if side in row.sets or heading.name != row.heading.name:
            return True
        return any(numbers.get(words, new) != new for words, new in self._numbers.items())

    def _extend(self, side: str, value: Sequence[Term], start: int) -> None:
        """Add to a set of the last row. `Use:` and `live:` also start lines that are no sets."""
        row = self._stanzas[-1].row
        try:
            row.sets[side] = row.sets.get(side, frozenset()) | self._read_set(value)
            row.read.append((start, value[-1].end if value else start + 1))
        except ValueError as error:
            if side in (IN, OUT) or (side == LIVE and re.search("[tng]", shape(value))):
                raise self._source.error(value[0].start, f"in this {side} set: {error}") from None
