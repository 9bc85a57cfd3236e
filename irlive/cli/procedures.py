"""Analyses each procedure of a file and makes something of it, on as many cores as pay.

The function that is given must be one that a worker can import, or a `partial` of one.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import TypeVar

from irlive.cli.job import Job
from irlive.cli.parallel.cores import Granularity
from irlive.cli.progress import Progress
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis, analyze_procedure

Result = TypeVar("Result")
Derive = Callable[[Analysis], Result]
Render = Callable[[Analysis], Iterable[str]]
Texts = Iterator[tuple[PackedProcedure, Iterable[str]]]
_DERIVED = Granularity(pays_from=40_000, batch=5_000)  # statements
_PRINTED = _DERIVED._replace(largest=20_000)


def analyses(job: Job, unit: Unit) -> Iterator[Analysis]:
    """Solve the procedures one at a time, in this process. A wrong --proc is refused at once."""
    solve = partial(analyze_procedure, rules=job.options.rules, phase=job.progress.phase)
    return map(partial(solve, unit), job.procedures(unit))


def derived(job: Job, unit: Unit, derive: Derive[Result]) -> Iterator[Result]:
    """Yield what `derive` returns for each procedure's analysis."""
    return _shared(job, unit, job.procedures(unit), _DERIVED, derive, derive)


def printed(job: Job, unit: Unit, render: Render) -> Texts:
    """Yield each procedure with its text. A long procedure's is streamed, and never held whole."""
    procedures = job.procedures(unit)
    texts = _shared(job, unit, procedures, _PRINTED, render, partial(_as_one_piece, render))
    return zip(procedures, texts, strict=True)


def joined(texts: Texts) -> Iterator[str]:
    return chain.from_iterable(pieces for _, pieces in texts)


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


def _as_one_piece(render: Render, analysis: Analysis) -> Iterable[str]:
    return ["".join(render(analysis))]
