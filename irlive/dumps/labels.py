"""Sets that have a label: `In: [1, 2]`, `OUT[3] = TEMP 1; TEMP 2`, `live {4}`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from irlive.dumps.dump import side_named
from irlive.dumps.terms import KEYWORDS, Term, keyed, shape

_COLONS = (":", "=", ":=", "->", "=>", ">", "-")


class Labelled(NamedTuple):
    at: int  # the label's index among the terms
    side: str
    number: int | None  # of the row, as in IN[3]
    value: Sequence[Term]
    rest: Sequence[Term]  # up to the next label, without marks


def labelled_sets(terms: Sequence[Term]) -> list[Labelled]:
    found: list[Labelled] = []
    for at in reversed(range(len(terms))):
        if terms[at].kind == "word" and (side := side_named(terms[at].text)):
            following = terms[at + 1 : found[0].at if found else len(terms)]
            is_heading = len(terms) == 1 and terms[0].text.lower().endswith("sets")
            if (start := _start_of_set(following)) or is_heading:
                number, skipped = start or (None, 0)
                found.insert(0, Labelled(at, side, number, *_value(following[skipped:])))
    return found


def _start_of_set(terms: Sequence[Term]) -> tuple[int | None, int] | None:
    """After a side's word: the row's number, if it has one there, and the terms before the set."""
    if re.match("[gn][:=]", shape(terms[:2])) and (key := keyed(terms[0].inner or terms[:1])):
        return key.number, 2
    if terms and terms[0].text in _COLONS:
        return None, 1
    return (None, 0) if shape(terms[:1]) in ("g", "t") else None


def _value(terms: Sequence[Term]) -> tuple[Sequence[Term], Sequence[Term]]:
    """A group; or else all up to a statement or another word with a colon."""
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
    return has_colon or word in KEYWORDS or bool(re.match("(?i)succ|pred|next", word))


def parts_of(terms: Sequence[Term]) -> Iterator[Sequence[Term]]:
    """A group that has labelled sets within it, as an object of JSON has, is lines of its own."""
    start = 0
    for at, term in enumerate(terms):
        if _has_labels(term.inner):
            yield terms[start:at]
            yield from parts_of(term.inner)
            start = at + 1
    yield terms[start:]


def _has_labels(terms: Sequence[Term]) -> bool:
    return bool(terms and labelled_sets(terms)) or any(
        _has_labels(term.inner) for term in terms if term.inner
    )
