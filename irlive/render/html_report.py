"""Writes the interactive report. Its script, in assets/, draws it from the data embedded here."""

import json
from collections.abc import Iterable, Sequence

from irlive.base import limits
from irlive.checkers.lint.check import check_procedure
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.ranges import Ranges
from irlive.render.html_page import escaped, page, refuse_above, refuse_too_many_statements
from irlive.render.lowered import NOTE, LoweredView


def html_report(
    unit: Unit, rules: str, procedures: Sequence[PackedProcedure], analyses: Iterable[Analysis]
) -> str:
    """`analyses` are those of `procedures`. None is asked for if the procedures are too large."""
    refuse_too_many_statements(unit, procedures)
    described, segments = [], 0
    for analysis in analyses:
        ranges = analysis.ranges()
        segments += sum(map(len, ranges.bounds.values())) // 2
        refuse_above(limits.REPORT_SEGMENTS, segments, "range segments", unit)
        described.append(_describe(analysis, ranges))
    note = f"; {NOTE}" if unit.dialect == "piglet" else ""
    return page(
        "report",
        title=escaped(unit.source.path),
        subtitle=f"{unit.dialect}, {rules} rules{note}",
        data=json.dumps(described, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _describe(analysis: Analysis, ranges: Ranges) -> object:
    """Return one procedure's data. The page derives the live sets from the ranges."""
    sets, view = analysis.sets, LoweredView(analysis.unit, analysis.procedure)
    index = {variable: number for number, variable in enumerate(ranges.bounds)}
    labels = analysis.procedure.labels_by_position()
    rows: list[dict[str, object]] = [
        {
            "line": analysis.line(pos),
            "labels": " ".join(labels.get(pos, ())),
            "text": analysis.text(pos),
            "succ": sets.blocks.succ(pos),
        }
        for pos in range(len(sets))
    ]
    for pos, text in view.source_texts().items():
        rows[pos]["written"] = text
    for pos, live in sets.outs():
        defs, uses = sets.def_use.at(pos)
        size_in = len(live) - len(live.intersection(defs).difference(uses)) + len(set(uses) - live)
        rows[pos].update(
            defs=[index[variable] for variable in defs],
            uses=[index[variable] for variable in uses],
            unread=[index[variable] for variable in defs if variable not in live],
            pressure=max(size_in, len(live)),
        )
    variables = [
        {
            "name": analysis.unit.spell(variable),
            "isNew": view.is_new(variable),
            "bounds": points,
            "crossesCall": variable in ranges.crossing_calls,
        }
        for variable, points in ranges.bounds.items()
    ]
    warnings = [{**each._asdict(), "severity": each.severity} for each in check_procedure(analysis)]
    name = analysis.procedure.name
    return {"name": name, "rows": rows, "variables": variables, "warnings": warnings}
