"""The verdicts of `verify`, as text and as JSON."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass

from irlive.errors import count_of
from irlive.render.terminal import Style, printable
from irlive.verification.verdict import PROVED, UNPROVED, WRONG, Verdict
from irlive.version import SCHEMA

_LOOKS = {PROVED: "green", UNPROVED: "yellow"}


@dataclass(frozen=True)
class NoVerdict:
    """Of a pair in two folders, where a file could not be read."""

    verdict: str
    error: str


def verdict_json(source: str, kanga: str | None, verdict: Verdict | NoVerdict) -> str:
    document = {"schema": SCHEMA, "file": source, "kanga": kanga, **asdict(verdict)}
    if isinstance(verdict, NoVerdict):
        document |= {"witness": None, "procedures": []}
    return json.dumps(document) + "\n"


def verdict_text(source: str, kanga: str, verdict: Verdict, style: Style) -> Iterator[str]:
    for procedure in verdict.procedures:
        for lead, findings in (("", procedure.findings), ("warning: ", procedure.warnings)):
            for finding in findings:
                claim, *notes = map(printable, finding.message.split("\n"))
                place = style.paint(f"{printable(kanga)}:{finding.line}:", "bold")
                yield f"{place} {lead}{claim} [{finding.code}]\n"
                yield from (f"    {note}\n" for note in notes)
    yield f"{_painted(verdict.verdict, style)}: {printable(conclusion(source, kanga, verdict))}\n"
    if verdict.first_difference:
        yield f"    the runs first differ here: {printable(verdict.first_difference)}\n"


def conclusion(source: str, kanga: str, verdict: Verdict) -> str:
    procedures = count_of(len(verdict.procedures), "procedure")
    if verdict.verdict == PROVED:
        return f"on every path, {kanga} does what {source} does ({procedures})"
    failed = sum(each.verdict != PROVED for each in verdict.procedures)
    return (
        verdict.witness or f"the proof stops in {failed} of {procedures}, but no run shows a fault"
    )


def pair_line(source: str, verdict: Verdict | NoVerdict, style: Style) -> str:
    if isinstance(verdict, NoVerdict):
        detail = verdict.error
    else:
        findings = [finding for each in verdict.procedures for finding in each.findings]
        findings += [finding for each in verdict.procedures for finding in each.warnings]
        claims = [
            f"Kanga line {each.line}: {each.message.splitlines()[0]}" for each in findings[:1]
        ]
        detail = claims[0] if claims else verdict.witness or ""
    word = _painted(verdict.verdict, style) + " " * (len("unreadable") - len(verdict.verdict))
    return f"{word} {printable(f'{source}: {detail}' if detail else source)}\n"


def totals_line(totals: Mapping[str, int]) -> str:
    counts = {PROVED: 0, UNPROVED: 0, WRONG: 0, **totals}
    parts = ", ".join(f"{count:,} {name}" for name, count in counts.items())
    return f"{count_of(sum(counts.values()), 'pair')}: {parts}\n"


def _painted(verdict: str, style: Style) -> str:
    return style.paint(verdict, _LOOKS.get(verdict, "red"))
