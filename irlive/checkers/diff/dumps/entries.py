"""Reads lines and map entries that have a key, and no label such as `in:`.

`3: [2, 7]` may be the live set of row 3, or the interval of TEMP 3. So all the entries that look
alike are read together, as one family.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from irlive.base.source import Source
from irlive.checkers.diff.dumps.dump import IN, LIVE, OUT, DumpItem, LiveSet, Spans
from irlive.checkers.diff.dumps.terms import KEYWORDS, Term, shape

_ROW_WORDS = r"(?:line|node|pos\w*|block|st\w*t|instr\w*|[bn])?"
_TEMP_WORDS = r"t|var\w*|id|name|interval|range"
# These patterns match terms that are joined by single spaces, with T before a temp's digits.
_SPAN = r"([\[({] )?(-?\d+) (?:(?:[,>~:;-]|->|\.\.+|to) |- - )?(-?\d+)( [\])}])?"
_END = r"(?:(start|begin|from|first)|end|to|last)(?:[ _]?(?:point|line|pos))? (?:[:=] )?(-?\d+)"
_PLACE = (
    r"(?:(?:reg|loc)\w* (?:[:=] )?)?\$?\b([astv]\d|r\d+|null|none)\b"
    r"|(reg|spill|stack|slot|mem)[a-z_]*(?: (?:[a-z_]*(?:arg|slot|at|to)|[:=#\[(]))*"
    r"(?: ?(-?\d+|true|false|null|none|yes|no)\b)?"
)
_ABOUT = re.compile(
    rf"(?i)\b{_END}|(?<![\w-]){_SPAN}|{_PLACE}|[a-z_]+ [:=] \S+|(?P<left>\bT?-?\d+)|\w+"
)
_FEW = 3

SetReader = Callable[[Sequence[Term]], LiveSet]


class Entry(NamedTuple):
    item: DumpItem  # which so far has only its key
    words: str  # before the key
    value: list[Term]
    side: str | None  # in or out, if a heading said so


def is_of_a_temp(words: str) -> bool:
    return bool(re.fullmatch(f".*temp|{_TEMP_WORDS}", words))


def _spelt(terms: Sequence[Term]) -> Iterator[str]:
    for term in terms:
        if term.kind == "group":
            yield from (term.text[0], *_spelt(term.inner), term.text[1])
        elif term.kind == "list":
            yield from re.findall("T?[0-9]+|,", term.text.replace("TEMP ", "T"))
        else:
            yield f"T{term.text}" if term.kind == "temp" else term.text


def about_a_temp(terms: Sequence[Term], item: DumpItem) -> bool:
    """Add an interval, one of its ends or a location to the item. Fail if a number is left over."""
    text = " ".join(_spelt(terms))
    for found in _ABOUT.finditer(text):
        is_start, end, opening, first, last, closing, register, kind, number, left = found.groups()
        spans: Spans = item.spans or []
        if left or re.search(r"\bT\d", found[0]):
            return False
        if end and (is_start or not spans):
            item.spans = [(int(end), -1)]
        elif end:
            item.spans = [(spans[-1][0], int(end))]
        elif first:
            is_open = (opening, closing) == ("[ ", " )") and int(last) > int(first)
            item.spans = [*spans, (int(first), int(last) - 1 if is_open else int(last))]
        elif register or kind:
            place = (register or number or "").lower()
            if place in ("null", "none", "-1", "false", "no"):
                item.location = item.location or ""
            elif register and item.location:
                return False
            elif register:
                item.location = place
            elif place.isdecimal():
                item.location = f"{'register' if kind.lower() == 'reg' else 'slot'} {place}"
            elif kind.lower() != "reg" and not item.location:
                item.location = f"a slot of its own {item.number}"
    return True


def read_family(entries: list[Entry], source: Source, read_set: SetReader) -> list[DumpItem]:
    """Read a family as intervals or locations, or else as rows, or else ignore it as noise.

    Whatever most of its entries are, all of them must be.
    """
    first, words, _, side = entries[0]
    if first.number is None or ((words or side) and not is_of_a_temp(words)):
        return _as_rows(entries, source, read_set)
    items = [entry.item for entry in entries]
    unread = [
        item
        for item, _, value, _ in entries
        if value and not (about_a_temp(value, item) and item.forms())
    ]
    if 2 * len(unread) >= len(items) or (not words and _are_like_sets(entries, bool(unread))):
        return _as_rows(entries, source, read_set)
    if unread:
        raise source.error(
            unread[0].offset,
            "this looks like the lines around it, but part of it cannot be read",
        )
    starts = [item.spans[0][0] for item in items if item.spans and not item.location]
    is_flagged = not words and len(starts) > _FEW and max(starts) <= 1
    return [] if is_flagged else items  # a flag and a register's number cannot be judged


def _are_like_sets(entries: list[Entry], some_unread: bool) -> bool:
    """Tell whether entries under bare numbers are sets.

    `[2, 7]` is an interval, and `t1` is a register, only if every entry looks like one.
    """
    shapes = [shape(entry.value) for entry in entries]
    if places := [entry.item.location for entry in entries if entry.item.location]:
        is_plain = not some_unread and all(each.endswith("w") for each in shapes)
        return not is_plain and all(re.fullmatch(r"t\d", place) for place in places)
    if any(re.search("n[-.~>]+n", each) for each in shapes):
        return False
    return some_unread or any(len(entry.item.spans or ()) != 1 for entry in entries)


def _as_rows(entries: list[Entry], source: Source, read_set: SetReader) -> list[DumpItem]:
    first, words, _, side = entries[0]
    values = [[term for term in entry.value if term.kind != "mark"] for entry in entries]
    is_counts = all(shape(value) == "n" for value in values)
    has_members = any(term.inner or term.kind != "group" for value in values for term in value)
    is_blank = not (side or has_members or (any(values) and first.number is not None))
    if not re.fullmatch(_ROW_WORDS, words) or is_blank or is_counts:
        return []
    failures = []
    for entry, value in zip(entries, values, strict=True):
        item = entry.item
        item.spans = item.location = None
        try:
            sets = list(map(read_set, _sets_in(value)))
            item.sets = dict(zip([IN, OUT] if sets[1:] else [side or LIVE], sets, strict=True))
        except ValueError as error:
            failures.append(source.error(item.offset, f"this row is not read whole: {error}"))
    if failures and 2 * len(failures) < sum(map(bool, values)):
        raise failures[0]
    return [] if failures else [entry.item for entry in entries]


def _sets_in(value: list[Term]) -> list[list[Term]]:
    """Find one or two groups, perhaps beside a statement. Failing that, the whole is one set."""
    if any(term.text in KEYWORDS for term in value):
        value = [term for term in value if term.text in ("[]", "{}")] or value
    return [[group] for group in value] if shape(value) in ("g", "gg") else [value]
