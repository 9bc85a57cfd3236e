"""Writes the outcome of `test` as text, as JSON and as Python's values."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field

from irlive.base.errors import IRError
from irlive.base.file_kinds import proper_name
from irlive.base.results import PrintableResult, short_repr, show_as_printed
from irlive.base.terminal import Style, diagnostic, message_lines, printable
from irlive.base.version import SCHEMA
from irlive.base.wording import count_of, listed
from irlive.checkers.diff.dumps.reading import EMPTY, NO_SETS
from irlive.checkers.diff.dumps.sure_form import SURE_FORM
from irlive.checkers.diff.formats import comparison_text
from irlive.checkers.diff.results import Comparison
from irlive.checkers.verify.formats import verdict_text
from irlive.checkers.verify.verdict import Verdict
from irlive.fuzz.reduce.candidate import statement_count
from irlive.fuzz.run.campaign import Campaign, Group
from irlive.fuzz.run.oracle import (
    DOUBTFUL,
    KANGA,
    OUTPUT,
    PASSED,
    SPIGLET,
    STRAY_TEXT,
    TABLE,
    Judgement,
    Trial,
    product_name,
)
from irlive.fuzz.run.probe import TRIAL_PROGRAM, Unusable

Repeater = Callable[[Trial], str]  # gives the command or the call that repeats a failure
_LINES_SHOWN = 200
_ERROR_LINES_SHOWN = 12
_LONGEST_LINE = 2000


@dataclass(frozen=True)
class Failure:
    """A program on which the pass fails, made as small as it could be.

    Attributes:
        kind: "wrong", "differs", "crash", "timeout" or "unreadable". With `strict` it may also be
            "doubtful".
        origin: The file or the seed that the program was reduced from.
        program, output: The program's text, and what the pass printed for it.
        message: The findings, as the command shows them.
        cause: What the failures of its group share, such as the place of a crash.
        origins: Every file or seed that failed for this cause.
        unusual: What the program has that a MiniJava front end is unlikely to emit.
        repeat: The command, or the call, that repeats this failure alone.
    """

    kind: str
    origin: str
    program: str
    output: str
    message: str
    cause: str
    origins: tuple[str, ...]
    unusual: tuple[str, ...]
    repeat: str

    __repr__ = short_repr


@dataclass(frozen=True)
class Outcome(PrintableResult):
    """The result of `test`.

    Attributes:
        language: The language that the pass was given.
        seed: The first seed.
        tried, passed, doubtful: How many programs were tried, and how they fared. A result is
            doubtful if it is neither proved right nor shown to be wrong.
        failure: The first failure, or None.
        notes: Anything else that is worth knowing about the run.
        failures: One failure for each cause with `keep_going`, and otherwise at most one.
        smallest_doubt: If nothing failed, the smallest doubtful program, or else None.
        saved: Each saved program that was tried, with "passed", "doubtful" or its kind of failure.
        refused: The other languages that were tried, and in which the pass did not work.
        to_mend: What, short of a failure, keeps the pass from being handed in.
        ok: Whether it may be handed in, which is when the command exits with 0.
    """

    language: str
    seed: int
    tried: int
    passed: int
    doubtful: int
    failure: Failure | None
    notes: tuple[str, ...]
    failures: tuple[Failure, ...]
    smallest_doubt: Failure | None
    saved: Mapping[str, str] = field(hash=False)
    refused: tuple[str, ...]
    to_mend: tuple[str, ...]
    ok: bool

    _repr_pretty_ = show_as_printed
    __repr__ = short_repr


def outcome_of(campaign: Campaign, repeat: Repeater) -> Outcome:
    failures = tuple(_failure(group, repeat) for group in campaign.failures())
    doubt = None if failures else campaign.smallest_doubt
    return Outcome(
        campaign.language,
        campaign.settings.seed,
        campaign.tried,
        campaign.passed,
        campaign.doubtful,
        next(iter(failures), None),
        tuple(campaign.notes),
        failures,
        _failure(doubt, repeat) if doubt else None,
        campaign.saved,
        tuple(campaign.refused),
        tuple(campaign.to_mend()),
        campaign.may_be_handed_in(),
    )


def _failure(group: Group, repeat: Repeater) -> Failure:
    trial = group.trial
    return Failure(
        trial.judgement.kind,
        trial.origin,
        trial.program.source.text,
        trial.answer.output,
        "".join(findings(trial, Style())),
        group.cause,
        tuple(group.origins or [trial.origin]),
        trial.unusual,
        repeat(trial),
    )


def outcome_json(command: list[str], outcome: Outcome) -> str:
    return json.dumps({"schema": SCHEMA, "command": command, **asdict(outcome)}) + "\n"


def opening(campaign: Campaign, style: Style) -> Iterator[str]:
    products = " and ".join(product_name(each, campaign.language) for each in campaign.products)
    products, takes = products.replace(TABLE, campaign.table_form), proper_name(campaign.language)
    yield message_lines(f"The command takes {takes} and prints {products}.", style)
    for language, trial in campaign.refused.items():
        if not trial.is_refusal():
            yield message_lines(
                f"It does not work on {proper_name(language)} ({_gist(trial.judgement)}). That is "
                f"no failure, unless it is meant to: then say --as {language}.",
                style,
            )


def saved_line(trial: Trial, *, fails: bool, style: Style) -> str:
    if fails:
        return message_lines(f"{trial.origin} is still failing ({_gist(trial.judgement)}).", style)
    result = "is fixed" if trial.judgement.kind == PASSED else "does not fail, but is doubtful"
    return message_lines(f"{trial.origin} {result}.", style)


def file_line(trial: Trial, style: Style) -> str:
    judgement = trial.judgement
    look = {PASSED: "green", DOUBTFUL: "yellow"}.get(judgement.kind, "red")
    cause = "" if judgement.kind == PASSED else judgement.cause()
    line = printable(f"{trial.origin}: {cause}" if cause else trial.origin)
    return f"{style.paint(f'{judgement.kind:10}', look)}  {line}\n"


def tally(campaign: Campaign, style: Style) -> str:
    if not campaign.tried:  # a saved failure has ended the run
        return ""
    counts = f"{campaign.passed:,} passed" if campaign.passed else "nothing passed"
    counts += f", {campaign.doubtful:,} doubtful" if campaign.doubtful else ""
    failed, groups = campaign.tried - campaign.passed - campaign.doubtful, campaign.failures()
    if groups and not (campaign.settings.keep_going and failed):
        trial = groups[0].trial
        others = failed - 1 if trial.origin != TRIAL_PROGRAM else failed
        counts += f", {others:,} with another failure" if others > 0 else ""
        ending = f", and {trial.origin} failed ({trial.judgement.kind})."
    elif groups:
        ending = f", and {failed:,} failed, in {count_of(len(groups), 'group')} by cause."
    elif campaign.passed:
        ending = ", and none failed."
    elif campaign.smallest_doubt and campaign.smallest_doubt.cause == STRAY_TEXT:
        ending = ". Every translation is right, but has other text around it."
    else:
        ending = "."
    return message_lines(f"{count_of(campaign.tried, 'program')} tried: {counts}{ending}", style)


def closing(
    campaign: Campaign, shown: list[Group], repeat: Repeater, style: Style
) -> Iterator[str]:
    for problem in campaign.to_mend():
        yield message_lines(f"{problem}.", style, ("To mend:", "red"))
    for note in campaign.notes:
        yield message_lines(note, style, ("note:", "cyan"))
    for number, group in enumerate(shown, 1):
        trial = group.trial
        if not campaign.fails(trial.judgement):
            yield message_lines(f"The smallest doubtful one is {trial.origin}.", style)
        elif campaign.settings.keep_going:
            members = f"{count_of(len(group.origins), 'program')}: {listed(group.origins)}"
            cause = ": ".join(filter(None, [trial.judgement.kind, group.cause]))
            text = f"{cause}, in {members}. This is {trial.origin}."
            yield "\n" + message_lines(text, style, (f"Group {number}:", "bold"))
        yield from _example(group, style)
        yield f"To repeat it: {printable(repeat(trial))}\n"


def _example(group: Group, style: Style) -> Iterator[str]:
    trial = group.trial
    if (statements := statement_count(trial.program)) < (group.shrunk_from or 0):
        size = count_of(statements, "statement")
        yield message_lines(f"Shrunk from {group.shrunk_from:,} to {size}.", style)
    yield from _listing(trial.program.source.path, trial.program.source.text, style)
    yield from _listing(OUTPUT, trial.answer.output, style)
    yield "\n"
    yield from findings(trial, style)


def findings(trial: Trial, style: Style) -> Iterator[str]:
    judgement = trial.judgement
    parts = [judgement]
    if judgement.beside and judgement.beside.kind != PASSED:
        parts.insert(0, judgement.beside)
    for evidence in (each.evidence for each in parts):
        if isinstance(evidence, Verdict):
            path = trial.program.source.path
            yield from verdict_text(path, OUTPUT, evidence, style, fold=True, has_all=False)
        elif isinstance(evidence, Comparison):
            yield from comparison_text(
                trial.program, OUTPUT, evidence, style, fold=True, has_all=False
            )
        else:
            yield from _trouble(trial, style)
    if trial.passes_once:
        text = f"The program passes once {', or once '.join(trial.passes_once)}."
        yield message_lines(f"{text} That does not change what it means.", style)
    if reasons := trial.unusual:
        yield message_lines(
            f"This program is unusual, because {', and '.join(reasons)}. It is legal, but a "
            "MiniJava front end is unlikely to emit it.",
            style,
        )


def unusable(problem: Unusable) -> IRError:
    trial, answer = problem.trial, problem.trial.answer
    if product := trial.judgement.product:
        product = product_name(product, trial.language)
        message = f"the {product} that the pass prints does not parse"
    elif problem.takes:
        message = f"the pass takes {proper_name(problem.takes)}, but gives nothing usable"
    else:
        tried = "any language" if problem.languages[1:] else proper_name(trial.language)
        message = f"the pass gives nothing usable in {tried}"
    lines = []
    if answer.trouble is None and answer.output.strip():
        names = (product_name(each, trial.language) for each in (KANGA, SPIGLET, TABLE))
        lead = "its output" if product else "its output is not {}, {} or {}".format(*names)
        lines += [f"{lead}:\n", *_first_lines(answer.output)]
    has_nothing = trial.judgement.summary in (NO_SETS, EMPTY)
    if problem.advice or has_nothing:
        trial = trial._replace(judgement=trial.judgement._replace(evidence=None))
    lines += _trouble(trial, Style())
    lines += [
        "the program that it was given:\n",
        *_first_lines(trial.program.source.text, _LINES_SHOWN),
    ]
    if has_nothing and not problem.advice and not trial.is_refusal():
        lines += ["Make it print a translation, or the in and out sets.\n", SURE_FORM]
    error = IRError(f"{message}, even for the smallest program", hint=problem.advice)
    error.details = "".join(lines)
    return error


def _gist(judgement: Judgement) -> str:
    return ": ".join(filter(None, [judgement.kind, judgement.cause()]))


def _trouble(trial: Trial, style: Style) -> Iterator[str]:
    answer, error = trial.answer, trial.judgement.evidence
    if answer.trouble or not answer.output.strip():
        yield message_lines(answer.explanation or "it printed nothing", style)
    elif isinstance(error, IRError):
        yield diagnostic(error, style)
    if answer.errors.strip():
        yield "its standard error:\n"
        yield from _first_lines(answer.errors)


def _first_lines(text: str, most: int = _ERROR_LINES_SHOWN) -> Iterator[str]:
    """Indent the first lines of a text, and its last, where Python names its exception."""
    lines = text.strip("\n").splitlines()
    if len(lines) > most:
        lines[most - 2 : -1] = ["..."]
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
