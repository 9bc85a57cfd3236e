"""Keeps the `repr` of a result of the API short, however much the result holds."""

from collections.abc import Sized
from dataclasses import fields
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
