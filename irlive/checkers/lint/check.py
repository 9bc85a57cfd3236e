"""Runs every check on a procedure."""

from collections.abc import Collection, Iterable

from irlive.checkers.lint import flow, structure
from irlive.checkers.lint.findings import NOTE, SEVERITIES, Finding, Reporter
from irlive.checkers.lint.flow import RegisterContents
from irlive.liveness.analysis import Analysis


def check_procedure(
    analysis: Analysis,
    ignore: Collection[str] = (),
    severity: str = NOTE,
    others: Iterable[Finding] = (),
) -> list[Finding]:
    """Return the findings of at least this severity, by position. `others` are merged in."""
    report = Reporter(analysis.unit, analysis.procedure)
    findings = [*others, *structure.procedure_names(report), *structure.keyword_labels(report)]
    harmless_saves: Collection[int] = ()
    if analysis.unit.is_kanga:
        contents = RegisterContents(analysis)
        findings += contents.findings(report)
        findings += structure.frame_errors(report)
        findings += structure.name_clashes(report)
        harmless_saves = contents.harmless_saves
    findings += flow.uninitialized(analysis, report)
    findings += flow.dead_stores(analysis, report, harmless_saves)
    findings += flow.unreachable(analysis, report)
    counted = SEVERITIES[: SEVERITIES.index(severity) + 1]
    wanted = [each for each in findings if each.code not in ignore and each.severity in counted]
    return sorted(wanted, key=lambda finding: finding.pos)
