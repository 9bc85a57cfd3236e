"""A source and its translation side by side, with the verdict of `verify`."""

import html
import re
from collections.abc import Iterator, Sequence

from irlive import limits
from irlive.analysis.procedure import analyze_procedure
from irlive.errors import count_of
from irlive.ir import NONE, Procedure, Unit
from irlive.render.html_page import page, refuse_above
from irlive.render.lowered import Lowered
from irlive.render.terminal import printable
from irlive.render.verification import conclusion
from irlive.syntax.printer import statement_text
from irlive.verification.checking.checker import Proof
from irlive.verification.checking.sides import Side
from irlive.verification.explaining.layout import Layout
from irlive.verification.explaining.naming import target_word
from irlive.verification.explaining.objection import Objection
from irlive.verification.verdict import PROVED, UNUSED, Manner, ProcedureVerdict, Verification


def html_pair(source: Unit, target: Unit, manner: Manner, only: Sequence[Procedure]) -> str:
    chosen = only or list(source.procedures.values())
    refuse_above(
        limits.REPORT_STATEMENTS, sum(len(each) - 1 for each in chosen), "statements", source
    )
    places = sum(
        len(live) for each in chosen for _, live in analyze_procedure(source, each).sets.outs()
    )
    refuse_above(limits.REPORT_PLACES, places, "live temps' places", source)
    verification = Verification(source, target, manner, only, keep_proofs=True)
    verdict = verification.verdict()
    headings = (
        '<tr><th class="line">line<th>source<th class="line">line'
        f"<th>{target_word(target)}<th>live before it, and where"
    )
    options, tables, findings = [], [], []
    for number, procedure in enumerate(verdict.procedures):
        found, title = procedure.findings + procedure.warnings, _text(_title(procedure))
        proof = verification.proofs.kept.get(procedure.name)
        table = f"<table>{headings}{''.join(_rows(proof, found)) if proof else ''}</table>"
        options.append(f'<option value="p{number}">{title}</option>')
        tables.append(f'<section id="p{number}"><h2>{title}</h2>{table}</section>')
        findings += [(each, f"p{number}") for each in found]
    harm = {(each.line, each.location): rank for rank, each in enumerate(verdict.findings)}
    findings.sort(key=lambda each: harm.get((each[0].line, each[0].location), len(harm)))
    buttons = "".join(_finding(*each) for each in findings)
    paths = source.source.path, target.source.path
    return page(
        "pair",
        title=_text(" and ".join(paths)),
        verdict=verdict.verdict,
        conclusion=_text(conclusion(*paths, verdict)),
        options="".join(options),
        tables="\n".join(tables),
        findings=f"<h2>{count_of(len(findings), 'finding')}</h2>{buttons}",
    )


def _title(procedure: ProcedureVerdict) -> str:
    """Only the whole can be wrong, so a procedure that is not proved says what it has."""
    if procedure.verdict in (PROVED, UNUSED):
        return f"{procedure.name}: {procedure.verdict}"
    if procedure.findings:
        return f"{procedure.name}: {count_of(len(procedure.findings), 'finding')}"
    return f"{procedure.name}: breaks the convention"


def _rows(proof: Proof, findings: Sequence[Objection]) -> Iterator[str]:
    """A source statement stands beside the one that does it; helpers have rows around that."""
    source, target, layout = proof.source, proof.target, Layout(proof)
    lowered = Lowered(source.unit, source.procedure)
    written, faulty = lowered.source_texts(), {each.line for each in findings}
    ours, theirs = (side.procedure.labels_by_position() for side in (source, target))
    for source_pos, positions, main in layout.groups():
        yield "\n<tbody>"
        for pos in positions if main != NONE else [*positions, NONE]:
            left, right, chips, attributes = (
                '<td class="line"><td>',
                '<td class="line"><td>',
                "",
                "",
            )
            if pos == main and source_pos != NONE:
                text = _text(" ".join([*ours.get(source_pos, ()), lowered.text(source_pos)]))
                if source_pos in written:
                    text = f'<span class="written">{_text(written[source_pos])}</span>{text}'
                left = f'<td class="line">{_line(source, source_pos)}<td class="source">{text}'
                chips = _chips(layout.whereabouts.get(source_pos, {}), lowered)
            elif pos == NONE:
                continue
            if pos != NONE:
                line, text = _line(target, pos), statement_text(target.code[pos], target.unit.spell)
                looks = ["faulty"] if line in faulty else [] if pos == main else ["helper"]
                attributes = f' data-kanga="{line}" class="{" ".join(looks)}"'
                text = _text(" ".join([*theirs.get(pos, ()), text]))
                right = f'<td class="line">{line}<td class="kanga">{text}'
            yield f"\n<tr{attributes}>{left}{right}<td>{chips}"


def _line(side: Side, pos: int) -> int:
    return side.unit.source.line(side.procedure.offsets[pos])


def _chips(places: dict[int, str | None], lowered: Lowered) -> str:
    return "".join(
        f'<span class="{"place" if place else "place lost"}" data-temp="{temp}">'
        f"{lowered.short(temp)} <b>{_text(_briefly(place or 'nowhere'))}</b></span>"
        for temp, place in sorted(places.items())
    )


def _briefly(place: str) -> str:
    return re.sub(r"SPILLEDARG (\d+)", r"[\1]", place)


def _finding(finding: Objection, section: str) -> str:
    claim, *notes = map(_text, finding.message.split("\n"))
    involved = " ".join(re.findall(r"\b(?:line|then) (\d+)", finding.message))
    temp = (finding.var or "").removeprefix("TEMP ")
    data = f'data-section="{section}" data-line="{finding.line}"'
    data += f' data-involved="{involved}" data-temp="{temp}"'
    explanation = "".join(f"<span>{note}</span>" for note in notes)
    return f'<button class="warning" {data}>Line {finding.line}: {claim}{explanation}</button>'


def _text(text: str) -> str:
    return html.escape(printable(text))
