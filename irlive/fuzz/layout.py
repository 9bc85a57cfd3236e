"""The ways in which front ends lay out a program. Each is a change to irlive's own plain layout."""

import re
from collections.abc import Collection
from enum import Enum
from typing import NamedTuple

from irlive.ir.reading import words

_STATEMENT = f"(?:{'|'.join(words.PIGLET_STATEMENTS)})\\b"
_LABEL = rf"(?!(?:NOOP|ERROR|MAIN|BEGIN)\b){words.WORD}"
_LABEL_BESIDE = re.compile(rf"(?m)^[ \t]*({_LABEL})[ \t]+(?={_STATEMENT})")


class _Change(NamedTuple):
    words: str  # they complete "it is written without ..."
    sign: str  # a pattern that shows it in a text
    old: str
    new: str


class TextStyle(Enum):
    """The changes are made in this order."""

    LABELS_APART = _Change(
        "labels on lines of their own",
        rf"^[ \t]*(?!END\b|RETURN\b){_LABEL}[ \t]*\n\s*{_STATEMENT}",
        _LABEL_BESIDE.pattern.removeprefix("(?m)"),
        r"\1\n        ",
    )
    RESULT_APART = _Change(
        "a line break after RETURN", r"RETURN[ \t]*$", "RETURN ", "RETURN\n        "
    )
    INDENTED_LABELS = _Change(
        "indented labels", rf"^[ \t]+{_LABEL}[ \t]+NOOP", rf"^({_LABEL} +NOOP)", r"  \1"
    )
    TABS = _Change("tabs", r"\t", " {4,}", "\t")
    MARGIN = _Change("statements in the margin", "^(?:MOVE|HLOAD) ", f"^ +(?={_STATEMENT})", "")
    WIDE_HEADER = _Change("spaces within [ ]", r"\[ ", r"\[(\d+)\]", r"[ \1 ]")
    TIGHT_HEADER = _Change("a [ right after a name", r"\w\[", r" \[", "[")
    TIGHT_CALL = _Change("a ( right after a call's target", r"\w\(", r" \(", "(")
    TIGHT_ARGUMENTS = _Change(
        "arguments that touch their brackets", r"\(\w", r"(\() | (\))", r"\1\2"
    )
    DOUBLE_SPACES = _Change("two spaces after MOVE", "MOVE  ", "MOVE ", "MOVE  ")
    EMPTY_LINES = _Change("empty lines", r"\n\n[ \t]*HLOAD", r"^(?=[ \t]*HLOAD)", "\n")
    TRAILING_SPACES = _Change("spaces at the ends of lines", r"\S $", r"(?<=\S)$", " ")
    NO_LAST_LINE_FEED = _Change("its last line left open", r"\S *\Z", r"\n\Z", "")


def laid_out(plain: str, layout: Collection[TextStyle]) -> str:
    for each in TextStyle:
        if each in layout:
            plain = re.sub(each.value.old, each.value.new, plain, flags=re.MULTILINE)
    return plain


def layout_of(text: str) -> set[TextStyle]:
    code = re.sub(words.COMMENT, "", text)
    found = {each for each in TextStyle if re.search(each.value.sign, code, re.MULTILINE)}
    return found - {TextStyle.LABELS_APART} if has_a_label_beside(text) else found


def has_a_label_beside(text: str) -> bool:
    return bool(_LABEL_BESIDE.search(words.blank_comments(text)))
