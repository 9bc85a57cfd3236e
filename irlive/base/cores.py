"""How work is mapped over cores. This is the way with one core, and cli/workers.py has several."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Final, NamedTuple, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


class Granularity(NamedTuple):
    """When and how to share some work. The sizes are in one unit, such as statements or bytes."""

    pays_from: int  # below this in all, starting processes takes longer than it saves
    batch: int  # what a worker takes at once
    largest: int = sys.maxsize  # a larger item is never given to a worker
    needs_fork: bool = False  # sending the work to a spawned worker would cost more than it saves


class Cores:
    def count(self) -> int:
        return 1

    def map(
        self,
        work: Callable[[Item], Result],
        items: Sequence[Item],
        sizes: Sequence[int],
        granularity: Granularity,
    ) -> Iterator[Result]:
        """Yield each item's result, in order. The work and the items may be pickled.

        A result may be an iterator of text, which the caller must finish before it takes the next.
        """
        return map(work, items)

    def phase(self, name: str) -> AbstractContextManager[object]:
        """Time a step of the work under this name."""
        return nullcontext()


ONE_CORE: Final = Cores()


def batches(items: Sequence[Item], sizes: Sequence[int], enough: int) -> Iterator[list[Item]]:
    """Group the items in order, until each group has enough. An item that has enough is alone."""
    batch, total = list[Item](), 0
    for item, size in zip(items, sizes, strict=True):
        if batch and max(total, size) >= enough:
            yield batch
            batch, total = [], 0
        batch.append(item)
        total += size
    if batch:
        yield batch
