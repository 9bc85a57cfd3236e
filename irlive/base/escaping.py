"""Keeps a user's text from being taken for markup, for a formula or for a shell's syntax."""

import re
import shlex
import sys
from collections.abc import Iterable

from irlive.base.terminal import printable

# An underscore between two letters or digits is no markup.
_MARKDOWN = r"[\\`*\[\]<>|&~$#!]|(?<![^\W_])_|_(?![^\W_])"

# PowerShell takes {} for a block of code, and cuts an option such as -Da.b=1 at its dot.
_PLAIN_WORD = re.compile(r"(?!-[^-].*[.:])[\w./\\:=+-]+")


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


def command_line(words: Iterable[str]) -> str:
    """On Windows the line suits cmd and PowerShell, and elsewhere it suits bash and its kin."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(word if _PLAIN_WORD.fullmatch(word) else _in_quotes(word) for word in words)


def _in_quotes(word: str) -> str:
    import subprocess  # `summary` starts sooner without it

    escaped = subprocess.list2cmdline([f" {word}"])  # the space makes it use quotes
    return escaped.replace(" ", "", 1)
