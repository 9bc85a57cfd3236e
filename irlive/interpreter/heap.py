"""The heap: words at integer addresses.

As in pgi.jar, block bounds are not checked, and course programs rely on that: some write one word
past an array. A spare word after each block keeps such a write harmless.
"""

from irlive import limits
from irlive.interpreter.values import Fault, Value
from irlive.machine import WORD_BYTES

_BASE = 0x1000_0000  # far from the small numbers that might be used as addresses by mistake


class Heap:
    def __init__(self) -> None:
        self._words: list[Value] = []

    def allocate(self, size: int) -> int:
        if size < 0:
            raise Fault(f"cannot allocate {size} bytes")
        start, words = len(self._words), -(-size // WORD_BYTES)
        if (start + words) * WORD_BYTES > limits.RUN_HEAP_BYTES:
            megabytes = limits.RUN_HEAP_BYTES // limits.MEGABYTE
            raise Fault(f"allocating {size:,} bytes would pass the heap's limit of {megabytes} MB")
        self._words += [None] * (words + 1)
        return _BASE + start * WORD_BYTES

    def load(self, address: int) -> Value:
        return self._words[self._index(address)]

    def store(self, address: int, value: Value) -> None:
        self._words[self._index(address)] = value

    def _index(self, address: int) -> int:
        index, misalignment = divmod(address - _BASE, WORD_BYTES)
        if not 0 <= index < len(self._words):
            raise Fault(f"address {address} is outside the heap")
        if misalignment:
            raise Fault(f"address {address} is not a multiple of {WORD_BYTES}")
        return index
