"""The `check` command."""

from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain

from irlive.checkers.lint.check import check_procedure
from irlive.checkers.lint.dialect import dialect_findings
from irlive.checkers.lint.findings import Finding
from irlive.cli.job import FOUND_SOMETHING, Job
from irlive.cli.procedures import derived
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.render.check import text_findings
from irlive.render.json_documents import document, warning_members


def check(job: Job) -> None:
    options = job.options

    def handle(unit: Unit) -> Iterator[str]:
        refused = dialect_findings(unit, options.language) if options.language else {}
        findings = list(derived(job, unit, partial(_findings, options, refused)))
        if any(findings):
            job.status = FOUND_SOMETHING
        if options.format == "json":
            members = zip(job.procedures(unit), map(warning_members, findings), strict=True)
            return document(unit, options.rules, members)
        found = list(chain.from_iterable(findings))
        return text_findings(unit, found, job.output.style, fold=not options.all)

    job.for_each_unit(handle)


def _findings(
    options: Namespace, refused: Mapping[str, Sequence[Finding]], analysis: Analysis
) -> list[Finding]:
    others = refused.get(analysis.procedure.name, ())
    return check_procedure(analysis, options.ignore, options.severity, others)
