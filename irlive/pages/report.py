"""Writes the interactive report. Its script, in assets/, draws it from the data embedded here."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from irlive.base.escaping import escaped
from irlive.checkers.lint.findings import Finding
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.interference import InterferenceGraph
from irlive.liveness.pressure import pressures
from irlive.liveness.ranges import Ranges, covered_points
from irlive.pages import page
from irlive.pages.pictures import Picture, add_layouts, flow_picture, interference_picture
from irlive.table.lowered import NOTE, LoweredView
from irlive.table.notation import short_notation

_PARTS = ("data", "listing", "pictures", "panel", "search", "printing")
_SCRIPTS = [f"report_{part}.js" for part in _PARTS]


class ProcedureResults(NamedTuple):
    analysis: Analysis
    ranges: Ranges
    interference: InterferenceGraph | None  # unless it is too large to draw
    findings: list[Finding]


def html_report(unit: Unit, rules: str, results: Iterable[ProcedureResults]) -> str:
    described = []
    pictures: list[Picture] = []
    for analysis, ranges, graph, findings in results:
        index = {variable: number for number, variable in enumerate(ranges.bounds)}
        speller = short_notation(unit).of(LoweredView(unit, analysis.procedure))
        flow = flow_picture(analysis, speller)
        interference = interference_picture(graph, speller.names.__getitem__, index)
        pictures += flow, interference
        drawn = {"flow": flow.data, "interference": interference.data}
        warnings = list(map(vars, findings))
        described.append(_describe(analysis, ranges, index) | drawn | {"warnings": warnings})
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
    speller = short_notation(analysis.unit).of(view)
    labels = analysis.procedure.labels_by_position()
    rows: list[dict[str, object]] = [
        {
            "line": analysis.line(pos),
            "labels": " ".join(labels.get(pos, ())),
            "text": analysis.text(pos),
            "succ": sets.blocks.succ(pos),
            "isCall": sets.code.is_call[pos],
        }
        for pos in range(len(sets))
    ]
    for pos, quote in view.quotes(range(len(sets))).items():
        rows[pos]["written"] = quote.text
    pressure = pressures(sets)
    for pos, live in sets.outs():
        defs, uses = sets.def_use.at(pos)
        rows[pos].update(
            defs=[index[variable] for variable in defs],
            uses=[index[variable] for variable in uses],
            unread=[index[variable] for variable in defs if variable not in live],
            pressure=pressure[pos],
        )
    bounds = covered_points(sets)  # a parameter that nobody reads is in no live set
    variables = [
        {
            "name": analysis.unit.spell(variable),
            "short": speller.names[variable],
            "followsPrevious": variable not in speller.run_starts and variable - 1 in index,
            "isNew": view.is_new(variable),
            "bounds": bounds.get(variable, []),
            "crossesCall": variable in ranges.crossing_calls,
        }
        for variable in index
    ]
    return {
        "name": analysis.procedure.name,
        "rows": rows,
        "variables": variables,
        "shortestRun": speller.notation.shortest_run,
    }
