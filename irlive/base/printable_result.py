"""Lets a result of the API print as the command shows it."""

from collections.abc import Iterable


class PrintableResult:
    """The text is no field of the result, so it takes no part in comparing or copying one."""

    def __str__(self) -> str:
        """Return the text that the command prints for this result."""
        return vars(self).get("_text") or repr(self)


def set_text(result: PrintableResult, pieces: Iterable[str]) -> None:
    vars(result)["_text"] = "".join(pieces).removesuffix("\n")
