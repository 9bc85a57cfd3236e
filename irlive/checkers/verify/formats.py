"""Writes the verdicts of `verify` as text, JSON or CSV."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import NamedTuple

from irlive.base.columns import report_table
from irlive.base.errors import IRError
from irlive.base.escaping import text_cell
from irlive.base.terminal import Style, diagnostic, message_lines, printable
from irlive.base.version import SCHEMA
from irlive.base.wording import count_of
from irlive.checkers.verify.explanation.diagnostics import (
    DOUBTS,
    MORE_OF_A_KIND,
    Diagnostic,
    standing_for,
)
from irlive.checkers.verify.grader import PASSES
from irlive.checkers.verify.verdict import NOT_RUN, PROVED, UNPROVED, UNUSED, WRONG, Verdict

MISSING, UNREADABLE = "missing", "unreadable"
PAIR_HEADER = "submission,file,target,verdict,grader,line,message\n"
_LOOKS = {PROVED: "green", UNPROVED: "yellow"}
_COLUMNS = (PROVED, UNPROVED, WRONG, UNREADABLE, MISSING, PASSES)


@dataclass(frozen=True)
class NoVerdict:
    """What stands for the verdict of a pair in two folders, if a file is missing or unreadable."""

    verdict: str
    error: str
    grader: str | None = None


class FilePair(NamedTuple):
    source: str
    target: str | None
    submission: str = ""


def verdict_json(pair: FilePair, verdict: Verdict | NoVerdict) -> str:
    document = {"schema": SCHEMA, "file": pair.source, "kanga": pair.target}
    document |= asdict(verdict)
    if isinstance(verdict, NoVerdict):
        document |= {"witness": None, "procedures": [], "findings": []}
    if pair.submission:
        document["submission"] = pair.submission
    return json.dumps(document) + "\n"


def warnings_of(verdict: Verdict, *, fold: bool) -> list[Diagnostic]:
    warnings = [each for procedure in verdict.procedures for each in procedure.warnings]
    return [standing_for(warnings[0], warnings[1:])] if fold and warnings else warnings


def verdict_text(
    source: str, target: str, verdict: Verdict, style: Style, *, fold: bool, has_all: bool = True
) -> Iterator[str]:
    """`has_all` says whether the command has the option that unfolds the findings."""
    warnings = warnings_of(verdict, fold=fold)
    for are_faults, findings in ((True, verdict.findings), (False, warnings)):
        for finding in findings:
            claim, *notes = finding.message.split("\n")
            if has_all and notes and MORE_OF_A_KIND in notes[-1]:
                notes[-1] += " (--all shows each)"
            severity = "error" if are_faults and finding.code not in DOUBTS else "warning"
            problem = IRError(f"{claim} [{finding.code}]", target, finding.line, finding.column)
            yield diagnostic(problem, style, severity)
            yield from (message_lines(note, style, indent=4) for note in notes)
    if verdict.first_difference:
        yield message_lines(f"the runs first differ here: {verdict.first_difference}", style)
    lead_word = f"{verdict.verdict}:", _LOOKS.get(verdict.verdict, "red")
    yield message_lines(conclusion(source, target, verdict), style, lead_word)


def conclusion(source: str, target: str, verdict: Verdict) -> str:
    """Return the sentence that follows the word of the verdict."""
    counted = [each for each in verdict.procedures if each.verdict != UNUSED]
    procedures, note = count_of(len(counted), "procedure"), verdict.grader_note
    if verdict.witness:
        if verdict.grader == PASSES:
            return f"{verdict.witness}; the grader passes it, and --lenient allows that convention"
        return f"{verdict.witness}; {note}" if note else verdict.witness
    failed = sum(each.verdict != PROVED for each in counted)
    if failed:
        shown = f"the proof stops in {failed} of {procedures}"
    elif note == NOT_RUN:
        names = ", ".join(each.name for each in counted)
        shown = (
            f"on every path, {target} does what {source} does in {names}, if what is called does"
        )
    elif verdict.verdict == PROVED:
        shown = f"on every path, {target} does what {source} does ({procedures})"
    else:
        shown = "the source breaks an assumption of the proof"
    if note == NOT_RUN:
        return f"{shown}; no other procedure was checked, and {note}"
    if note:
        return f"{shown}; irlive cannot tell what the grader would say, as {note}"
    return f"{shown}, but the grader passes it" if failed else shown


def _detail(verdict: Verdict | NoVerdict) -> tuple[int | None, str]:
    """Return the first finding's line and claim, or else whatever else explains the verdict."""
    if isinstance(verdict, NoVerdict):
        return None, verdict.error
    warnings = [each for procedure in verdict.procedures for each in procedure.warnings]
    findings = [*verdict.findings, *(warnings if verdict.verdict == PROVED else ())]
    if findings:
        return findings[0].line, findings[0].message.splitlines()[0]
    if verdict.verdict == PROVED:
        return None, ""
    return None, "; ".join(filter(None, [verdict.witness, verdict.grader_note]))


def pair_line(name: str, verdict: Verdict | NoVerdict, style: Style) -> str:
    line, detail = _detail(verdict)
    parts = [name, f"line {line}" if line else "", detail]
    text = ": ".join(filter(None, parts))
    if verdict.grader == PASSES and verdict.verdict != PROVED:
        text += " (the grader passes it)"
    word = verdict.verdict.ljust(len(UNREADABLE)), _LOOKS.get(verdict.verdict, "red")
    return message_lines(text, style, word)


def pair_row(pair: FilePair, verdict: Verdict | NoVerdict) -> str:
    line, detail = _detail(verdict)
    cells = pair.submission, pair.source, pair.target, verdict.verdict, verdict.grader, line, detail
    return ",".join(text_cell(str(cell or "")) for cell in cells) + "\n"


def submission_table(
    names: list[str], totals: Iterable[Mapping[str, int]], style: Style
) -> Iterator[str]:
    """Write a row for each submission. `passes` counts the pairs that the grader passes."""
    counted = list(totals)
    columns = {"submission": list(map(printable, names))}
    columns |= {column: [str(counts[column]) for counts in counted] for column in _COLUMNS}
    yield report_table(columns, style, _COLUMNS)
