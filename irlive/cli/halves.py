"""The summary of a large file, with half of its procedures on each of two cores."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from irlive.analysis.summary import SummaryRow, summary_row
from irlive.cli.job import Job
from irlive.cli.second_core import Result, SecondCore
from irlive.errors import IRError
from irlive.ir import Procedure, Unit
from irlive.source import Source
from irlive.syntax.parser import parse_source

# At the start of a line, so not within a `//` comment. Kanga's headers do not match.
_HEADER = re.compile(r"\n(?=[ \t]*[\w$]+\s*\[\s*[0-9]+\s*\]\s*BEGIN)")
_NEAR = 1 << 18  # characters from the middle
_WORTH_A_CORE = 20_000  # statements


class _Half(NamedTuple):
    dialect: str
    rows: list[SummaryRow]


def summary_by_halves(job: Job, source: Source) -> tuple[Unit, list[SummaryRow]]:
    if found := _read_by_halves(job, source):
        return Unit(source, found.dialect, []), found.rows
    unit = job.parse(source)
    procedures = list(unit.procedures.values())
    cut = bisect_left(procedures, len(source.text) // 2, key=lambda procedure: procedure.offset)
    first = partial(_rows, job, unit, procedures[:cut])
    second = partial(_rows, job, unit, procedures[cut:])
    if sum(map(len, procedures[cut:])) < _WORTH_A_CORE:
        return unit, first() + second()
    rows, more = _both(job, first, second)
    return unit, rows + (more or second())


def _read_by_halves(job: Job, source: Source) -> _Half | None:
    """Spiglet and Piglet procedures do not depend on one another, even to be read.

    So where both halves read as programs of one dialect, with no name in common, the whole reads
    as their procedures in a row. In any other case the whole is read, which gives the errors.
    """
    text, middle = source.text, len(source.text) // 2
    if not (header := _HEADER.search(text, middle, middle + _NEAR)):
        return None
    cut = header.start()
    first, second = _both(
        job,
        lambda: _half(job, text[:cut]),
        lambda: _half(job, "\n" * text.count("\n", 0, cut) + text[cut:]),
    )
    if not (first and second and first.dialect == second.dialect):
        return None
    rows = first.rows + second.rows
    return _Half(first.dialect, rows) if len({row.name for row in rows}) == len(rows) else None


def _half(job: Job, text: str) -> _Half | None:
    try:
        with job.progress.phase("read"):
            unit = parse_source(Source("", text), watch=job.progress.watch)
    except IRError:
        return None
    if unit.is_kanga or len(unit.procedures) < 2:  # one may be bare statements
        return None
    return _Half(unit.dialect, _rows(job, unit, unit.procedures.values()))


def _rows(job: Job, unit: Unit, procedures: Iterable[Procedure]) -> list[SummaryRow]:
    return [summary_row(job.analyze(unit, procedure)) for procedure in procedures]


def _both(
    job: Job, first: Callable[[], Result], second: Callable[[], Result]
) -> tuple[Result, Result | None]:
    def timed() -> tuple[Result, dict[str, float]]:
        job.progress.seconds.clear()
        return second(), job.progress.seconds

    with SecondCore() as core:
        wait = core.start(timed)
        own = first()
        other, seconds = (own and wait()) or (None, {})
    job.progress.add(seconds)
    return own, other
