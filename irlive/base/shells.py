"""Writes a command line that the user can paste into their shell."""

import re
import shlex
import sys
from collections.abc import Iterable

# PowerShell takes {} for a block of code, and cuts an option such as -Da.b=1 at its dot.
_PLAIN_WORD = re.compile(r"(?!-[^-].*[.:])[\w./\\:=+-]+")


def command_line(words: Iterable[str]) -> str:
    """On Windows the line suits cmd and PowerShell, and elsewhere it suits bash and its kin."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(word if _PLAIN_WORD.fullmatch(word) else _in_quotes(word) for word in words)


def _in_quotes(word: str) -> str:
    import subprocess  # `summary` starts sooner without it

    escaped = subprocess.list2cmdline([f" {word}"])  # the space makes it use quotes
    return escaped.replace(" ", "", 1)
