"""Small helpers for wording messages, and for measuring text."""

import re
from bisect import bisect
from collections.abc import Iterable, Sequence

LONGEST_QUOTE = 60  # characters
_COMPARED = 2000  # the most candidates that one suggestion looks at


def shorten(text: str) -> str:
    """Cut the user's text to a length that suits a message."""
    return text if len(text) <= LONGEST_QUOTE else text[: LONGEST_QUOTE - 3] + "..."


def quote(text: str) -> str:
    return f"'{shorten(text)}'"


def without_particulars(message: str) -> str:
    """Return the first words of a message, without its names, numbers, paths and quotations."""
    plain = re.sub(r"""'[^']*'|"[^"]*"|`[^`']*[`']|\S*[\d_/\\]\S*""", " ", message)
    return " ".join(plain.split()[:6])


def count_of(number: int, noun: str) -> str:
    """Give a number with its noun, such as "1 slot" or "2,000 slots"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[object], most: int = 6) -> str:
    """Join the first few items with commas, and end with "..." if there are more."""
    shown = ", ".join(map(str, items[:most]))
    return f"{shown}, ..." if len(items) > most else shown


def runs_of(numbers: Iterable[int]) -> list[list[int]]:
    """Return the start and the end of each run, among numbers in ascending order."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number:
            runs[-1][1] += 1
        else:
            runs.append([number, number + 1])
    return runs


def suggest(name: str, candidates: Iterable[str], likeness: float = 0.5) -> str | None:
    """Return a hint that names the candidate most like `name`, if any is close."""
    from difflib import get_close_matches

    # Comparing is slow and a file can have a million labels, so compare only the names that sort
    # near this one.
    wanted = shorten(name).lower()
    by_key = {shorten(candidate).lower(): candidate for candidate in candidates}
    keys = sorted(by_key)
    start = max(0, min(bisect(keys, wanted) - _COMPARED // 2, len(keys) - _COMPARED))
    close = get_close_matches(wanted, keys[start : start + _COMPARED], n=1, cutoff=likeness)
    return f"did you mean {quote(by_key[close[0]])}?" if close else None


def display_width(text: str) -> int:
    """Count a text's columns in a terminal. Some characters take two, and accents take none."""
    if text.isascii():
        return len(text)
    from unicodedata import category, east_asian_width

    spacing = [character for character in text if category(character) not in ("Mn", "Me")]
    return len(spacing) + sum(east_asian_width(character) in "WF" for character in spacing)


def by_columns(text: str) -> str:
    """Repeat each character once for each of its columns, so that an index is a column."""
    return text if text.isascii() else "".join(each * display_width(each) for each in text)
