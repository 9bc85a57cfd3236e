"""The `bench` command."""

import subprocess
from collections.abc import Iterator
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory

from irlive.backend.courses.languages import COURSES
from irlive.base.errors import IRError
from irlive.base.file_kinds import SUFFIX_OF
from irlive.cli.job import Job
from irlive.fuzz.formats.bench import bench_csv, bench_json, bench_text
from irlive.fuzz.run.command import Command, with_file
from irlive.fuzz.run.oracle import Oracle
from irlive.fuzz.run.probe import probe, smallest
from irlive.fuzz.run.timing import Measurement, Point, Result, Run, Series, irlive, side_by_side

_REPEATS = 3
_REPEATED_BELOW = 1.0  # seconds


def bench(job: Job) -> None:
    options = job.options
    with TemporaryDirectory(prefix="irlive-", ignore_cleanup_errors=True) as folder:
        language = options.language or _language(job)
        points = _points(job, language, Path(folder, f"program{SUFFIX_OF[language]}"))
        if options.format == "json":
            pieces = bench_json(options.command, options.shape, language, points)
        elif options.format == "csv":
            pieces = bench_csv(points)
        else:
            pieces = bench_text(options.shape, language, points, job.request.style)
        for piece in pieces:
            job.print([piece])
            job.output.flush()


def _language(job: Job) -> str:
    """Find the command's language. If it prints nothing usable, take the first that it accepts."""
    if not job.options.command:
        return COURSES[0].spiglet
    subject = Command(job.options.command, job.options.timeout, 1)
    chosen, trials = probe(subject, Oracle(lenient=True, rules="sound"), None)
    quiet = (each for each in trials if not (each.answer.trouble or each.answer.errors))
    return (chosen or next(quiet, trials[0])).language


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
        # It is made in another process, because a child's peak memory starts from its parent's.
        making = irlive("generate", "--shape", options.shape, "--size", size, "--as", language)
        if subprocess.run([*making, "-o", path], capture_output=True, check=False).returncode:
            raise IRError(f"cannot make a program of {size:,} statements")
        results = _timed(plan)
        yield from (series[tool].point(size, result) for tool, result in results.items())
        if not all(isinstance(result, Measurement) for result in results.values()):
            return


def _timed(plan: dict[str, Run]) -> dict[str, Result]:
    results = side_by_side(plan, 1)
    times = [each.seconds if isinstance(each, Measurement) else inf for each in results.values()]
    return side_by_side(plan, _REPEATS) if max(times) < _REPEATED_BELOW else results
