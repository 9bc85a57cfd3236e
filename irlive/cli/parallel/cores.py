"""Shares a command's files, pairs or procedures between cores, if there is enough to share."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import NamedTuple, TypeVar
from weakref import WeakSet

from irlive.cli.progress import Progress
from irlive.cli.resources import is_address_space_limited, usable_cores

Item = TypeVar("Item")
Result = TypeVar("Result")


class Granularity(NamedTuple):
    """When and how to share some work. The sizes are in one unit, such as statements or bytes."""

    pays_from: int  # below this in all, starting processes takes longer than it saves
    batch: int  # what a worker takes at once
    largest: int = sys.maxsize  # a larger item is done by the command itself, which can stream it


class Cores:
    def __init__(self, jobs: int | None, progress: Progress) -> None:
        self._jobs, self._progress = jobs, progress
        self._pools: WeakSet[ExitStack] = WeakSet()

    def close(self) -> None:
        """End the workers of any work that an error has cut short."""
        for pool in list(self._pools):
            pool.close()

    def keep_to_one(self) -> None:
        self._jobs = 1

    def count(self) -> int:
        return 1 if is_address_space_limited() else self._jobs or usable_cores()

    def map(self, work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        """Do the work in other processes. It and the items must be able to be pickled."""
        from irlive.cli.parallel.pool import Pool

        with Pool(work, min(self.count(), len(items))) as pool:
            self._pools.add(pool)
            with self._progress.paused():
                pool.start()
            yield from pool.results(items)

    def share(
        self,
        items: Sequence[Item],
        sizes: Sequence[int],
        granularity: Granularity,
        here: Callable[[Item], Result],
        in_a_worker: Callable[[Progress, Item], Result],
    ) -> Iterator[Result]:
        """Yield each item's result in order. `here` and `in_a_worker` must have the same effect."""
        groups = list(batches(items, sizes, granularity.batch, granularity.largest))
        shared = [batch for batch, is_large in groups if not is_large]
        total = sum(size for size in sizes if size <= granularity.largest)
        if total < granularity.pays_from or len(shared) < 2 or self.count() < 2:
            yield from map(here, items)
            return
        done = self.map(partial(_timed, in_a_worker), shared)
        for batch, is_large in groups:
            if is_large:
                yield from map(here, batch)
            else:
                results, seconds = next(done)
                self._progress.add(seconds)
                yield from results


def batches(
    items: Sequence[Item], sizes: Sequence[int], enough: int, largest: int
) -> Iterator[tuple[list[Item], bool]]:
    """Group the items in order. Yield each batch, and whether it is one item over the `largest`."""
    batch, total = list[Item](), 0
    for item, size in zip(items, sizes, strict=True):
        if batch and (total >= enough or size > largest):
            yield batch, False
            batch, total = [], 0
        if size > largest:
            yield [item], True
        else:
            batch.append(item)
            total += size
    if batch:
        yield batch, False


def _timed(
    work: Callable[[Progress, Item], Result], batch: Iterable[Item]
) -> tuple[list[Result], dict[str, float]]:
    progress = Progress()
    return [work(progress, item) for item in batch], progress.seconds
