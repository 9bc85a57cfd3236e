"""How the results of the API show themselves: in full when printed, and short as a `repr`."""

from collections.abc import Sized
from dataclasses import InitVar, dataclass, field, fields
from reprlib import Repr
from typing import Any

from irlive.base.wording import count_of

_MOST_ITEMS = 10
_LONGEST_VALUE = 120  # characters

_CUT = Repr()
_CUT.maxtuple = _CUT.maxlist = _CUT.maxfrozenset = _CUT.maxdict = _MOST_ITEMS
_CUT.maxlevel, _CUT.maxstring, _CUT.maxother = 3, 60, _LONGEST_VALUE + 1


def short_repr(record: Any) -> str:
    """Write a dataclass as Python does, but cut each long value."""
    names = [field.name for field in fields(record)]
    values = (f"{name}={_short(getattr(record, name))}" for name in names)
    return f"{type(record).__name__}({', '.join(values)})"


def _short(value: object) -> str:
    text = _CUT.repr(value)
    if len(text) <= _LONGEST_VALUE:
        return text
    if isinstance(value, Sized):
        return f"<{count_of(len(value), 'item')}>"
    return f"<{type(value).__name__}>"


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
