"""The `test` command."""

import gc
from argparse import Namespace
from collections.abc import Iterable
from functools import partial

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.file_kinds import SOURCE_SUFFIXES
from irlive.base.shells import command_line
from irlive.base.terminal import printable
from irlive.cli.files import expand
from irlive.cli.job import Job
from irlive.cli.request import FOUND_SOMETHING
from irlive.fuzz.formats.outcome import outcome_json, outcome_of
from irlive.fuzz.formats.test import closing, unusable
from irlive.fuzz.run.campaign import Campaign, Settings
from irlive.fuzz.run.command import Command
from irlive.fuzz.run.oracle import Trial
from irlive.fuzz.run.probe import TRIAL_PROGRAM
from irlive.fuzz.run.saved import SavedFailures
from irlive.fuzz.run.unusable import Unusable
from irlive.fuzz.testing import files_of, search
from irlive.ir.packed import Unit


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
