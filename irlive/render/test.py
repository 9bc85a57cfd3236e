"""Writes the result of `test` as text, and makes the values that JSON and the Python API give."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from irlive.base.errors import IRError
from irlive.base.version import SCHEMA
from irlive.base.wording import count_of
from irlive.checkers.diff.results import Comparison
from irlive.checkers.verify.verdict import Verdict
from irlive.fuzz.reduce.candidate import statement_count
from irlive.fuzz.run.campaign import Campaign
from irlive.fuzz.run.oracle import OUTPUT, Trial
from irlive.fuzz.run.probe import Unusable
from irlive.fuzz.run.subject import Answer
from irlive.render.diff import comparison_text
from irlive.render.terminal import Style, diagnostic, message_lines, printable
from irlive.render.verify import verdict_text

_LINES_SHOWN = 200
_ERROR_LINES_SHOWN = 12
_LONGEST_LINE = 2000


@dataclass(frozen=True)
class Failure:
    """A program on which the pass fails, made as small as it could be.

    Attributes:
        kind: "wrong", "differs", "crash", "timeout" or "unreadable".
        origin: The file or the seed that the program was reduced from.
        program, output: The program's text, and what the pass printed for it.
        message: The findings, as the command shows them.
    """

    kind: str
    origin: str
    program: str
    output: str
    message: str


@dataclass(frozen=True)
class Outcome:
    """The result of `test`.

    Attributes:
        language: The language that the pass was given.
        seed: The first seed.
        tried, passed, doubtful: How many programs were tried, and how they fared. A result is
            doubtful if it is neither proved right nor shown to be wrong.
        failure: The first failure, or None.
        notes: Anything else that is worth knowing about the run.
    """

    language: str
    seed: int
    tried: int
    passed: int
    doubtful: int
    failure: Failure | None
    notes: tuple[str, ...]


def outcome_of(campaign: Campaign) -> Outcome:
    failure = None
    if trial := campaign.failure:
        texts = trial.program.source.text, trial.answer.output, "".join(findings(trial, Style()))
        failure = Failure(trial.judgement.kind, trial.origin, *texts)
    counts = campaign.tried, campaign.passed, campaign.doubtful
    return Outcome(
        campaign.language, campaign.settings.seed, *counts, failure, tuple(campaign.notes)
    )


def outcome_json(command: list[str], campaign: Campaign) -> str:
    return json.dumps({"schema": SCHEMA, "command": command, **asdict(outcome_of(campaign))}) + "\n"


def opening(campaign: Campaign, style: Style) -> str:
    text = f"The command takes {campaign.language} and prints {campaign.product}."
    return message_lines(text, style)


def tally(campaign: Campaign, style: Style) -> str:
    counts = f"{count_of(campaign.tried, 'program')} tried: {campaign.passed:,} passed"
    if campaign.doubtful:
        counts += f", {campaign.doubtful:,} doubtful"
    if trial := campaign.failure:
        text = f"{counts}, and {trial.origin} failed ({trial.judgement.kind})."
        return message_lines(text, style)
    return message_lines(f"{counts}, and none failed.", style)


def closing(campaign: Campaign, style: Style) -> Iterator[str]:
    trial = campaign.failure or campaign.smallest_doubt
    for note in campaign.notes:
        yield message_lines(note, style, ("note:", "cyan"))
    if not trial:
        return
    size = count_of(statements := statement_count(trial.program), "statement")
    if not campaign.failure:
        yield message_lines(f"The smallest doubtful one is {trial.origin}, of {size}.", style)
    elif campaign.shrunk_from and statements < campaign.shrunk_from:
        yield message_lines(f"Shrunk from {campaign.shrunk_from:,} to {size}.", style)
    yield from _listing(trial.program.source.path, trial.program.source.text, style)
    yield from _listing(OUTPUT, trial.answer.output, style)
    yield "\n"
    yield from findings(trial, style)


def findings(trial: Trial, style: Style) -> Iterator[str]:
    evidence = trial.judgement.evidence
    if isinstance(evidence, Verdict):
        yield from verdict_text(trial.program.source.path, OUTPUT, evidence, style, fold=True)
    elif isinstance(evidence, Comparison):
        yield from comparison_text(trial.program, OUTPUT, evidence, style, fold=True)
    else:
        yield from _trouble(trial.answer, evidence, style)


def unusable(problem: Unusable) -> IRError:
    languages = " or ".join(each.language for each in problem.probes)
    error = IRError(f"the pass gives nothing usable, even for the smallest program in {languages}")
    _, answer, judgement = problem.probes[0]
    evidence = judgement.evidence if isinstance(judgement.evidence, IRError) else None
    if answer.trouble is None and answer.output.strip():
        lines = ["its output is neither Kanga, Spiglet nor live sets:\n"]
        lines += _first_lines(answer.output)
        lines += _trouble(answer, evidence, Style())
    else:
        lines = list(_trouble(answer, evidence, Style()))
    error.details = "".join(lines)
    return error


def _trouble(answer: Answer, error: IRError | None, style: Style) -> Iterator[str]:
    if answer.trouble or not answer.output.strip():
        yield message_lines(answer.explanation or "it printed nothing", style)
    elif error:
        yield diagnostic(error, style)
    if answer.errors.strip():
        yield "its standard error:\n"
        yield from _first_lines(answer.errors)


def _first_lines(text: str) -> Iterator[str]:
    """Indent the first lines of a text, and its last, where Python names its exception."""
    lines = text.strip("\n").splitlines()
    if len(lines) > _ERROR_LINES_SHOWN:
        lines[_ERROR_LINES_SHOWN - 2 : -1] = ["..."]
    return (f"    {printable(line[:_LONGEST_LINE])}\n" for line in lines)


def _listing(title: str, text: str, style: Style) -> Iterator[str]:
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if lines:
        yield f"\n{style.paint(printable(title), 'bold')}:\n"
    for number, line in lines[:_LINES_SHOWN]:
        shown = printable(line.expandtabs()[:_LONGEST_LINE]).rstrip()
        yield f"{style.paint(f'{number:4}', 'dim')}  {shown}\n"
    if rest := len(lines[_LINES_SHOWN:]):
        yield f"      and {count_of(rest, 'more line')} (--save keeps them)\n"
