"""One self-contained page. The script in assets/ draws it from the data embedded here."""

import html
import json
from collections.abc import Iterable, Sequence

from irlive import limits
from irlive.analysis.procedure import Analysis
from irlive.analysis.table import listing
from irlive.checks.procedure import check_procedure
from irlive.ir import Procedure, Unit
from irlive.render.html_page import page, refuse_above
from irlive.render.lowered import NOTE, Lowered
from irlive.render.terminal import printable


def html_report(
    unit: Unit, rules: str, procedures: Sequence[Procedure], analyses: Iterable[Analysis]
) -> str:
    """`analyses` are those of `procedures`, and are not asked for if those are too large."""
    statements = sum(len(procedure) - 1 for procedure in procedures)
    refuse_above(limits.REPORT_STATEMENTS, statements, "statements", unit)
    described, segments = [], 0
    for analysis in analyses:
        bounds, crossing = analysis.ranges()
        segments += sum(map(len, bounds.values())) // 2
        refuse_above(limits.REPORT_SEGMENTS, segments, "range segments", unit)
        described.append(_describe(analysis, bounds, crossing))
    return page(
        "report",
        title=html.escape(printable(unit.source.path)),
        subtitle=f"{unit.dialect}, {rules} rules" + f"; {NOTE}" * (unit.dialect == "piglet"),
        data=json.dumps(described, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _describe(analysis: Analysis, bounds: dict[int, list[int]], crossing: set[int]) -> object:
    """Sets are left out: the page derives them from the ranges and the defs that nobody reads."""
    sets, lowered = analysis.sets, Lowered(analysis.unit, analysis.procedure)
    index = {variable: number for number, variable in enumerate(bounds)}
    rows: list[dict[str, object]] = [
        {
            "line": line,
            "labels": " ".join(labels),
            "text": text,
            "succ": sets.blocks.succ(pos),
        }
        for pos, (line, labels, text) in enumerate(listing(analysis))
    ]
    for pos, text in lowered.source_texts().items():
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
    return {
        "name": analysis.procedure.name,
        "rows": rows,
        "variables": [
            {
                "name": analysis.unit.spell(variable),
                "isNew": lowered.is_new(variable),
                "bounds": points,
                "crossesCall": variable in crossing,
            }
            for variable, points in bounds.items()
        ],
        "warnings": [
            {**finding._asdict(), "severity": finding.severity}
            for finding in check_procedure(analysis)
        ],
    }
