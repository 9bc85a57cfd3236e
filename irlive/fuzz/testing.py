"""Takes `test` through its steps, for the command and for Python alike."""

from collections.abc import Iterator
from contextlib import suppress

from irlive.backend.courses.languages import course_of
from irlive.base.errors import IRError
from irlive.base.file_kinds import SUFFIX_OF
from irlive.base.terminal import Style
from irlive.fuzz.formats import file_line, findings, opening, saved_line, tally
from irlive.fuzz.run.campaign import Campaign
from irlive.fuzz.run.oracle import KANGA, OUTPUT, SPIGLET, Trial
from irlive.fuzz.run.saved import FINDINGS, PAGE, Files, SavedFailures
from irlive.pages.entry import pair_page


def search(campaign: Campaign, folder: SavedFailures | None, style: Style) -> Iterator[str]:
    """Try the saved programs and then the others, and yield each line as soon as it is known."""
    yield from opening(campaign, style)
    for trial in campaign.retry(folder.programs() if folder else []):
        yield saved_line(trial, fails=campaign.fails(trial.judgement), style=style)
    for trial in campaign.search():
        if campaign.settings.keep_going and campaign.settings.files:
            yield file_line(trial, style)
    yield tally(campaign, style)


def files_of(trial: Trial) -> Files:
    """Return the files in which a failure is saved."""
    course, oracle = course_of(trial.language), trial.oracle
    language = {KANGA: course.kanga, SPIGLET: course.spiglet}.get(oracle.product or "", "")
    files = {
        f"program{SUFFIX_OF[trial.language]}": trial.program.source.text,
        f"{OUTPUT}{SUFFIX_OF.get(language, '.txt')}": trial.answer.output,
        FINDINGS: "".join(findings(trial, Style())),
    }
    if target := trial.judgement.target:
        with suppress(IRError):  # too large for a page
            files[PAGE] = pair_page(trial.program, target, oracle.language, oracle.lenient)
    return files
