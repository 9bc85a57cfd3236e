"""Lays out text for a terminal, and keeps a user's text from being taken for its commands."""

from collections.abc import Mapping
from typing import NamedTuple

from irlive.base.errors import IRError, format_place
from irlive.base.wording import count_of, display_width

_CODES = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33, "magenta": 35, "cyan": 36}
_INDENT = 4
_BEFORE_A_NUMBER = (" TEMP", " SPILLEDARG", " line")  # no line ends with one of these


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


def message_lines(text: str, style: Style, *leads: tuple[str, str], indent: int = 0) -> str:
    """Write a message, broken between words. Each lead is a word to put first, and its look."""
    words = [printable(word) for word, _ in leads]
    lines = [" ".join([*words, printable(text)])]
    if style.has_width:
        lines = wrap(lines[0], style.width - indent, hanging=2, whole_words=True)
    message, done = "".join(f"{'':{indent}}{line}\n" for line in lines), ""
    for word, (_, look) in zip(words, leads, strict=True):
        before, found, message = message.partition(word)
        done += before + style.paint(found, look)
    return done + message


def totals_line(totals: Mapping[str, int]) -> str:
    """Count pairs of files by their outcome."""
    parts = ", ".join(f"{count:,} {outcome}" for outcome, count in totals.items())
    return f"{count_of(sum(totals.values()), 'pair')}: {parts}\n"


def wrap(text: str, width: int, *, hanging: int = 0, whole_words: bool = False) -> list[str]:
    """Break a text at spaces. Each line after the first is indented by `hanging`.

    A word that is too long for a line is cut, unless `whole_words` is set.
    """
    is_ascii, lines, start, room = text.isascii(), [], 0, max(1, width)
    glued = _BEFORE_A_NUMBER if whole_words else " TEMP"
    while (end := start + room if is_ascii else _end_of_line(text, start, room)) < len(text):
        space = text.rfind(" ", start, end + 1)
        if space > start and text.endswith(glued, start + 1, space):
            space = text.rfind(" ", start, space)
        if space <= start and whole_words and (space := text.find(" ", end)) < 0:
            break
        lines.append(text[start : space if space > start else end])
        start, room = space + 1 if space > start else end, max(1, width - hanging)
    lines.append(text[start:])
    return lines[:1] + [" " * hanging + line for line in lines[1:]] if hanging else lines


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
