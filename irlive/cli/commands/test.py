"""The `test` command."""

from contextlib import suppress
from pathlib import Path

from irlive.backend.courses.languages import course_of
from irlive.base.decoding import read_text
from irlive.base.errors import IRError
from irlive.base.file_kinds import SOURCE_SUFFIXES, SUFFIX_OF
from irlive.checkers.verify.verdict import Verdict, VerifyOptions
from irlive.cli.files import expand
from irlive.cli.job import FOUND_SOMETHING, Job
from irlive.fuzz.run.campaign import Campaign, Settings
from irlive.fuzz.run.command import Command
from irlive.fuzz.run.oracle import KANGA, OUTPUT, SPIGLET, Trial
from irlive.fuzz.run.probe import Unusable
from irlive.ir.reading.parser import parse_source
from irlive.render import test as render
from irlive.render.html_pair import html_pair
from irlive.render.terminal import Style, printable


def test(job: Job) -> None:
    options, style = job.options, job.output.style
    files = [job.unit(path) for each in options.files for path in expand(each, SOURCE_SUFFIXES)]
    settings = Settings(
        files, options.count, options.seed, options.language, options.lenient, options.rules
    )
    subject = Command(options.command, options.timeout, job.cores.count())
    if options.save:
        _make_folder(options.save)

    def tell(progress: str) -> None:
        job.progress.subject = progress

    def say(text: str) -> None:
        if options.format == "text":
            job.output.write([text])
            job.output.flush()

    try:
        campaign = Campaign(subject, settings, tell)
    except Unusable as problem:
        raise render.unusable(problem) from None
    say(render.opening(campaign, style))
    campaign.search()
    say(render.tally(campaign, style))
    campaign.shrink()
    if options.format == "json":
        job.output.write([render.outcome_json(options.command, campaign)])
    say("".join(render.closing(campaign, style)))
    if campaign.failure:
        job.status = FOUND_SOMETHING
    if options.save and (trial := campaign.failure or campaign.smallest_doubt):
        _save(Path(options.save), trial)
        job.say(f"saved in {printable(options.save)}\n")


def _make_folder(folder: str) -> None:
    """Make the folder before the work starts, so that a bad name does not waste the work."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise IRError(f"cannot make the folder: {error.strerror}", folder) from None


def _save(folder: Path, trial: Trial) -> None:
    course, oracle = course_of(trial.language), trial.oracle
    language = {KANGA: course.kanga, SPIGLET: course.spiglet}.get(oracle.product or "", "")
    texts = {
        f"program{SUFFIX_OF[trial.language]}": trial.program.source.text,
        f"{OUTPUT}{SUFFIX_OF.get(language, '.txt')}": trial.answer.output,
        "findings.txt": "".join(render.findings(trial, Style())),
    }
    if isinstance(trial.judgement.evidence, Verdict):
        target = parse_source(read_text(trial.answer.output, OUTPUT), any_labels=True)
        with suppress(IRError):  # too large for a page
            options = VerifyOptions(oracle.language, oracle.lenient)
            texts["report.html"] = html_pair(trial.program, target, options, ())
    for name, text in texts.items():
        try:
            (folder / name).write_text(text, "utf-8", "surrogateescape")
        except OSError as error:
            raise IRError(f"cannot write the file: {error.strerror}", str(folder / name)) from None
