"""The `check` command."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain

from irlive.base.file_kinds import IR_SUFFIXES
from irlive.base.sharing import Granularity, shared
from irlive.checkers.lint.check import check_procedure
from irlive.checkers.lint.findings import Finding, json_findings, text_findings
from irlive.checkers.lint.structure import dialect_findings
from irlive.cli.job import Job, Printed
from irlive.cli.request import FOUND_SOMETHING, Message, Request
from irlive.ir.packed import Unit
from irlive.liveness.analysis import analyze_procedure

_STATEMENTS = Granularity(pays_from=40_000, batch=5_000, unit="statements")


def check(job: Job) -> None:
    job.for_each_file(_check_file, IR_SUFFIXES)


def _check_file(request: Request, path: str) -> Printed:
    options, unit = request.options, request.unit(path)
    procedures = unit.chosen_procedures(options.proc)
    refused = dialect_findings(unit, options.language) if options.language else {}
    names, sizes = [each.name for each in procedures], list(map(len, procedures))
    work = partial(_findings, request, unit, refused)
    findings = list(shared(work, names, sizes, _STATEMENTS))
    if any(findings):
        yield Message(status=FOUND_SOMETHING)
    if options.format == "json":
        yield from json_findings(unit, options.rules, zip(procedures, findings, strict=True))
    else:
        found = list(chain.from_iterable(findings))
        yield from text_findings(unit, found, request.style, fold=not options.all)


def _findings(
    request: Request, unit: Unit, refused: Mapping[str, Sequence[Finding]], name: str
) -> list[Finding]:
    options = request.options
    analysis = analyze_procedure(unit, unit.procedures[name], options.rules)
    return check_procedure(analysis, options.ignore, options.severity, refused.get(name, ()))
