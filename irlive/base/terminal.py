"""Lays out text for a terminal, and keeps a user's text from being taken for its commands."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from irlive.base.errors import IRError, format_place
from irlive.base.wording import count_of, display_width

_CODES = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33, "magenta": 35, "cyan": 36}
_INDENT = 4


class Style(NamedTuple):
    """What the terminal or file that is written to can show."""

    colour: bool = False
    width: int = 120
    has_width: bool = False  # in a pipe, a message or a row stays one line for editors and grep

    def paint(self, text: str, look: str) -> str:
        if not (self.colour and look and text):
            return text
        return f"\x1b[{_CODES[look]}m{text}\x1b[0m"


def printable(text: str) -> str:
    """Replace each character that cannot be printed by one that can, so carets stay aligned."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c in "\t\xa0" else "\ufffd" for c in text)


def pad(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))


def message_lines(text: str, style: Style, *leads: tuple[str, str], indent: int = 0) -> str:
    """Write a message, broken between words. Each lead is a word to put first, and its look."""
    words = [(printable(word), look) for word, look in leads]
    words += [
        (word, "") for word in re.findall(r"(?:TEMP |SPILLEDARG |line )?[^ ]+", printable(text))
    ]
    if not style.has_width:
        words[len(leads) :] = [(printable(text), "")]
    lines, line, used = [], " " * indent, indent
    for number, (word, look) in enumerate(words):
        if number and style.has_width and used + 1 + display_width(word) > style.width:
            lines.append(line)
            line = " " * (used := indent + 2)
        elif number:
            line, used = line + " ", used + 1
        line, used = line + style.paint(word, look), used + display_width(word)
    return "".join(f"{each}\n" for each in (*lines, line))


def totals_line(totals: Mapping[str, int]) -> str:
    """Count pairs of files by their outcome."""
    parts = ", ".join(f"{count:,} {outcome}" for outcome, count in totals.items())
    return f"{count_of(sum(totals.values()), 'pair')}: {parts}\n"


def wrap(text: str, width: int) -> list[str]:
    """Break a text at spaces, or inside a word that is too long for a line."""
    is_ascii, lines, start = text.isascii(), [], 0
    while (end := start + width if is_ascii else _end_of_line(text, start, width)) < len(text):
        space = text.rfind(" ", start, end + 1)
        if space <= start:
            lines.append(text[start:end])
            start = end
            continue
        if text[space - 1] == "P" and text.endswith(" TEMP", start + 1, space):
            space -= len(" TEMP")
        lines.append(text[start:space])
        start = space + 1
    lines.append(text[start:])
    return lines


def _end_of_line(text: str, start: int, width: int) -> int:
    """Return the end of the longest slice from `start` that fits. It has at least one character."""
    end = start + width
    while end > start + 1 and (excess := display_width(text[start:end]) - width) > 0:
        end -= max(1, excess // 2)
    return end


def diagnostic(problem: IRError, style: Style, severity: str = "error") -> str:
    """Write an error as a compiler does: the place, the message, the line with a caret, a hint."""
    place = printable(format_place(problem.path, problem.line, problem.column))
    look = {"error": "red", "warning": "magenta", "note": "cyan"}[severity]
    text = message_lines(problem.message, style, (f"{place}:", "bold"), (f"{severity}:", look))
    line, index = problem.excerpt or ("", 0)
    if line.strip():
        line = printable(line)
        if style.has_width:
            line, index = _around(line, index, style.width - _INDENT)
        caret = " " * display_width(line[:index]) + style.paint("^", look)
        text += f"{'':{_INDENT}}{line.rstrip()}\n{'':{_INDENT}}{caret}\n"
    if problem.hint:
        text += message_lines(problem.hint, style, ("hint:", "cyan"), indent=_INDENT)
    return text + problem.details


def _around(line: str, index: int, width: int) -> tuple[str, int]:
    """Return as much of a line as fits around `index`, and the new index of that character."""
    start = max(0, min(index - width // 2, len(line) - width))
    return line[start : start + width], index - start
