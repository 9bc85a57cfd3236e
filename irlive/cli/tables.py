"""Makes each procedure's table or summary: in bulk if the input is large, and else plainly."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from itertools import chain, groupby
from typing import TYPE_CHECKING, Generic, TypeVar

from irlive.cli import resources
from irlive.cli.job import Job
from irlive.cli.parallel.cores import Granularity, batches
from irlive.cli.procedures import analyses
from irlive.cli.progress import Progress
from irlive.ir.packed import PackedProcedure, Unit
from irlive.render.columns import TableFormat, table_texts

if TYPE_CHECKING:
    from irlive.bulk.live import SolvedBatch
    from irlive.liveness.summary import SummaryRow

Item = TypeVar("Item")
Names = list[str]  # of the procedures of one batch

_BULK_PAYS_FROM = 25_000  # rows; below this, importing NumPy takes longer than it saves
_BATCH_ROWS = 4000
# A worker holds a batch's text whole. So it takes no long procedure, and no very long rows.
_ROWS = Granularity(pays_from=60_000, batch=_BATCH_ROWS, largest=30_000)
_LONGEST_SHARED_TEXT = 40_000_000  # characters


def tables(job: Job, unit: Unit, table_format: TableFormat) -> Iterator[str]:
    procedures = job.procedures(unit)
    if _bulk_pays(procedures):
        return _bulk_texts(job, unit, procedures, table_format)
    return chain.from_iterable(map(partial(table_texts, table_format), analyses(job, unit)))


def summaries(job: Job, unit: Unit) -> "list[SummaryRow]":
    from irlive.liveness.summary import summary_row

    procedures = job.procedures(unit)
    if not _bulk_pays(procedures):
        return list(map(summary_row, analyses(job, unit)))
    (groups, sizes), work = _batches(procedures), partial(_batch_summary, unit, job.options.rules)
    shared = job.cores.share(groups, sizes, _ROWS, partial(work, job.progress), work)
    return list(chain.from_iterable(shared))


def _bulk_pays(procedures: list[PackedProcedure]) -> bool:
    """NumPy's linear algebra reserves address space as it loads, and exits if it cannot."""
    if sum(map(len, procedures)) < _BULK_PAYS_FROM or resources.is_address_space_limited():
        return False
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # irlive has no use for its threads
    return find_spec("numpy") is not None


def _batches(procedures: list[PackedProcedure]) -> tuple[list[Names], list[int]]:
    """Group the procedures, and count each group's rows. A long procedure is alone."""
    groups = list(batches(procedures, list(map(len, procedures)), _BATCH_ROWS, _BATCH_ROWS))
    names = [[procedure.name for procedure in group] for group, _ in groups]
    return names, [sum(map(len, group)) for group, _ in groups]


def _solved(unit: Unit, rules: str, progress: Progress, names: Names) -> "SolvedBatch":
    from irlive.bulk.live import SolvedBatch

    return SolvedBatch(unit, [unit.procedures[name] for name in names], rules, progress.phase)


def _batch_summary(unit: Unit, rules: str, progress: Progress, names: Names) -> "list[SummaryRow]":
    from irlive.bulk.summary import summary_rows

    return summary_rows(_solved(unit, rules, progress, names))


def _bulk_texts(
    job: Job, unit: Unit, procedures: list[PackedProcedure], table_format: TableFormat
) -> Iterator[str]:
    """The cores share batches of procedures, and the spans of a long procedure."""
    import irlive.bulk.table  # noqa: F401  (before forking, so that it is imported only once)

    write = partial(_batch_texts, unit, job.options.rules, table_format)
    for is_long, group in groupby(procedures, lambda procedure: len(procedure) > _ROWS.largest):
        if is_long and resources.CAN_FORK:  # a spawned worker would have to solve it again
            for procedure in group:
                yield from _shared_spans(job, unit, procedure, table_format)
        else:
            yield from _shared_texts(job, *_batches(list(group)), write)


def _batch_texts(
    unit: Unit, rules: str, table_format: TableFormat, progress: Progress, names: Names
) -> Iterator[str]:
    from irlive.bulk.table import BulkTable

    return BulkTable(_solved(unit, rules, progress, names), table_format).all_texts()


def _shared_spans(
    job: Job, unit: Unit, procedure: PackedProcedure, table_format: TableFormat
) -> Iterator[str]:
    from irlive.bulk.table import BulkTable

    solved = _solved(unit, job.options.rules, job.progress, [procedure.name])
    table = BulkTable(solved, table_format)
    sizes = [sum(len(part.rows) for part in parts) for parts in table.spans]
    return _shared_texts(job, range(len(sizes)), sizes, lambda _, index: table.texts(index))


def _shared_texts(
    job: Job,
    items: Sequence[Item],
    sizes: list[int],
    write: Callable[[Progress, Item], Iterable[str]],
) -> Iterator[str]:
    here = partial(write, job.progress)
    shared = job.cores.share(items, sizes, _ROWS, here, _UnlessVeryLong(write))
    for item, texts in zip(items, shared, strict=True):
        yield from texts or here(item)


class _UnlessVeryLong(Generic[Item]):
    """Collects an item's texts in a worker, or nothing once any item's has been very long.

    Passing such text to the command would take longer than writing it there, and more memory.
    """

    def __init__(self, write: Callable[[Progress, Item], Iterable[str]]) -> None:
        self._write, self._has_given_up = write, False

    def __call__(self, progress: Progress, item: Item) -> Iterable[str]:
        if self._has_given_up:
            return []
        texts, length = [], 0
        for text in self._write(progress, item):
            texts.append(text)
            if (length := length + len(text)) > _LONGEST_SHARED_TEXT:
                self._has_given_up = True
                return []
        return ["".join(texts)] if texts else []
