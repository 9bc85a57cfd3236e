"""The kinds of array that this package uses, and a few operations on them."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from irlive.ir.quads import NONE

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

_LARGEST_INDEX = 1 << 22  # a value below this may index an array


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.int64)


def viewed(column: Sequence[int]) -> Ints:
    """View one of a procedure's 64-bit columns, without copying it."""
    return np.frombuffer(cast(Any, column), np.int64)


def looked_up(texts: Sequence[str], *indexes: Ints) -> list[list[str]]:
    """Return, for each array of indexes, the texts that it picks."""
    table = np.array(texts, object)
    return [table.take(each).tolist() for each in indexes]


def numerals(*arrays: Ints) -> list[list[str]]:
    """Spell some numbers. If they lie close together, each is spelt only once."""
    lowest, highest = min(map(np.min, arrays)), max(map(np.max, arrays))
    if highest - lowest > len(arrays) * len(arrays[0]):
        return [list(map(repr, each.tolist())) for each in arrays]
    return looked_up(
        list(map(repr, range(lowest, highest + 1))), *(each - lowest for each in arrays)
    )


def differs_from_previous(values: Ints) -> Flags:
    """Flag the first value, and each that is unlike the one before it."""
    flags = np.ones(len(values), bool)
    flags[1:] = values[1:] != values[:-1]
    return flags


def narrowed(values: Ints, largest: int) -> Ints:
    """Use 32 bits, which take half the time, if the largest value to come fits in them."""
    return cast(Ints, values.astype(np.int32)) if largest < 1 << 31 else values


def ascending(values: Ints) -> Ints:
    return np.sort(narrowed(values, values.max(initial=0))).astype(np.int64)


def distinct(values: Ints) -> Ints:
    """Return the values in ascending order, without repeats. It is quicker than `np.unique`."""
    ordered = ascending(values)
    return ordered[differs_from_previous(ordered)]


def counting_from(starts: Ints, lengths: Ints, step: int = 1) -> Ints:
    """Join several ranges. Starts 5 and 20 with lengths 3 and 2 give 5 6 7 20 21."""
    kind, places = starts.dtype, np.cumsum(lengths) - lengths
    # Both terms may wrap around, and their sum is still right.
    before = (starts - step * places).astype(kind)
    return cast(Ints, np.repeat(before, lengths) + np.arange(lengths.sum(), dtype=kind) * step)


class DenseNumbers:
    """Numbers some variables from 0 in ascending order, since a temp may have 18 digits.

    A variable's number is its index in `variables`. NONE always has the number 0.
    """

    def __init__(self, variables: Ints) -> None:
        self.variables = distinct(np.append(variables, NONE))
        self._numbers: Ints | None = None  # by variable, with NONE in the last place
        if (largest := self.variables[-1]) < _LARGEST_INDEX:
            self._numbers = np.empty(largest + 2, np.int64)
            self._numbers[self.variables] = np.arange(len(self.variables))

    def of(self, variables: Ints) -> Ints:
        if self._numbers is None:
            return np.searchsorted(self.variables, variables)
        return self._numbers.take(variables)
