"""Reads lines and map entries that have a key, and no label such as `in:`. Their values are:

    3: [1, 2]            3: [1, 2] [2]                  sets
    TEMP 5 (2,7)         5 -> 2..7    Start: 2 End: 7   an interval
    TEMP 5 reg: s0       5=t1         TEMP 5 slot 2     a location

`3: [2, 7]` may be the live set of row 3, or the interval of TEMP 3. So all the entries that look
alike are read together, as one family.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from irlive.base.source import Source
from irlive.checkers.diff.dumps.dump import IN, LIVE, OUT, DumpItem, LiveSet, Spans
from irlive.checkers.diff.dumps.terms import KEYWORDS, Term, shape

# The words that may stand before the number of a row, and before that of a temp.
_ROW_WORDS = {"", "line", "node", "n", "block", "b", "pos", "position"}
_ROW_WORDS |= {"statement", "stmt", "stat", "instruction", "instr"}
_TEMP_WORDS = {"t", "var", "variable", "id", "name", "interval", "range"}
# These patterns match terms that are joined by single spaces, with T before a temp's digits.
_END = (  # `start : 2` or `end point 7`
    r"\b(?:(?P<is_start>start|begin|from|first)|end|to|last)(?:[ _]?(?:point|line|pos))? "
    r"(?:[:=] )?(?P<end>-?\d+)"
)
_SPAN = (  # `[ 2 , 7 )` or `2 .. 7`
    r"(?<![\w-])(?P<opening>[\[({] )?(?P<first>-?\d+) (?:(?:[,>~:;-]|->|\.\.+|to) |- - )?"
    r"(?P<last>-?\d+)(?P<closing> [\])}])?"
)
_REGISTER = r"(?:(?:reg|loc)\w* (?:[:=] )?)?\$?\b(?P<register>[astv]\d|r\d+|null|none)\b"
_PLACE = (  # `slot 2`, `reg = 3` or `spilled : true`
    r"(?P<kind>reg|spill|stack|slot|mem)[a-z_]*(?: (?:[a-z_]*(?:arg|slot|at|to)|[:=#\[(]))*"
    r"(?: ?(?P<place>-?\d+|true|false|null|none|yes|no)\b)?"
)
_OTHER = r"[a-z_]+ [:=] \S+|(?P<left_over>\b[a-z]?-?\d+)|\w+"  # `weight = 3` is of no concern
_FACT = re.compile("|".join([_END, _SPAN, _REGISTER, _PLACE, _OTHER]), re.IGNORECASE)
_NOWHERE = ("null", "none", "-1", "false", "no")
_FEW = 3

SetReader = Callable[[Sequence[Term]], LiveSet]


class Entry(NamedTuple):
    item: DumpItem  # which so far has only its key
    words: str  # before the key
    value: list[Term]
    side: str | None  # in or out, if a heading said so


def is_of_a_temp(words: str) -> bool:
    return words.endswith("temp") or words in _TEMP_WORDS


def is_about_the_last_temp(terms: Sequence[Term]) -> bool:
    """Tell whether a line only labels a location or the ends of an interval, as `End: 7` does."""
    if not terms or not terms[0].text[0].isalpha() or "t" in shape(terms):
        return False
    first, *others = _FACT.finditer(" ".join(_spelt(terms)))
    is_labelled = first["end"] or first["kind"] or first.start("register") > 0
    return bool(is_labelled) and not any(each["first"] for each in others)


def _spelt(terms: Sequence[Term]) -> Iterator[str]:
    for term in terms:
        if term.kind == "group":
            yield from (term.text[0], *_spelt(term.inner), term.text[1])
        elif term.kind == "list":
            yield from re.findall("T?[0-9]+|,", term.text.replace("TEMP ", "T"))
        else:
            yield f"T{term.text}" if term.kind == "temp" else term.text


def _add_facts(terms: Sequence[Term], item: DumpItem) -> bool:
    """Add an interval or a location to the item. Fail if a number or a register is left over."""
    for fact in _FACT.finditer(" ".join(_spelt(terms))):
        register = (fact["register"] or "").lower()
        is_second_register = item.location and register not in ("", *_NOWHERE)
        if fact["left_over"] or re.search(r"\bT\d", fact[0]) or is_second_register:
            return False
        if fact["end"] or fact["first"]:
            item.spans = _with_span(item.spans or [], fact)
        elif register or fact["kind"]:
            item.location = _location(item, register or (fact["place"] or "").lower(), fact["kind"])
    return True


def _with_span(spans: Spans, fact: re.Match[str]) -> Spans:
    if fact["end"]:  # a start has no end yet
        is_start = fact["is_start"] or not spans
        return [(int(fact["end"]), -1) if is_start else (spans[-1][0], int(fact["end"]))]
    first, last = int(fact["first"]), int(fact["last"])
    is_open = (fact["opening"], fact["closing"]) == ("[ ", " )") and last > first
    return [*spans, (first, last - 1 if is_open else last)]


def _location(item: DumpItem, place: str, kind: str | None) -> str | None:
    if place in _NOWHERE:
        return item.location or ""
    if not kind:
        return place
    if kind.lower() == "reg":
        return f"register {place}" if place.isdecimal() else item.location
    if place.isdecimal():
        return f"slot {place}"
    return item.location or f"a slot of its own {item.number}"


def read_family(entries: list[Entry], source: Source, read_set: SetReader) -> list[DumpItem]:
    """Read a family as intervals or locations, or else as rows, or else ignore it as noise.

    If one of its entries can be read in some way, all of them must be.
    """
    first, words, _, side = entries[0]
    if first.number is None or ((words or side) and not is_of_a_temp(words)):
        return _as_rows(entries, source, read_set)
    items = [entry.item for entry in entries]
    told = [entry for entry in entries if entry.value]
    unread = [item for item, _, value, _ in told if not (_add_facts(value, item) and item.forms())]
    if len(unread) == len(told) or (not words and _are_like_sets(entries, bool(unread))):
        return _as_rows(entries, source, read_set)
    if unread:
        message = "this looks like the lines around it, but part of it cannot be read"
        raise source.error(unread[0].offset, message)
    for item, _, value, _ in told:
        item.read.append((item.offset, value[-1].end))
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
    if words not in _ROW_WORDS or is_blank or is_counts:
        return []
    failures = []
    for entry, value in zip(entries, values, strict=True):
        item = entry.item
        item.spans = item.location = None
        try:
            sets = list(map(read_set, found := _sets_in(value)))
            item.read.append(
                (item.offset, found[-1][-1].end if value else item.offset + len(str(item.number)))
            )
            item.sets = dict(zip([IN, OUT] if sets[1:] else [side or LIVE], sets, strict=True))
        except ValueError as error:
            failures.append(source.error(item.offset, f"this row is not read whole: {error}"))
    if failures and len(failures) < sum(map(bool, values)):
        raise failures[0]
    return [] if failures else [entry.item for entry in entries]


def _sets_in(value: list[Term]) -> list[list[Term]]:
    """Find one or two groups, perhaps beside a statement. Failing that, the whole is one set."""
    if any(term.text in KEYWORDS for term in value):
        value = [term for term in value if term.text in ("[]", "{}")] or value
    if shape(value) in ("g", "gg"):
        return [[group] for group in value]
    if any(term.kind == "group" and shape(term.inner) != "n" for term in value):
        raise ValueError("it is not clear which of its parts are the live sets")
    return [value]
