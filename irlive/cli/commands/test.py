"""The `test` and `generate` commands."""

import gc
from argparse import Namespace
from collections.abc import Iterable
from functools import partial

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.escaping import command_line
from irlive.base.file_kinds import SOURCE_SUFFIXES
from irlive.base.source import Source
from irlive.base.terminal import printable
from irlive.cli.files import expand
from irlive.cli.job import Job
from irlive.cli.request import FOUND_SOMETHING
from irlive.fuzz.formats import closing, outcome_json, outcome_of, unusable
from irlive.fuzz.generate import TEST_SHAPE, program
from irlive.fuzz.run.campaign import Campaign, Settings
from irlive.fuzz.run.command import Command
from irlive.fuzz.run.oracle import Trial
from irlive.fuzz.run.probe import TRIAL_PROGRAM, Unusable
from irlive.fuzz.run.saved import SavedFailures
from irlive.fuzz.testing import files_of, search
from irlive.ir.packed import Unit, statements_in
from irlive.ir.reading.parser import parse_source

_SURELY_LARGE_ENOUGH = 200  # statements


def generate(job: Job) -> None:
    options = job.options
    if options.shape == TEST_SHAPE and (options.size or 0) > limits.TEST_PROGRAM_STATEMENTS:
        limit = f"{limits.TEST_PROGRAM_STATEMENTS:,} statements"
        hint = "the courses' interpreters have room for no more; --shape compiled has any size"
        raise IRError(f"a test program has at most {limit}", hint=hint)
    language = options.language or "spiglet"
    text = program.generate(options.shape, options.size, options.seed, language)
    if options.size and options.size < _SURELY_LARGE_ENOUGH:
        unit = parse_source(Source("", text))
        if (size := statements_in(unit.procedures.values())) > 2 * options.size:
            message = f"this shape cannot be made so small, and has {size:,} statements"
            job.warn([IRError(message)])
    job.print([text])


def test(job: Job) -> None:
    gc.enable()  # each program leaves a few cycles behind, and there may be thousands
    options, style = job.options, job.request.style
    folder = SavedFailures(options.save) if options.save else None

    def say(pieces: Iterable[str]) -> None:
        if options.format == "text":
            job.print(pieces)
            job.output.flush()

    campaign = _campaign(job)
    for line in search(campaign, folder, style):
        say([line])
    shown, repeat = campaign.shrink(), partial(_command_that_repeats, options)
    if options.format == "json":
        job.print([outcome_json(options.command, outcome_of(campaign, repeat))])
    say(closing(campaign, shown, repeat, style))
    if not campaign.may_be_handed_in():
        job.status = max(job.status, FOUND_SOMETHING)
    if folder and shown:
        job.keep_results()
        folder.store([files_of(group.trial) for group in shown])
        job.say(f"saved in {printable(options.save)}, to be tried first by the next run\n")


def _campaign(job: Job) -> Campaign:
    options = job.options
    settings = Settings(
        _files(job),
        options.count,
        options.seed,
        options.language,
        options.lenient,
        options.rules,
        options.strict,
        options.keep_going,
        options.shrink_time,
    )
    try:
        return Campaign(
            Command(options.command, options.timeout, job.workers()), settings, job.progress.show
        )
    except Unusable as problem:
        raise unusable(problem) from None


def _files(job: Job) -> list[Unit]:
    """Read the given files. With --keep-going a bad one is reported, and the rest go on."""
    paths = [path for each in job.options.files for path in expand(each, SOURCE_SUFFIXES)]
    units = []
    for path in paths:
        try:
            units.append(job.request.unit(path))
        except IRError as error:
            is_last_chance = path == paths[-1] and not units
            if is_last_chance or not job.options.keep_going:
                raise
            job.report(error)
    return units


def _command_that_repeats(options: Namespace, trial: Trial) -> str:
    if trial.origin == TRIAL_PROGRAM:  # every run tries that one
        words = ["--count", "1", "--keep-going", "--as", trial.language]
    elif trial.seed is not None:
        words = ["--seed", str(trial.seed), "--count", "1", "--as", trial.language]
    else:
        words = [f"./{trial.origin}" if trial.origin.startswith("-") else trial.origin]
        words += ["--as", options.language] if options.language else []
    words += [f"--{name}" for name in ("lenient", "strict") if getattr(options, name)]
    if options.rules != "sound":
        words += ["--rules", options.rules]
    if options.timeout != limits.COMMAND_SECONDS:
        words += ["--timeout", f"{options.timeout:g}"]
    return command_line(["irlive", "test", *words, "--", *options.command])
