"""Writes the page that shows a source and its translation side by side, with their verdict."""

import re
from collections.abc import Iterator, Sequence

from irlive.base import limits
from irlive.base.wording import count_of
from irlive.checkers.verify.explanation.diagnostics import Diagnostic, line_and_column
from irlive.checkers.verify.explanation.naming import target_word
from irlive.checkers.verify.explanation.side_by_side import SideBySide
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.sides import Side
from irlive.checkers.verify.verdict import (
    PROVED,
    UNUSED,
    ProcedureVerdict,
    Verification,
    VerifyOptions,
)
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.printing import quad_text
from irlive.ir.quads import NONE
from irlive.liveness.analysis import analyze_procedure
from irlive.render.html_page import escaped, page, refuse_above, refuse_too_many_statements
from irlive.render.lowered import LoweredView
from irlive.render.verify import conclusion

_BLANK_CELLS = '<td class="line"><td>'


def html_pair(
    source: Unit, target: Unit, options: VerifyOptions, only: Sequence[PackedProcedure]
) -> str:
    chosen = only or list(source.procedures.values())
    refuse_too_many_statements(source, chosen)
    places = sum(
        len(live) for each in chosen for _, live in analyze_procedure(source, each).sets.outs()
    )
    refuse_above(limits.REPORT_PLACES, places, "live temps' places", source)
    verification = Verification(source, target, options, only, keep_proofs=True)
    verdict = verification.verdict()
    headings = (
        '<tr><th class="line">line<th>source<th class="line">line'
        f"<th>{target_word(target)}<th>live before it, and where"
    )
    choices, tables, findings = [], [], []
    for number, procedure in enumerate(verdict.procedures):
        found, title = procedure.findings + procedure.warnings, escaped(_title(procedure))
        proof = verification.proofs.kept.get(procedure.name)
        table = f"<table>{headings}{''.join(_rows(proof, found)) if proof else ''}</table>"
        choices.append(f'<option value="p{number}">{title}</option>')
        tables.append(f'<section id="p{number}"><h2>{title}</h2>{table}</section>')
        findings += [(each, f"p{number}") for each in found]
    harm = {
        (each.line, each.column, each.location): rank for rank, each in enumerate(verdict.findings)
    }
    findings.sort(
        key=lambda each: harm.get((each[0].line, each[0].column, each[0].location), len(harm))
    )
    buttons = "".join(_finding(*each) for each in findings)
    paths = source.source.path, target.source.path
    return page(
        "pair",
        title=escaped(" and ".join(paths)),
        verdict=verdict.verdict,
        conclusion=escaped(conclusion(*paths, verdict)),
        options="".join(choices),
        tables="\n".join(tables),
        findings=f"<h2>{count_of(len(findings), 'finding')}</h2>{buttons}",
    )


def _title(procedure: ProcedureVerdict) -> str:
    """Only a whole program can be wrong, so a procedure that is not proved counts its findings."""
    if procedure.verdict in (PROVED, UNUSED):
        return f"{procedure.name}: {procedure.verdict}"
    if procedure.findings:
        return f"{procedure.name}: {count_of(len(procedure.findings), 'finding')}"
    return f"{procedure.name}: breaks the convention"


def _rows(proof: Proof, findings: Sequence[Diagnostic]) -> Iterator[str]:
    """Put each source statement beside the one that carries it out, between that one's helpers."""
    layout, source, target = SideBySide(proof), proof.source, proof.target
    view = LoweredView(proof.source.unit, proof.source.procedure)
    written, faulty = view.source_texts(), set(map(line_and_column, findings))
    source_labels = proof.source.procedure.labels_by_position()
    target_labels = proof.target.procedure.labels_by_position()

    def source_cells(pos: int) -> str:
        text = escaped(" ".join([*source_labels.get(pos, ()), view.text(pos)]))
        if pos in written:
            text = f'<span class="written">{escaped(written[pos])}</span>{text}'
        return f'<td class="line">{_line(source, pos)}<td class="source">{text}'

    def row(pos: int, source_pos: int, *, is_main: bool) -> str:
        left, right, attributes = _BLANK_CELLS, _BLANK_CELLS, ""
        if source_pos != NONE:
            left = source_cells(source_pos)
        if pos != NONE:
            line, text = (
                _line(target, pos),
                quad_text(proof.target.code[pos], proof.target.unit.spell),
            )
            look = "" if is_main else "helper"
            attributes = f' data-kanga="{line}" class="{"faulty" if line in faulty else look}"'
            text = escaped(" ".join([*target_labels.get(pos, ()), text]))
            right = f'<td class="line">{line}<td class="kanga">{text}'
        places = _places(layout.whereabouts.get(source_pos, {}), view)
        return f"\n<tr{attributes}>{left}{right}<td>{places}"

    for source_pos, positions, main in layout.groups():
        yield "\n<tbody>"
        for pos in positions:
            yield row(pos, source_pos if pos == main else NONE, is_main=pos == main)
        if main == NONE and source_pos != NONE:
            yield row(NONE, source_pos, is_main=True)


def _line(side: Side, pos: int) -> str:
    """Return a statement's line, with its column if the line has several."""
    place = side.unit.path_and_line(side.procedure.offsets[pos])
    return place.removeprefix(f"{side.unit.source.path}:")


def _places(whereabouts: dict[int, str | None], view: LoweredView) -> str:
    chips = []
    for temp, place in sorted(whereabouts.items()):
        look = "place" if place else "place lost"
        text = escaped(re.sub(r"SPILLEDARG (\d+)", r"[\1]", place or "nowhere"))
        chips.append(
            f'<span class="{look}" data-temp="{temp}">{view.short(temp)} <b>{text}</b></span>'
        )
    return "".join(chips)


def _finding(finding: Diagnostic, section: str) -> str:
    claim, *notes = map(escaped, finding.message.split("\n"))
    named = re.findall(r"\bline (\d+(?:, column \d+)?)", finding.message)
    involved, place = " ".join(named).replace(", column ", ":"), line_and_column(finding)
    temp = (finding.var or "").removeprefix("TEMP ")
    data = f'data-section="{section}" data-line="{place}"'
    data += f' data-involved="{involved}" data-temp="{temp}"'
    explanation = "".join(f"<span>{note}</span>" for note in notes)
    return f'<button class="warning" {data}>Line {place}: {claim}{explanation}</button>'
