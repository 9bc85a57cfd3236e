"""Writes the findings of `check` as text or JSON."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from irlive.base.errors import IRError
from irlive.base.terminal import Style, diagnostic, message_lines
from irlive.base.wording import count_of, listed
from irlive.checkers.lint.findings import ERROR, NOTE, SEVERITIES, WARNING, Finding
from irlive.ir.packed import PackedProcedure, Unit

_SHOWN_OF_A_KIND = {ERROR: 5, WARNING: 3, NOTE: 1}
_KEYS = ("code", "severity", "pos", "line", "column", "var", "message")


def text_findings(
    unit: Unit, findings: Sequence[Finding], style: Style, *, fold: bool
) -> Iterator[str]:
    """Write the most severe findings first, with each kind together, and then count them."""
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
            problem = IRError(message, source.path, rest[0].line, rest[0].column)
            yield diagnostic(problem, style, severity)
    counts = Counter(finding.severity for finding in findings)
    totals = ", ".join(count_of(counts[each], each) for each in SEVERITIES if counts[each])
    more = " (--all lists them)" if folded else ""
    yield message_lines(f"{source.path}: {totals or 'no findings'}{more}", style)


def json_findings(
    unit: Unit, rules: str, findings: Iterable[tuple[PackedProcedure, list[Finding]]]
) -> Iterator[str]:
    import json  # text starts sooner without these

    from irlive.table.formats.json import json_array, json_document, json_procedure

    def texts() -> Iterator[str]:
        for procedure, found in findings:
            records = ({key: getattr(each, key) for key in _KEYS} for each in found)
            warnings = json_array("warnings", map(json.dumps, records))
            yield from json_procedure(unit, procedure, warnings)

    return json_document(unit, rules, texts())
