"""A dict that fills itself, for loops in which even the call of a cached function is too slow."""

from collections.abc import Callable, Hashable
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

_MOST_KEYS = 20_000


class Memo(dict[Key, Value]):
    def __init__(self, make: Callable[[Key], Value]) -> None:
        self.make = make

    def __missing__(self, key: Key) -> Value:
        if len(self) > _MOST_KEYS:
            self.clear()
        self[key] = value = self.make(key)
        return value
