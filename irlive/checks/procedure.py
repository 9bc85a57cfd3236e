"""Running every check on a procedure."""

from collections.abc import Collection, Iterable

from irlive.analysis.procedure import Analysis
from irlive.checks import flow, frames, names
from irlive.checks.findings import NOTE, SEVERITIES, Finding, Reporter
from irlive.checks.registers import RegisterContents


def check_procedure(
    analysis: Analysis,
    ignore: Collection[str] = (),
    severity: str = NOTE,
    others: Iterable[Finding] = (),
) -> list[Finding]:
    """The findings of at least this severity, `others` among them, by position."""
    report = Reporter(analysis.unit, analysis.procedure)
    findings = [*others, *names.procedure_names(report), *names.keyword_labels(report)]
    harmless_saves: Collection[int] = ()
    if analysis.unit.is_kanga:
        contents = RegisterContents(analysis)
        findings += [
            *contents.findings(report),
            *frames.misfits(report),
            *names.name_clashes(report),
        ]
        harmless_saves = contents.harmless_saves
    findings += flow.uninitialized(analysis, report)
    findings += flow.dead_stores(analysis, report, harmless_saves)
    findings += flow.unreachable(analysis, report)
    counted = SEVERITIES[: SEVERITIES.index(severity) + 1]
    wanted = [each for each in findings if each.code not in ignore and each.severity in counted]
    return sorted(wanted, key=lambda finding: finding.pos)
