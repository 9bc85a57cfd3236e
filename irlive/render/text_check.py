"""The findings of `check`, for reading."""

from collections import Counter
from collections.abc import Iterator, Sequence

from irlive.checks.findings import ERROR, NOTE, SEVERITIES, WARNING, Finding
from irlive.errors import IRError, count_of, listed
from irlive.ir import Unit
from irlive.render.diagnostics import diagnostic
from irlive.render.terminal import Style, message_lines

_SHOWN_OF_A_KIND = {ERROR: 5, WARNING: 3, NOTE: 1}


def text_findings(
    unit: Unit, findings: Sequence[Finding], style: Style, *, fold: bool
) -> Iterator[str]:
    """The gravest first, each kind together, and then a count."""
    source, kinds = unit.source, dict[tuple[str, str], list[Finding]]()
    for finding in sorted(findings, key=lambda each: SEVERITIES.index(each.severity)):
        kinds.setdefault((finding.severity, finding.code), []).append(finding)
    folded = False
    for (severity, code), alike in kinds.items():
        shown = _SHOWN_OF_A_KIND[severity]
        if not fold or len(alike) <= shown + 1:
            shown = len(alike)
        for finding in alike[:shown]:
            place = finding.line, finding.column
            problem = IRError(
                f"{finding.message} [{code}]", source.path, *place, excerpt=source.excerpt(*place)
            )
            yield diagnostic(problem, style, severity)
        if rest := alike[shown:]:
            folded, lines = True, listed(list(dict.fromkeys(finding.line for finding in rest)))
            message = f"{len(rest):,} more like it, at lines {lines} [{code}]"
            yield diagnostic(
                IRError(message, source.path, rest[0].line, rest[0].column), style, severity
            )
    counts = Counter(finding.severity for finding in findings)
    totals = ", ".join(count_of(counts[each], each) for each in SEVERITIES if counts[each])
    more = " (--all lists them)" if folded else ""
    yield message_lines(f"{source.path}: {totals or 'no findings'}{more}", style)
