"""Writes the interactive report. Its script, in assets/, draws it from the data embedded here."""

import json
from collections.abc import Iterable, Sequence

from irlive.base import limits
from irlive.checkers.lint.check import check_procedure
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.ranges import Ranges
from irlive.render.html_page import escaped, page, refuse_above, refuse_too_many_statements
from irlive.render.html_pictures import Picture, add_layouts, flow_picture, interference_picture
from irlive.render.lowered import NOTE, LoweredView
from irlive.render.short_sets import short_notation

_SCRIPTS = ("report_data.js", "report_listing.js", "report_pictures.js", "report_panel.js")


def html_report(
    unit: Unit, rules: str, procedures: Sequence[PackedProcedure], analyses: Iterable[Analysis]
) -> str:
    """`analyses` are those of `procedures`. None is asked for if the procedures are too large."""
    refuse_too_many_statements(unit, procedures)
    described, segments = [], 0
    pictures: list[Picture] = []
    for analysis in analyses:
        ranges = analysis.ranges()
        segments += sum(map(len, ranges.bounds.values())) // 2
        refuse_above(limits.REPORT_SEGMENTS, segments, "range segments", unit)
        # A parameter that is never read has no range, but is in the interference graph.
        variables = sorted({*ranges.bounds, *unit.parameters(analysis.procedure)})
        index = {variable: number for number, variable in enumerate(variables)}
        notation = short_notation(unit).of(LoweredView(unit, analysis.procedure))
        flow = flow_picture(analysis, notation)
        interference = interference_picture(analysis, notation.name, index)
        pictures += flow, interference
        drawn = {"flow": flow.data, "interference": interference.data}
        described.append(_describe(analysis, ranges, index) | drawn)
    add_layouts(pictures)
    note = f"; {NOTE}" if unit.dialect == "piglet" else ""
    return page(
        "report",
        _SCRIPTS,
        title=escaped(unit.source.path),
        subtitle=f"{unit.dialect}, {rules} rules{note}",
        data=json.dumps(described, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _describe(analysis: Analysis, ranges: Ranges, index: dict[int, int]) -> dict[str, object]:
    """Return one procedure's data. The page derives the live sets from the ranges."""
    sets, view = analysis.sets, LoweredView(analysis.unit, analysis.procedure)
    notation = short_notation(analysis.unit).of(view)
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
            "short": notation.name(variable),
            "followsPrevious": variable not in notation.run_starts and variable - 1 in index,
            "isNew": view.is_new(variable),
            "bounds": ranges.bounds.get(variable, []),
            "crossesCall": variable in ranges.crossing_calls,
        }
        for variable in index
    ]
    warnings = [{**each._asdict(), "severity": each.severity} for each in check_procedure(analysis)]
    return {
        "name": analysis.procedure.name,
        "rows": rows,
        "variables": variables,
        "warnings": warnings,
        "shortestRun": notation.shortest_run,
    }
