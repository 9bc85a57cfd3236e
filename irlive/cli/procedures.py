"""Doing the same with each procedure of a file, on as many cores as pay.

What is to be done must be a function that a worker can import, or a `partial` of one.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

from irlive.analysis.procedure import Analysis, analyze_procedure
from irlive.cli.cores import Measure
from irlive.cli.job import Job
from irlive.cli.progress import Progress
from irlive.ir import Procedure, Unit

Result = TypeVar("Result")
Derive = Callable[[Analysis], Result]
Render = Callable[[Analysis], Iterable[str]]
_DERIVED = Measure(pays_from=40_000, batch=5_000)  # statements
_PRINTED = _DERIVED._replace(largest=20_000)


def derived(job: Job, unit: Unit, derive: Derive[Result]) -> Iterator[Result]:
    return _shared(job, unit, _DERIVED, derive, derive)


def printed(job: Job, unit: Unit, render: Render) -> Iterator[tuple[Procedure, Iterable[str]]]:
    """For text, which may be too long to hold."""
    texts = _shared(job, unit, _PRINTED, render, partial(_joined, render))
    return zip(job.procedures(unit), texts, strict=True)


def _shared(
    job: Job, unit: Unit, measure: Measure, here: Derive[Result], elsewhere: Derive[Result]
) -> Iterator[Result]:
    names, rules = [procedure.name for procedure in job.procedures(unit)], job.options.rules
    return job.cores.share(
        names,
        [len(unit.procedures[name]) for name in names],
        measure,
        partial(_derived, unit, rules, here, job.progress),
        partial(_derived, unit, rules, elsewhere),
    )


def _derived(
    unit: Unit, rules: str, derive: Derive[Result], progress: Progress, name: str
) -> Result:
    return derive(analyze_procedure(unit, unit.procedures[name], rules, progress.phase))


def _joined(render: Render, analysis: Analysis) -> Iterable[str]:
    return ["".join(render(analysis))]
