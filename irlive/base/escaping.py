"""Keeps a user's text from being taken for markup, or for a formula in a spreadsheet."""

import re

from irlive.base.terminal import printable

# An underscore between two letters or digits is no markup.
_MARKDOWN = r"[\\`*\[\]<>|&~$#!]|(?<![^\W_])_|_(?![^\W_])"


def markdown_text(text: str) -> str:
    return re.sub(_MARKDOWN, r"\\\g<0>", printable(text))


def escaped(text: str) -> str:
    import html  # CSV starts sooner without it

    return html.escape(printable(text))


def text_cell(text: str) -> str:
    """Make a CSV cell of a user's text. A leading ' keeps it from being taken for a formula."""
    text = printable(text)
    if text.lstrip().startswith(("=", "+", "-", "@")):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
