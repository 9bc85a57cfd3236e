"""Sharing a command's files, pairs or procedures between cores, where there is enough to share."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import NamedTuple, TypeVar
from weakref import WeakSet

from irlive.cli.memory import is_limited
from irlive.cli.progress import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")


class Measure(NamedTuple):
    """In one unit of work, such as statements or bytes."""

    pays_from: int  # below this in all, starting processes takes longer than it saves
    batch: int  # what a worker takes at once
    largest: int = sys.maxsize  # a larger item is done by the command itself, which can stream it


def file_size(path: str | None) -> int:
    """A pipe can be read only once, and only by the command itself, so it counts as vast."""
    if path and path != "-" and os.path.isfile(path) and not path.startswith(("/dev/", "/proc/")):
        return os.path.getsize(path)
    return sys.maxsize if path else 0


class Cores:
    def __init__(self, jobs: int | None, progress: Progress) -> None:
        self._jobs, self._progress = jobs, progress
        self._pools: WeakSet[ExitStack] = WeakSet()

    def close(self) -> None:
        """Ends the workers of whatever an error has cut short."""
        for pool in list(self._pools):
            pool.close()

    def keep_to_one(self) -> None:
        self._jobs = 1

    def count(self) -> int:
        if is_limited():
            return 1
        if sys.platform == "linux":
            return self._jobs or len(os.sched_getaffinity(0))
        return self._jobs or os.cpu_count() or 1

    def map(self, work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        """`work` and the items must be such as can be pickled."""
        from irlive.processes.pool import Pool

        with Pool(work, min(self.count(), len(items))) as pool:
            self._pools.add(pool)
            with self._progress.paused():
                pool.start()
            yield from pool.results(items)

    def share(
        self,
        items: Sequence[Item],
        sizes: Sequence[int],
        measure: Measure,
        here: Callable[[Item], Result],
        elsewhere: Callable[[Progress, Item], Result],
    ) -> Iterator[Result]:
        """Each item's result, in order, from either of two functions that have the same effect."""
        batches = list(_batches(items, sizes, measure))
        shared = [batch for batch, is_large in batches if not is_large]
        total = sum(size for size in sizes if size <= measure.largest)
        if total < measure.pays_from or len(shared) < 2 or self.count() < 2:
            yield from map(here, items)
            return
        done = self.map(partial(_timed, elsewhere), shared)
        for batch, is_large in batches:
            if is_large:
                yield from map(here, batch)
            else:
                results, seconds = next(done)
                self._progress.add(seconds)
                yield from results


def _batches(
    items: Sequence[Item], sizes: Sequence[int], measure: Measure
) -> Iterator[tuple[list[Item], bool]]:
    batch, total = list[Item](), 0
    for item, size in zip(items, sizes, strict=True):
        if batch and (total >= measure.batch or size > measure.largest):
            yield batch, False
            batch, total = [], 0
        if size > measure.largest:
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
