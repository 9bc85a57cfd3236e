"""Cuts a line into terms: words, numbers, temps, marks and bracketed groups."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

from irlive.ir.reading.words import KANGA_STATEMENTS, WORD

KEYWORDS: Final = frozenset([*KANGA_STATEMENTS, "RETURN", "END"])
_MEMBER = r"(?:TEMP )?[0-9]{1,18}"
# A long set's members are one term, a *list*, as cutting them apart would take most of the time.
_TERM = re.compile(
    rf"(?P<list>(?<=[\[{{]){_MEMBER}(?:, ?{_MEMBER}){{2,}}(?=[\]}}]))"
    r"|(?P<bracket>[(\[{)\]}])"
    r"|(?P<temp>(?i:te?mp[ \t_:=#]*(?:temp *)?)(?P<digits>[0-9]{1,18})\b)"
    r"|(?P<number>(?:(?<![\w\])])-)?[0-9]{1,18}(?![0-9]))"
    r"|(?P<word>(?i:(?:live[ -])?(?:in|out|live|def|use) (?:sets?|temps|var\w*)\b"
    rf"|live[ -](?:ins?|outs?|before|after)\b)|{WORD})"
    r"|(?P<mark>[-=]{0,9}>|\.\.+|:=|[^\s\"'])"
)
_KEY = re.compile(r"(?i)([tbn]|bb)?_?([0-9]{1,18})")
_DEEPEST = 8


@dataclass(slots=True)
class Term:
    kind: str  # temp, number, word, mark, list or group
    text: str  # for a temp, its digits; for a group, its two brackets
    start: int
    end: int
    inner: Sequence["Term"] = ()


class LineKey(NamedTuple):
    """The number that a line is about, with the words before it and the terms after it."""

    words: str  # in lower case and joined; they end in "temp" where the number is spelt as one
    number: int | None
    rest: Sequence[Term]


def keyed(terms: Sequence[Term]) -> LineKey | None:
    """Find a line's first number, as in `Node 3`, `[3]` or `TEMP 3`, unless it is an operand."""
    for at, term in enumerate(terms):
        if term.inner and not at and shape(term.inner) in ("n", "t"):
            term = term.inner[0]
        if number := _KEY.fullmatch(term.text):
            words = [each.text for each in terms[:at] if each.kind == "word"]
            words.append("temp" if term.kind == "temp" else number[1] or "")
            return LineKey("".join(words).lower(), int(number[2]), terms[at + 1 :])
        if term.kind == "group" or term.text in KEYWORDS:
            break
    return None


def terms_of(text: str, start: int, end: int) -> list[Term]:
    """Cut some text into terms.

    Any closing bracket closes any opening one, as in [2, 7). A bracket with no partner is a mark.
    """
    terms: list[Term] = []
    opened: list[int] = []
    for found in _TERM.finditer(text, start, end):
        kind, (first, last) = found.lastgroup or "", found.span()
        if kind != "bracket":
            terms.append(Term(kind, found["digits"] if kind == "temp" else found[0], first, last))
        elif found[0] in ")]}" and opened:
            opener, *inner = terms[(at := opened.pop()) :]
            terms[at:] = [Term("group", opener.text + found[0], opener.start, last, inner)]
        else:
            if found[0] in "([{":
                opened = [*opened[1 - _DEEPEST :], len(terms)]
            terms.append(Term("mark", found[0], first, last))
    return terms


def shape(terms: Sequence[Term]) -> str:
    """Spell some terms for a pattern to match: each by its kind's initial, or a mark as itself."""
    return "".join([term.text[-1] if term.kind == "mark" else term.kind[0] for term in terms])
