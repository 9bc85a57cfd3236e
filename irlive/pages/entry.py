"""Works out what each page shows, unless that is too much for a page."""

from collections.abc import Iterable, Sequence

from irlive.base import limits
from irlive.base.cores import Cores
from irlive.base.errors import IRError
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import analyze_procedure


def report_page(unit: Unit, rules: str, names: Sequence[str], cores: Cores) -> str:
    from irlive.checkers.lint.check import check_procedure
    from irlive.pages.report import ProcedureResults, html_report

    procedures = unit.chosen_procedures(names)
    _refuse_too_many_statements(unit, procedures)
    results, segments = [], 0
    for procedure in procedures:
        analysis = analyze_procedure(unit, procedure, rules, cores)
        ranges = analysis.ranges()
        segments += sum(map(len, ranges.bounds.values())) // 2
        _refuse_above(limits.REPORT_SEGMENTS, segments, "range segments", unit)
        # A parameter that is never read has no range, but is in the interference graph.
        variables = sorted({*ranges.bounds, *unit.parameters(procedure)})
        graph = analysis.interference() if len(variables) <= limits.PICTURE_VARIABLES else None
        findings = check_procedure(analysis)
        results.append(ProcedureResults(analysis, ranges, variables, graph, findings))
    return html_report(unit, rules, results)


def pair_page(
    source: Unit, target: Unit, language: str | None, lenient: bool, names: Sequence[str] = ()
) -> str:
    from irlive.checkers.verify.verdict import Verification, VerifyOptions
    from irlive.pages.pair import html_pair

    chosen, only = source.chosen_procedures(names), source.procedures_named(names)
    _refuse_too_many_statements(source, chosen)
    places = sum(
        len(live) for each in chosen for _, live in analyze_procedure(source, each).sets.outs()
    )
    _refuse_above(limits.REPORT_PLACES, places, "live temps' places", source)
    options = VerifyOptions(language, lenient)
    verification = Verification(source, target, options, only, keep_proofs=True)
    verdict = verification.verdict()
    return html_pair(source, target, verdict, verification.proofs.kept)


def _refuse_too_many_statements(unit: Unit, procedures: Iterable[PackedProcedure]) -> None:
    statements = sum(len(procedure) - 1 for procedure in procedures)
    _refuse_above(limits.REPORT_STATEMENTS, statements, "statements", unit)


def _refuse_above(limit: int, size: int, what: str, unit: Unit) -> None:
    if size > limit:
        hint = (
            "choose a procedure with --proc, or use another format: `irlive table`, `irlive ranges`"
        )
        message = f"{size:,} {what} are too many for a report, which holds {limit:,}"
        raise IRError(message, unit.source.path, hint=hint)
