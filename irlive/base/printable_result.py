"""Lets a result of the API print as the command shows it."""

from dataclasses import InitVar, dataclass, field
from typing import Any


@dataclass(frozen=True)
class PrintableResult:
    """A result that can be made with its text: `dataclasses.replace(result, printed=text)`.

    The text is no field, so it takes no part in comparing the result or in its JSON.
    """

    printed: InitVar[str] = field(default="", kw_only=True, repr=False)

    def __post_init__(self, printed: str) -> None:
        object.__setattr__(self, "printed", printed.removesuffix("\n"))

    def __str__(self) -> str:
        """Return the text that the command prints for this result."""
        return getattr(self, "printed", "") or repr(self)


def show_as_printed(result: object, printer: Any, is_cycle: bool) -> None:
    """Serve as `_repr_pretty_`, which IPython looks for in the class that has `__repr__`."""
    printer.text(str(result))
