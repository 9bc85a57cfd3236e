"""Writes each procedure's table. The cores share small procedures, and a large one's rows."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby

from irlive.cli import resources
from irlive.cli.job import Job
from irlive.cli.parallel.cores import Granularity
from irlive.cli.procedures import Texts, printed
from irlive.cli.progress import Progress
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.table import table_parts
from irlive.render.columns import PartWriter

TableFormat = Callable[[Analysis], PartWriter]
_ROWS = Granularity(pays_from=40_000, batch=2_500)
_SPAWNING_PAYS_FROM = 200_000  # rows
_LONGEST_SHARED_PART = 2_000_000  # characters


def tables(job: Job, unit: Unit, table_format: TableFormat) -> Texts:
    procedures, large = job.procedures(unit), _large_size(unit)

    def texts() -> Texts:
        for is_large, group in groupby(procedures, lambda procedure: len(procedure) >= large):
            if is_large:
                yield from ((each, _shared_rows(job, unit, each, table_format)) for each in group)
            else:
                yield from printed(job, unit, partial(_whole_table, table_format), list(group))

    return texts()


def _large_size(unit: Unit) -> int:
    """Return the number of rows from which it pays to start workers for a single procedure."""
    if resources.CAN_FORK:
        return _ROWS.pays_from
    # A spawned worker is sent the whole file, so the procedure must be a good part of that.
    return max(_SPAWNING_PAYS_FROM, sum(map(len, unit.procedures.values())) // 4)


def _whole_table(table_format: TableFormat, analysis: Analysis) -> Iterator[str]:
    return map(table_format(analysis), table_parts(len(analysis.procedure)))


def _shared_rows(
    job: Job, unit: Unit, procedure: PackedProcedure, table_format: TableFormat
) -> Iterator[str]:
    table = _LargeTable(unit, procedure, job.options.rules, table_format)
    if resources.CAN_FORK:
        table.writer(job.progress)  # the workers inherit the solution

    def here(part: range) -> str:
        return table.writer(job.progress)(part)

    parts = table_parts(len(procedure))
    texts = job.cores.share(parts, list(map(len, parts)), _ROWS, here, table.in_a_worker)
    for part, text in zip(parts, texts, strict=True):
        yield text or here(part)


class _LargeTable:
    """A table that is solved when it is first needed.

    A spawned worker solves it for itself, which is quicker than being sent the solution.
    """

    def __init__(
        self, unit: Unit, procedure: PackedProcedure, rules: str, table_format: TableFormat
    ) -> None:
        self._problem = unit, procedure, rules
        self._table_format = table_format
        self._writer: PartWriter | None = None
        self._has_long_rows = False

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_writer": None}

    def writer(self, progress: Progress) -> PartWriter:
        if not self._writer:
            self._writer = self._table_format(analyze_procedure(*self._problem, progress.phase))
        return self._writer

    def in_a_worker(self, progress: Progress, part: range) -> str:
        """Return a part's text, or nothing once any part has been very long.

        Passing such text to the command would take longer than writing it there, and more memory.
        """
        text = "" if self._has_long_rows else self.writer(progress)(part)
        self._has_long_rows |= len(text) > _LONGEST_SHARED_PART
        return "" if self._has_long_rows else text
