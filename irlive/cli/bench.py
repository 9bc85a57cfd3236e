"""The `bench` command."""

import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from irlive.cli.job import Job
from irlive.courses.languages import COURSES
from irlive.errors import IRError
from irlive.processes.bounded import ending_on_termination
from irlive.processes.command import Command, with_file
from irlive.processes.growth import Point, Series
from irlive.processes.timing import Measurement, Result, Run, irlive, side_by_side
from irlive.render.bench import bench_csv, bench_json, bench_text
from irlive.suffixes import SUFFIX_OF
from irlive.testing.judge import Judge
from irlive.testing.probe import Unusable, probe, smallest

_REPEATS = 3
_REPEATED_BELOW = 1.0  # seconds


def bench(job: Job) -> None:
    options = job.options
    with ending_on_termination(), TemporaryDirectory(prefix="irlive-") as folder:
        language = options.language or _language(job)
        points = _points(job, language, Path(folder, f"program{SUFFIX_OF[language]}"))
        if options.format == "json":
            pieces = bench_json(options.command, options.shape, language, points)
        elif options.format == "csv":
            pieces = bench_csv(points)
        else:
            pieces = bench_text(options.shape, language, points, job.output.style)
        for piece in pieces:
            job.output.write([piece])
            job.output.flush()


def _language(job: Job) -> str:
    """A command need print nothing to be timed. Then it is the first that it does not refuse."""
    if not job.options.command:
        return COURSES[0].spiglet
    try:
        subject = Command(job.options.command, job.options.timeout, 1)
        return probe(subject, Judge(lenient=True, rules="sound"), None).language
    except Unusable as problem:
        return min(
            problem.probes, key=lambda each: bool(each.answer.trouble or each.answer.errors)
        ).language


def _points(job: Job, language: str, path: Path) -> Iterator[Point]:
    options = job.options
    plan = {"irlive": Run(irlive("table", path), path, options.timeout)}
    if options.command:
        plan["command"] = Run(with_file(options.command, path), path, options.timeout)
    *_, text = smallest(language)
    path.write_text(text)
    series = {tool: Series(tool, result, options.timeout) for tool, result in _timed(plan).items()}
    for size in sorted(set(options.sizes)):
        job.progress.subject = f"{size:,} statements"
        # In another process, as a child's peak memory starts from its parent's.
        making = irlive("generate", "--shape", options.shape, "--size", size, "--as", language)
        if subprocess.run([*making, "-o", path], capture_output=True, check=False).returncode:
            raise IRError(f"cannot make a program of {size:,} statements")
        results = _timed(plan)
        yield from (series[tool].point(size, result) for tool, result in results.items())
        if not all(isinstance(result, Measurement) for result in results.values()):
            return


def _timed(plan: dict[str, Run]) -> dict[str, Result]:
    results = side_by_side(plan, 1)
    if all(
        isinstance(each, Measurement) and each.seconds < _REPEATED_BELOW
        for each in results.values()
    ):
        return side_by_side(plan, _REPEATS)
    return results
