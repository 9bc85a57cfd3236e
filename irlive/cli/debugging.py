"""The commands that answer "what is wrong?": why, check and diff."""

from collections.abc import Iterator

from irlive.analysis.procedure import Analysis
from irlive.checks.dialect import dialect_findings
from irlive.checks.findings import Finding
from irlive.checks.procedure import check_procedure
from irlive.cli.job import FOUND_SOMETHING, Job
from irlive.comparison.compare import compare
from irlive.comparison.saved import read_table
from irlive.errors import IRError, quote
from irlive.ir import MAIN, Procedure, Unit
from irlive.render.json_documents import document, warning_members
from irlive.render.text_check import text_findings
from irlive.render.text_findings import text_comparison, text_why
from irlive.syntax.variables import read_variable


def why(job: Job) -> None:
    def handle(unit: Unit) -> Iterator[str]:
        options = job.options
        try:
            variable = read_variable(options.var, unit.is_kanga)
        except ValueError as error:
            raise IRError(f"--var: {error}", unit.source.path) from None
        if options.line is None:
            procedure, pos = _at_position(unit, options.proc, options.pos)
        else:
            procedure, pos = _at_line(unit, options.proc, options.line)
        return text_why(job.analyze(unit, procedure), pos, variable, job.output.style)

    job.for_each_unit(handle)


def _at_position(unit: Unit, name: str | None, pos: int) -> tuple[Procedure, int]:
    default = next(iter(unit.procedures)) if len(unit.procedures) == 1 else MAIN
    procedure = unit.procedure_named(name or default)
    if pos >= len(procedure):
        message = f"{quote(procedure.name)} has no position {pos}, only 0 to {len(procedure) - 1}"
        raise IRError(message, unit.source.path)
    return procedure, pos


def _at_line(unit: Unit, name: str | None, line: int) -> tuple[Procedure, int]:
    """The first statement that starts on the line."""
    offsets = range(unit.source.line_offset(line), unit.source.line_offset(line + 1))
    for procedure in [unit.procedure_named(name)] if name else unit.procedures.values():
        for pos, offset in enumerate(procedure.offsets):
            if offset in offsets:
                return procedure, pos
    within = f" of {quote(name)}" if name else ""
    hint = "`irlive table` shows the line of each position"
    raise IRError(f"no statement{within} starts on line {line}", unit.source.path, hint=hint)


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


def diff(job: Job) -> None:
    options = job.options

    def handle(unit: Unit) -> Iterator[str]:
        source = job.read(options.second)
        only = job.procedures(unit) if options.proc else []
        result = compare(unit, read_table(source, unit), options.rules, only)
        if not result.equal:
            job.status = FOUND_SOMETHING
        return text_comparison(unit, source.path, result, job.output.style)

    job.for_each_unit(handle)
