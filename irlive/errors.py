"""The one error that bad input raises."""

from collections.abc import Iterable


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
        source_line: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.path = path
        self.line = line
        self.column = column
        self.hint = hint
        self.source_line = source_line
        self.others: tuple[IRError, ...] = ()  # further errors found in the same file

    def __str__(self) -> str:
        place = format_place(self.path, self.line, self.column)
        hint = f" ({self.hint})" if self.hint else ""
        return f"{place}: error: {self.message}{hint}"


def format_place(path: str | None, line: int | None, column: int | None) -> str:
    return ":".join(str(part) for part in (path or "irlive", line, column) if part is not None)


def shorten(text: str) -> str:
    """The user's text, cut to a length that suits a message."""
    return text if len(text) <= 60 else text[:57] + "..."


def quote(text: str) -> str:
    return f"'{shorten(text)}'"


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def suggest(name: str, candidates: Iterable[str]) -> str | None:
    """A hint that names the candidate most like `name`, if any is close."""
    from difflib import get_close_matches
    from heapq import nlargest
    from os.path import commonprefix

    # Comparing is slow and a file can have a million labels, so compare only the likeliest.
    wanted = shorten(name).lower()
    by_key = {shorten(candidate).lower(): candidate for candidate in candidates}
    likeliest = nlargest(
        2000, by_key, key=lambda key: len(commonprefix([key, wanted])) - abs(len(key) - len(wanted))
    )
    close = get_close_matches(wanted, likeliest, n=1, cutoff=0.5)
    return f"did you mean {quote(by_key[close[0]])}?" if close else None
