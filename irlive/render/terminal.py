"""Colour, widths, and keeping users' text from being read as terminal commands."""

from typing import NamedTuple

from irlive.text.widths import display_width

_CODES = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33, "magenta": 35, "cyan": 36}


class Style(NamedTuple):
    colour: bool = False
    width: int = 120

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
        if space - 4 > start and text.endswith(" TEMP", start, space):
            space -= 5
        lines.append(text[start : space if space > start else start + width])
        start = space + 1 if space > start else start + width
    return [*lines, text[start:]]
