"""What is wrong or wasteful in a program."""

from collections.abc import Collection

from irlive.analysis.procedure import analyze_procedure
from irlive.api import require_one_of
from irlive.api.program import Program, unit_of
from irlive.checks.dialect import dialect_findings
from irlive.checks.findings import CODES, NOTE, SEVERITIES, Finding
from irlive.checks.procedure import check_procedure
from irlive.courses.languages import LANGUAGES
from irlive.flow.defuse import RULES


def check(
    program: Program,
    *,
    rules: str = "sound",
    ignore: Collection[str] = (),
    severity: str = NOTE,
    language: str | None = None,
) -> list[Finding]:
    """Every procedure's findings of at least `severity`, but for those whose code is in `ignore`.

    With `language`, also all that the course's grammar of that name refuses.
    """
    require_one_of(RULES, "rules", rules)
    require_one_of(SEVERITIES, "severity", severity)
    for code in ignore:
        require_one_of(CODES, "each code to ignore", code)
    unit, refused = unit_of(program), {}
    if language is not None:
        require_one_of(LANGUAGES, "language", language)
        refused = dialect_findings(unit, language)
    findings = []
    for name, procedure in unit.procedures.items():
        analysis = analyze_procedure(unit, procedure, rules)
        findings += check_procedure(analysis, ignore, severity, refused.get(name, ()))
    return findings
