"""Colour, widths, and keeping users' text from being read as terminal commands."""

import re
from typing import NamedTuple

from irlive.text.widths import display_width

_CODES = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33, "magenta": 35, "cyan": 36}


class Style(NamedTuple):
    colour: bool = False
    width: int = 120
    wraps_messages: bool = False  # in a pipe, a message stays one line for editors and grep

    def paint(self, text: str, look: str) -> str:
        if not (self.colour and look and text):
            return text
        return f"\x1b[{_CODES[look]}m{text}\x1b[0m"


def printable(text: str) -> str:
    """One character for each, so that carets stay aligned."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c in "\t\xa0" else "\ufffd" for c in text)


def pad(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))


def message_lines(text: str, style: Style, *leads: tuple[str, str], indent: int = 0) -> str:
    """A message after some painted words, broken between words only, with a hanging indent."""
    words = [(printable(word), look) for word, look in leads]
    words += [
        (word, "") for word in re.findall(r"(?:TEMP |SPILLEDARG |line )?[^ ]+", printable(text))
    ]
    if not style.wraps_messages:
        words[len(leads) :] = [(printable(text), "")]
    lines, line, used = [], " " * indent, indent
    for number, (word, look) in enumerate(words):
        if number and style.wraps_messages and used + 1 + display_width(word) > style.width:
            lines.append(line)
            line = " " * (used := indent + 2)
        elif number:
            line, used = line + " ", used + 1
        line, used = line + style.paint(word, look), used + display_width(word)
    return "".join(f"{each}\n" for each in (*lines, line))


def wrap(text: str, width: int) -> list[str]:
    """Break at spaces, or inside a word that is too long for a line."""
    if len(text) <= width and text.isascii():
        return [text]
    if not text.isascii() and display_width(text) > len(text):
        if display_width(text) <= width:
            return [text]
        width = max(1, width // 2)
    lines, start = [], 0
    while len(text) - start > width:
        space = text.rfind(" ", start, start + width + 1)
        if space <= start:
            lines.append(text[start : (start := start + width)])
            continue
        if text[space - 1] == "P" and text.endswith(" TEMP", start + 1, space):
            space -= len(" TEMP")
        lines.append(text[start:space])
        start = space + 1
    lines.append(text[start:])
    return lines
