"""Pairs of files: finding them by name in two folders, and judging them on every core."""

import os
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from irlive.cli.cores import Measure, file_size
from irlive.cli.files import files_in
from irlive.cli.job import Job, WorkerJob
from irlive.cli.progress import Progress

Pair = TypeVar("Pair", bound=Sequence[str | None])
Result = TypeVar("Result")
_PAIRS = Measure(pays_from=200_000, batch=50_000, largest=1 << 40)  # bytes


def by_name(folder: str, suffixes: tuple[str, ...]) -> dict[str, str]:
    """Of files that differ only in suffix, the one whose suffix is listed first."""
    found: dict[str, str] = {}
    for suffix in reversed(suffixes):
        found |= {
            os.path.basename(path)[: -len(suffix)]: path for path in files_in(folder, (suffix,))
        }
    return dict(sorted(found.items()))


def judged(
    job: Job, pairs: Sequence[Pair], judge: Callable[[Job, Pair], tuple[Result, int]]
) -> Iterator[tuple[Pair, Result]]:
    """A pair starts with two paths. `judge` gives a result and a status, and prints nothing."""
    sizes = [file_size(pair[0]) + file_size(pair[1]) for pair in pairs]
    here, elsewhere = partial(judge, job), partial(_in_a_worker, job.options, judge)
    outcomes = job.cores.share(pairs, sizes, _PAIRS, here, elsewhere)
    for pair, (result, status) in zip(pairs, outcomes, strict=True):
        job.status = max(job.status, status)
        yield pair, result


def _in_a_worker(
    options: Namespace, judge: Callable[[Job, Pair], Result], progress: Progress, pair: Pair
) -> Result:
    return judge(WorkerJob(options, progress), pair)
