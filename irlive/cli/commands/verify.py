"""The `verify` command, on two files, on two folders, or on a folder and many submissions."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from filecmp import cmp
from itertools import islice
from pathlib import Path

from irlive.backend.courses.conformance import is_refused_too
from irlive.backend.courses.languages import names_kanga
from irlive.base.errors import IRError
from irlive.base.file_kinds import (
    KANGA_SUFFIXES,
    PIGLET_SUFFIXES,
    SOURCE_SUFFIXES,
    SPIGLET_SUFFIXES,
    has_suffix,
)
from irlive.base.terminal import totals_line
from irlive.checkers.verify import formats
from irlive.checkers.verify.formats import FilePair, NoVerdict
from irlive.checkers.verify.grader import REFUSES
from irlive.checkers.verify.verdict import (
    PROVED,
    UNPROVED,
    WRONG,
    Verdict,
    Verification,
    VerifyOptions,
)
from irlive.cli.files import by_stem, matches, none_in
from irlive.cli.job import Job
from irlive.cli.request import BAD_INPUT, FOUND_SOMETHING, Request
from irlive.ir.packed import Unit

_Judged = tuple[FilePair, Verdict | NoVerdict]


def verify(job: Job) -> None:
    (source,) = job.options.files
    targets = [path for argument in job.options.others for path in matches(argument)]
    if os.path.isdir(source):
        job.print(_folders(job, source, targets))
    elif any(map(os.path.isdir, targets)):
        raise IRError("SOURCE and TARGET must be two files or two folders")
    elif len(targets) > 1:
        outcomes = job.judge_pairs([FilePair(source, target) for target in targets], _outcome)
        job.print(_listed(job, outcomes, by_target=True))
    else:
        _one_pair(job, source, targets[0])


def _verdict(request: Request, source: Unit, target: Unit) -> Verdict:
    given = request.options
    options = VerifyOptions(given.language, given.lenient, fold=not given.all)
    return Verification(source, target, options, source.procedures_named(given.proc)).verdict()


def _one_pair(job: Job, source_path: str, target_path: str) -> None:
    source, target = job.request.unit(source_path), job.request.unit(target_path, any_labels=True)
    verdict = _verdict(job.request, source, target)
    paths = source.source.path, target.source.path
    if verdict.verdict != PROVED:
        job.status = FOUND_SOMETHING
    if job.options.format == "text":
        fold = not job.options.all
        job.print(formats.verdict_text(*paths, verdict, job.request.style, fold=fold))
    else:
        job.print(_listed(job, iter([(FilePair(*paths), verdict)])))


def _folders(job: Job, tests: str, arguments: list[str]) -> Iterator[str]:
    folders = list(filter(os.path.isdir, arguments))
    if not folders:
        raise IRError("SOURCE and TARGET must be two files or two folders")
    job.warn(IRError("skipped: it is no folder", path) for path in arguments if path not in folders)
    # A folder of Kanga may hold copies of the sources too, which are not its translations.
    has_kanga = any(by_stem(folder, KANGA_SUFFIXES) for folder in folders)
    is_kanga = has_kanga or names_kanga(job.options.language)
    sources = by_stem(tests, SOURCE_SUFFIXES if is_kanga else PIGLET_SUFFIXES + SPIGLET_SUFFIXES)
    if not sources:
        raise none_in(tests, SOURCE_SUFFIXES)
    pairs, unpaired = [], []
    for folder in folders:
        targets = by_stem(folder, KANGA_SUFFIXES if is_kanga else SPIGLET_SUFFIXES)
        if not targets and any(each.is_dir() for each in Path(folder).iterdir()):
            hint = f'to judge each folder in it, write "{os.path.join(folder, "*")}"'
            job.warn([IRError("this folder has no translation of its own", folder, hint=hint)])
        unpaired += [path for name, path in targets.items() if name not in sources]
        for name, source in sources.items():
            target = targets.get(name)
            is_copy = target and _is_copy_of_spiglet(source, target)
            pairs.append(FilePair(source, None if is_copy else target, folder))
    if len(arguments) > 1 and job.options.format == "text":
        outcomes = job.judge_pairs(pairs, _outcome)
        totals = (_tally(islice(outcomes, len(sources))) for _ in folders)
        yield from formats.submission_table(folders, totals, job.request.style)
    else:
        yield from _listed(job, job.judge_pairs(pairs, _outcome))
    job.warn(IRError("no source has this name", path) for path in unpaired)


def _is_copy_of_spiglet(source: str, target: str) -> bool:
    """A submission that only holds the test's own file has not translated it."""
    paths = source, target
    are_spiglet = all(os.path.isfile(each) and has_suffix(each, SPIGLET_SUFFIXES) for each in paths)
    return are_spiglet and cmp(source, target, shallow=False)


def _listed(job: Job, outcomes: Iterator[_Judged], *, by_target: bool = False) -> Iterator[str]:
    if job.options.format == "csv":
        yield formats.PAIR_HEADER
        yield from (formats.pair_row(*outcome) for outcome in outcomes)
    elif job.options.format == "json":
        yield from (formats.verdict_json(*outcome) for outcome in outcomes)
    else:
        totals = Counter({PROVED: 0, UNPROVED: 0, WRONG: 0})
        for pair, verdict in outcomes:
            totals[verdict.verdict] += 1
            name = (pair.target or "") if by_target else pair.source
            yield formats.pair_line(name, verdict, job.request.style)
        yield totals_line(totals)


def _tally(outcomes: Iterable[_Judged]) -> Counter[str]:
    """Count the verdicts of each kind, and those that the grader passes."""
    return Counter(word for _, each in outcomes for word in (each.verdict, str(each.grader)))


def _outcome(request: Request, pair: FilePair) -> tuple[Verdict | NoVerdict, int]:
    """Judge one pair. A bad target is a fault of the user's pass. A bad source is bad input."""
    text = None
    try:
        source = request.unit(pair.source)
        if not pair.target:
            absence = f"{pair.submission} has no translation of that name"
            return NoVerdict(formats.MISSING, absence), FOUND_SOMETHING
        target = request.parse(text := request.read(pair.target), any_labels=True)
        verdict = _verdict(request, source, target)
    except IRError as error:
        if error.path == pair.source:
            return NoVerdict(formats.UNREADABLE, str(error)), BAD_INPUT
        grader = REFUSES if text and is_refused_too(error, text) else None
        return NoVerdict(formats.UNREADABLE, str(error), grader), FOUND_SOMETHING
    return verdict, 0 if verdict.verdict == PROVED else FOUND_SOMETHING
