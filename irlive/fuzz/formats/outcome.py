"""Makes the values that `test` gives as JSON and in Python."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field

from irlive.base.printable_result import PrintableResult, show_as_printed
from irlive.base.short_repr import short_repr
from irlive.base.terminal import Style
from irlive.base.version import SCHEMA
from irlive.fuzz.formats.test import Repeater, findings
from irlive.fuzz.run.campaign import Campaign, Group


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
