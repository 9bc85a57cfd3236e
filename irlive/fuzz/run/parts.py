"""Finds the translation in output that also has other text, such as a banner or live sets."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from irlive.base.source import Source
from irlive.ir.reading import words

_NAME = r"(?:MAIN|(?<![\w$])[A-Za-z_$][\w$]*)"
_NUMBER = r"\s*\[\s*\d+\s*\]"
_KANGA_HEADER = re.compile(rf"(?:MAIN|(?!\w+MAIN\b){_NAME}){_NUMBER}{_NUMBER}")
_FIRST_WORD = "|".join([*words.PIGLET_STATEMENTS, "END"])
_SPIGLET_HEADER = re.compile(
    rf"MAIN(?=\s+(?:\w+\s+)?(?:{_FIRST_WORD})\b)|{_NAME}{_NUMBER}\s*BEGIN\b"
)
_MIPS_LINE = re.compile(r"(?m)^\s*(?:\.(?:text|globl|data)\b|syscall\b|(?:li|la|sw|lw|jr)\s+\$\w)")
_BEGIN_OR_END = re.compile(r"\b(?:BEGIN|END)\b")


class Parts(NamedTuple):
    code: Source  # the output with everything else blanked, so that its lines keep their numbers
    is_kanga: bool
    stray_line: int | None  # the first line that has other text


def parts_of(output: Source) -> Parts | None:
    """Return None if no procedure starts anywhere in the output. Kanga is preferred to Spiglet."""
    text = words.blank_comments(output.text)
    is_kanga = bool(re.search(rf"MAIN{_NUMBER}{_NUMBER}", text))
    if not (spans := list(_procedures(text, _KANGA_HEADER if is_kanga else _SPIGLET_HEADER))):
        return None
    pieces, done, stray_line = [], 0, None
    for start, end in [*spans, (len(text), len(text))]:
        between = text[done:start]
        if between.strip() and not _is_broken_code(between):
            first = done + len(between) - len(between.lstrip())
            stray_line = stray_line or text.count("\n", 0, first) + 1
            between = re.sub(r"\S", " ", between)
        pieces += [between, text[start:end]]
        done = end
    return Parts(Source(output.path, "".join(pieces)), is_kanga, stray_line)


def _procedures(text: str, header: re.Pattern[str]) -> Iterator[tuple[int, int]]:
    end = 0
    while found := header.search(text, end):
        end, depth = len(text), 1
        for word in _BEGIN_OR_END.finditer(text, found.end()):
            depth += 1 if word[0] == "BEGIN" else -1
            if not depth:
                end = word.end()
                break
        yield found.start(), end


def _is_broken_code(between: str) -> bool:
    """Text that ends as a procedure does has lost its header, unless it echoes the source."""
    return between.split()[-1] == "END" and not _SPIGLET_HEADER.search(between)


def is_mips(text: str) -> bool:
    return len(_MIPS_LINE.findall(text)) > 1
