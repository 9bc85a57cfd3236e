"""Works out what each page shows, unless that is too much for a page."""

from collections.abc import Sequence

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.ir.packed import PackedProcedure, Unit, statements_in
from irlive.liveness.analysis import analyze_procedure
from irlive.liveness.interference import InterferenceGraph
from irlive.liveness.ranges import live_ranges


def report_page(unit: Unit, rules: str, names: Sequence[str]) -> str:
    from irlive.checkers.lint.check import check_procedure
    from irlive.pages.report import ProcedureResults, html_report

    procedures = unit.chosen_procedures(names)
    _refuse_too_many_statements(unit, procedures)
    results, segments = [], 0
    for procedure in procedures:
        analysis = analyze_procedure(unit, procedure, rules)
        ranges = live_ranges(analysis.sets)
        segments += sum(map(len, ranges.bounds.values())) // 2
        _refuse_above(limits.REPORT_SEGMENTS, segments, "range segments", unit, procedures)
        is_small = len(ranges.bounds) <= limits.PICTURE_VARIABLES
        graph = InterferenceGraph(analysis.sets) if is_small else None
        findings = check_procedure(analysis)
        results.append(ProcedureResults(analysis, ranges, graph, findings))
    return html_report(unit, rules, results)


def pair_page(
    source: Unit, target: Unit, language: str | None, lenient: bool, names: Sequence[str] = ()
) -> str:
    from irlive.checkers.verify.explanation.side_by_side import SideBySide
    from irlive.checkers.verify.verdict import Verification, VerifyOptions
    from irlive.pages.pair import ProcedurePair, html_pair

    chosen, only = source.chosen_procedures(names), source.procedures_named(names)
    _refuse_too_many_statements(source, chosen)
    places = sum(
        len(live) for each in chosen for _, live in analyze_procedure(source, each).sets.outs()
    )
    _refuse_above(limits.REPORT_PLACES, places, "live temps' places", source, chosen)
    options = VerifyOptions(language, lenient)
    verification = Verification(source, target, options, only, keep_proofs=True)
    verdict = verification.verdict()
    proofs, found = verification.proofs.kept, []
    for each in verdict.procedures:
        if proof := proofs.get(each.name):
            layout, blamed = SideBySide(proof), {finding.var for finding in each.findings}
            temps = [source.read_variable(var) for var in blamed if var and var.startswith("TEMP")]
            sides = proof.source.procedure, proof.target.procedure
            found.append(ProcedurePair(each, *sides, layout.groups, layout.whereabouts(temps)))
        else:
            translation = target.procedures.get(each.kanga_name or "")
            found.append(ProcedurePair(each, source.procedures[each.name], translation, [], {}))
    return html_pair(source, target, verdict, found)


def _refuse_too_many_statements(unit: Unit, procedures: Sequence[PackedProcedure]) -> None:
    statements = statements_in(procedures)
    _refuse_above(limits.REPORT_STATEMENTS, statements, "statements", unit, procedures)


def _refuse_above(
    limit: int, size: int, what: str, unit: Unit, procedures: Sequence[PackedProcedure]
) -> None:
    if size > limit:
        hint = "see a part of it with `irlive table --line A-B`, or use `irlive ranges`"
        if len(procedures) > 1:
            hint = "choose one procedure with --proc"
        message = f"{size:,} {what} are too many for a report, which holds {limit:,}"
        raise IRError(message, unit.source.path, hint=hint)
