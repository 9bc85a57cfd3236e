"""The one error that bad input raises."""

from bisect import bisect
from collections.abc import Iterable, Sequence

Excerpt = tuple[str, int]  # a source line, or a window of a long one, and an index into it
_COMPARED = 2000


class IRError(Exception):
    """Bad input. `line` and `column` count from 1, and are None where no line is at fault."""

    def __init__(
        self,
        message: str,
        path: str | None = None,
        line: int | None = None,
        column: int | None = None,
        *,
        hint: str | None = None,
        excerpt: Excerpt | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.path = path
        self.line = line
        self.column = column
        self.hint = hint
        self.excerpt = excerpt
        self.others: tuple[IRError, ...] = ()  # further errors found in the same file
        self.details = ""  # lines to show as they are, such as a command's standard error

    def __str__(self) -> str:
        place = format_place(self.path, self.line, self.column)
        hint = f" ({self.hint})" if self.hint else ""
        return f"{place}: error: {self.message}{hint}\n{self.details}".rstrip("\n")


def format_place(path: str | None, line: int | None, column: int | None) -> str:
    return ":".join(str(part) for part in (path or "irlive", line, column) if part is not None)


def shorten(text: str) -> str:
    """The user's text, cut to a length that suits a message."""
    return text if len(text) <= 60 else text[:57] + "..."


def quote(text: str) -> str:
    return f"'{shorten(text)}'"


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[object], most: int = 6) -> str:
    return ", ".join(map(str, items[:most])) + ", ..." * (len(items) > most)


def suggest(name: str, candidates: Iterable[str], likeness: float = 0.5) -> str | None:
    """A hint that names the candidate most like `name`, if any is close."""
    from difflib import get_close_matches

    # Comparing is slow and a file can have a million labels, so compare only the names that sort
    # near this one.
    wanted = shorten(name).lower()
    by_key = {shorten(candidate).lower(): candidate for candidate in candidates}
    keys = sorted(by_key)
    start = max(0, min(bisect(keys, wanted) - _COMPARED // 2, len(keys) - _COMPARED))
    close = get_close_matches(wanted, keys[start : start + _COMPARED], n=1, cutoff=likeness)
    return f"did you mean {quote(by_key[close[0]])}?" if close else None
