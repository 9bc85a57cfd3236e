"""The `verify` command, on two files or on two folders."""

import os
from collections import Counter
from collections.abc import Iterator

from irlive.cli.files import KANGA_SUFFIXES, SOURCE_SUFFIXES, files_in, none_in
from irlive.cli.job import BAD_INPUT, FOUND_SOMETHING, Job
from irlive.errors import IRError
from irlive.ir import Unit
from irlive.render import verification as render
from irlive.verification.verdict import PROVED, Verdict, verify_units


def verify(job: Job) -> None:
    (source_path,), kanga_path = job.options.files, job.options.second
    if os.path.isdir(source_path) and os.path.isdir(kanga_path):
        job.output.write(_folders(job, source_path, kanga_path))
        return
    if os.path.isdir(source_path) or os.path.isdir(kanga_path):
        raise IRError("SOURCE and KANGA must be two files or two folders")
    source, kanga = job.unit(source_path), job.unit(kanga_path)
    verdict = _verdict(job, source, kanga)
    paths = source.source.path, kanga.source.path
    if job.options.format == "json":
        job.output.write([render.verdict_json(*paths, verdict)])
    else:
        job.output.write(render.verdict_text(*paths, verdict, job.output.style))


def _verdict(job: Job, source: Unit, kanga: Unit) -> Verdict:
    verdict = verify_units(source, kanga, job.only(source))
    if verdict.verdict != PROVED:
        job.status = max(job.status, FOUND_SOMETHING)
    return verdict


def _folders(job: Job, source_folder: str, kanga_folder: str) -> Iterator[str]:
    sources, kangas = (
        _by_name(source_folder, SOURCE_SUFFIXES),
        _by_name(kanga_folder, KANGA_SUFFIXES),
    )
    if not sources:
        raise none_in(source_folder, SOURCE_SUFFIXES)
    totals: Counter[str] = Counter()
    for name, source_path in sources.items():
        outcome = _outcome(job, source_path, kangas.get(name), kanga_folder)
        totals[outcome.verdict] += 1
        if job.options.format == "json":
            yield render.verdict_json(source_path, kangas.get(name), outcome)
        else:
            yield render.pair_line(source_path, outcome, job.output.style)
    if job.options.format == "text":
        yield render.totals_line(totals)
    unpaired = [path for name, path in kangas.items() if name not in sources]
    job.warn(IRError("no source has this name", path) for path in unpaired)


def _outcome(
    job: Job, source_path: str, kanga_path: str | None, kanga_folder: str
) -> Verdict | render.NoVerdict:
    """Trouble with the Kanga is a result, as the allocator made it; with the source, bad input."""
    try:
        source = job.unit(source_path)
        if kanga_path:
            return _verdict(job, source, job.unit(kanga_path))
        outcome = render.NoVerdict("missing", f"{kanga_folder} has no Kanga file of that name")
    except IRError as error:
        outcome = render.NoVerdict("unreadable", str(error))
        job.status = BAD_INPUT if error.path == source_path else job.status
    job.status = max(job.status, FOUND_SOMETHING)
    return outcome


def _by_name(folder: str, suffixes: tuple[str, ...]) -> dict[str, str]:
    """Of files that differ only in suffix, the one whose suffix is listed first."""
    found: dict[str, str] = {}
    for suffix in reversed(suffixes):
        found |= {
            os.path.basename(path)[: -len(suffix)]: path for path in files_in(folder, (suffix,))
        }
    return dict(sorted(found.items()))
