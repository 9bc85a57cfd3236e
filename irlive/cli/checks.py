"""The `check` command."""

from collections.abc import Iterator

from irlive.analysis.procedure import Analysis
from irlive.checks.dialect import dialect_findings
from irlive.checks.findings import Finding
from irlive.checks.procedure import check_procedure
from irlive.cli.job import FOUND_SOMETHING, Job
from irlive.ir import Unit
from irlive.render.json_documents import document, warning_members
from irlive.render.text_check import text_findings


def check(job: Job) -> None:
    options = job.options

    def handle(unit: Unit) -> Iterator[str]:
        refused = dialect_findings(unit, options.language) if options.language else {}

        def findings(analysis: Analysis) -> list[Finding]:
            others = refused.get(analysis.procedure.name, ())
            if found := check_procedure(analysis, options.ignore, options.severity, others):
                job.status = FOUND_SOMETHING
            return found

        analyses = job.analyses(unit)
        if options.format == "json":
            procedures = ((each.procedure, warning_members(findings(each))) for each in analyses)
            return document(unit, options.rules, procedures)
        found = [finding for each in analyses for finding in findings(each)]
        return text_findings(unit, found, job.output.style, fold=not options.all)

    job.for_each_unit(handle)
