"""Decides which work is shared between cores. Only the command line allows any to be.

Work is a list of items, such as files, procedures or batches of rows. A pool takes each run of
small items that is long enough to pay, and is closed after it. This process takes each large item
itself, and may share out that item's own work in the same way. So only one pool is ever open.
"""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
# It is given some results, the size of each, and the name of their unit, and passes them on.
Counter = Callable[[Iterator[Any], Sequence[int], str], Iterator[Any]]


class Granularity(NamedTuple):
    """When and how to share some work. The sizes are in one unit, such as rows or bytes."""

    pays_from: int  # below this in all, starting processes takes longer than it saves
    batch: int  # what a worker takes at once
    largest: int = sys.maxsize  # a larger item is never given to a worker
    unit: str = ""  # what a progress bar counts, if there is to be one
    needs_fork: bool = False  # sending the work to a spawned worker would cost more than it saves


class _Allowance(NamedTuple):
    workers: int
    counted: Counter | None
    open_pool: ExitStack


_allowed = _Allowance(1, None, ExitStack())


@contextmanager
def workers_allowed(workers: int, counted: Counter | None = None) -> Iterator[None]:
    """Let work be shared within a `with` statement. No worker outlives it."""
    global _allowed
    outer = _allowed
    try:
        with ExitStack() as open_pool:
            _allowed = _Allowance(workers, counted, open_pool)
            yield
    finally:
        _allowed = outer


def cores() -> int:
    """Count the cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def allowed_workers() -> int:
    return _allowed.workers


def shared(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    sizes: Sequence[int],
    granularity: Granularity,
) -> Iterator[Result]:
    """Yield each item's result, in order. The work and the items may be pickled.

    A result may be an iterator of text, which the caller must finish before it takes the next.
    """
    if len(items) < 2 or sum(sizes) < granularity.pays_from:
        return map(work, items)
    results = _in_runs(work, zip(items, sizes, strict=True), granularity)
    if _allowed.counted and granularity.unit:
        return _allowed.counted(results, sizes, granularity.unit)
    return results


def _in_runs(
    work: Callable[[Item], Result], sized: Iterable[tuple[Item, int]], granularity: Granularity
) -> Iterator[Result]:
    for is_large, run in groupby(sized, lambda each: each[1] > granularity.largest):
        (items, sizes), done = zip(*run, strict=True), 0
        tasks = list(_tasks(sizes, granularity.batch))
        workers = min(_allowed.workers, len(tasks))
        if workers > 1 and not is_large and sum(sizes) >= granularity.pays_from:
            from irlive.base.pool import pool_results

            _allowed.open_pool.close()  # an error may have cut earlier work short
            pool = pool_results(work, items, tasks, workers, granularity.needs_fork, _work_alone)
            for result in _allowed.open_pool.enter_context(closing(pool)):
                done += 1
                yield result
        yield from map(work, items[done:])  # whatever no worker has done


def _tasks(sizes: Sequence[int], enough: int) -> Iterator[slice]:
    """Group the items in order, until each group has enough."""
    start = total = 0
    for end, size in enumerate(sizes, 1):
        if (total := total + size) >= enough or end == len(sizes):
            yield slice(start, end)
            start, total = end, 0


def _work_alone() -> None:
    """Keep a forked worker from sharing out its own work, and from showing progress."""
    global _allowed
    _allowed = _Allowance(1, None, ExitStack())
