"""Analyses each procedure of a file and makes something of it, on as many cores as pay.

The function that is given must be one that a worker can import, or a `partial` of one.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import groupby
from typing import TypeVar

from irlive.cli.job import Job
from irlive.cli.parallel.cores import Granularity
from irlive.cli.progress import Progress
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.table import table_parts
from irlive.render.columns import PartWriter

Result = TypeVar("Result")
Derive = Callable[[Analysis], Result]
Render = Callable[[Analysis], Iterable[str]]
TableFormat = Callable[[Analysis], PartWriter]
Texts = Iterator[tuple[PackedProcedure, Iterable[str]]]
_DERIVED = Granularity(pays_from=40_000, batch=5_000)  # statements
_PRINTED = _DERIVED._replace(largest=20_000)
_ROWS = Granularity(pays_from=40_000, batch=2_500)
_LONGEST_SHARED_PART = 2_000_000  # characters


def analyses(job: Job, unit: Unit) -> Iterator[Analysis]:
    """Solve the procedures one at a time, in this process. A wrong --proc is refused at once."""
    solve = partial(analyze_procedure, rules=job.options.rules, phase=job.progress.phase)
    return map(partial(solve, unit), job.procedures(unit))


def derived(job: Job, unit: Unit, derive: Derive[Result]) -> Iterator[Result]:
    """Yield what `derive` returns for each procedure's analysis."""
    return _shared(job, unit, job.procedures(unit), _DERIVED, derive, derive)


def printed(job: Job, unit: Unit, render: Render) -> Texts:
    """Yield each procedure with its text. A long procedure's is streamed, and never held whole."""
    return _printed(job, unit, job.procedures(unit), render)


def tables(job: Job, unit: Unit, table_format: TableFormat) -> Texts:
    """Do the same for the table. The cores share a large procedure's rows, once it is solved."""
    procedures = job.procedures(unit)

    def texts() -> Texts:
        for is_large, group in groupby(procedures, lambda each: len(each) >= _ROWS.pays_from):
            if not is_large:
                yield from _printed(job, unit, list(group), partial(_whole_table, table_format))
                continue
            for procedure in group:
                yield procedure, _shared_rows(job, unit, procedure, table_format)

    return texts()


def _printed(job: Job, unit: Unit, procedures: list[PackedProcedure], render: Render) -> Texts:
    texts = _shared(job, unit, procedures, _PRINTED, render, partial(_joined, render))
    return zip(procedures, texts, strict=True)


def _whole_table(table_format: TableFormat, analysis: Analysis) -> Iterator[str]:
    return map(table_format(analysis), table_parts(len(analysis.procedure)))


def _shared_rows(
    job: Job, unit: Unit, procedure: PackedProcedure, table_format: TableFormat
) -> Iterator[str]:
    analysis = analyze_procedure(unit, procedure, job.options.rules, job.progress.phase)
    own, parts = _Rows(table_format, analysis), table_parts(len(procedure))
    in_a_worker = _Rows(table_format, analysis).unless_long
    texts = job.cores.share(parts, list(map(len, parts)), _ROWS, own.text, in_a_worker)
    for part, text in zip(parts, texts, strict=True):
        yield text or own.text(part)


class _Rows:
    """Writes parts of one table. It can be pickled until it has written one."""

    def __init__(self, table_format: TableFormat, analysis: Analysis) -> None:
        self._table_format, self._analysis = table_format, analysis
        self._has_long_rows = False

    @cached_property
    def _writer(self) -> PartWriter:
        return self._table_format(self._analysis)

    def text(self, part: range) -> str:
        return self._writer(part)

    def unless_long(self, _: Progress, part: range) -> str:
        """Return the text, or nothing once a part has been very long.

        Passing such text to the command would take longer than writing it there, and more memory.
        """
        text = "" if self._has_long_rows else self.text(part)
        if len(text) > _LONGEST_SHARED_PART:
            self._has_long_rows = True
            return ""
        return text


def _shared(
    job: Job,
    unit: Unit,
    procedures: list[PackedProcedure],
    granularity: Granularity,
    here: Derive[Result],
    in_a_worker: Derive[Result],
) -> Iterator[Result]:
    names, rules = [procedure.name for procedure in procedures], job.options.rules
    return job.cores.share(
        names,
        [len(unit.procedures[name]) for name in names],
        granularity,
        partial(_derived, unit, rules, here, job.progress),
        partial(_derived, unit, rules, in_a_worker),
    )


def _derived(
    unit: Unit, rules: str, derive: Derive[Result], progress: Progress, name: str
) -> Result:
    return derive(analyze_procedure(unit, unit.procedures[name], rules, progress.phase))


def _joined(render: Render, analysis: Analysis) -> Iterable[str]:
    return ["".join(render(analysis))]
