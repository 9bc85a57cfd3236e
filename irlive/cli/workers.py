"""Shares a command's work between cores. The Python API never starts a process.

There is one rule. Work is a list of items, such as files or procedures. A pool takes each run of
small items that is long enough to pay, and is closed after it. The command itself takes each large
item, and may then share out that item's own work in the same way. So only one pool is ever open.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing
from functools import partial
from itertools import groupby
from typing import Any, cast

from irlive.base.cores import Cores, Granularity, Item, Result, batches
from irlive.base.resources import is_address_space_limited, usable_cores
from irlive.cli.progress import Progress

# Passing more text than this to the command would take longer than making it there.
_LONGEST_TEXT = 40_000_000  # characters


class Workers(Cores):
    def __init__(self, jobs: int | None) -> None:
        self.jobs, self.progress = jobs, Progress()
        self._pool = ExitStack()

    def __reduce__(self) -> tuple[type["Workers"], tuple[int]]:
        """A spawned worker gets one core, and no part of this process's pool."""
        return Workers, (1,)

    def close(self) -> None:
        self._pool.close()

    def count(self) -> int:
        return 1 if is_address_space_limited() else self.jobs or usable_cores()

    def phase(self, name: str) -> AbstractContextManager[object]:
        return self.progress.phase(name)

    def map(
        self,
        work: Callable[[Item], Result],
        items: Sequence[Item],
        sizes: Sequence[int],
        granularity: Granularity,
    ) -> Iterator[Result]:
        sized = zip(items, sizes, strict=True)
        for is_large, run in groupby(sized, lambda each: each[1] > granularity.largest):
            (own_items, own_sizes), done = zip(*run, strict=True), 0
            if not is_large and sum(own_sizes) >= granularity.pays_from:
                tasks = list(batches(own_items, own_sizes, granularity.batch))
                for result in self._from_a_pool(work, tasks, granularity.needs_fork):
                    done += 1
                    yield result
            yield from map(work, own_items[done:])  # whatever no worker has done

    def _from_a_pool(
        self, work: Callable[[Item], Result], tasks: list[list[Item]], needs_fork: bool
    ) -> Iterator[Result]:
        if (count := min(self.count(), len(tasks))) < 2:
            return
        from irlive.cli.pool import pool_results

        self.close()  # an error may have cut earlier work short
        in_a_worker = partial(self._in_a_worker, work)
        pool = pool_results(in_a_worker, tasks, count, self.progress, needs_fork)
        for results, seconds in self._pool.enter_context(closing(pool)):
            self.progress.add(seconds)
            yield from results

    def _in_a_worker(
        self, work: Callable[[Item], Result], task: list[Item]
    ) -> tuple[list[Result], dict[str, float]]:
        self.jobs, self.progress = 1, Progress()
        return [_finished(work(item)) for item in task], self.progress.seconds


def _finished(result: Result) -> Result:
    """Make all of a result that is an iterator, and join its neighbouring texts."""
    if not isinstance(result, Iterator):
        return result
    made, length = list[Any](), 0
    for kind, pieces in groupby(result, type):
        run = []
        for piece in pieces:
            run.append(piece)
            if (length := length + len(piece)) > _LONGEST_TEXT:
                raise MemoryError
        made += ["".join(run)] if kind is str else run
    return cast(Result, iter(made))
