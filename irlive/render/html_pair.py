"""A source and its Kanga side by side, with the verdict of `verify`."""

import html
import re
from collections.abc import Iterator, Sequence

from irlive import limits
from irlive.errors import count_of
from irlive.ir import Procedure, Unit
from irlive.render.html_page import page, refuse_above
from irlive.render.lowered import Lowered
from irlive.render.terminal import printable
from irlive.render.verification import conclusion
from irlive.verification.alignment import aligned_rows, whereabouts
from irlive.verification.findings import Objection
from irlive.verification.proof import Proof
from irlive.verification.verdict import verify_units

_HEADINGS = (
    '<tr><th class="line">line<th>source<th>live temps, and where'
    '<th class="line">line<th class="kanga">Kanga'
)


def html_pair(source: Unit, kanga: Unit, only: Sequence[Procedure]) -> str:
    size = sum(len(procedure) - 1 for procedure in only or source.procedures.values())
    refuse_above(limits.REPORT_STATEMENTS, size, "statements", source)
    proofs: list[Proof] = []
    verdict = verify_units(source, kanga, only, proofs.append)
    by_name = {proof.pair.source.analysis.procedure.name: proof for proof in proofs}
    refuse_above(limits.REPORT_PLACES, sum(map(_live_temps, proofs)), "live temps' places", source)
    options, tables, findings = [], [], []
    for number, procedure in enumerate(verdict.procedures):
        found, title = (
            procedure.findings + procedure.warnings,
            _text(f"{procedure.name}: {procedure.verdict}"),
        )
        proof = by_name.get(procedure.name)
        rows = _rows(proof, {each.line for each in found}) if proof else ()
        options.append(f'<option value="p{number}">{title}</option>')
        table = f"<table>{_HEADINGS}{''.join(rows)}</table>"
        tables.append(f'<section id="p{number}"><h2>{title}</h2>{table}</section>')
        findings += [_finding(each, f"p{number}") for each in found]
    paths = source.source.path, kanga.source.path
    return page(
        "pair",
        title=_text(" and ".join(paths)),
        verdict=verdict.verdict,
        conclusion=_text(conclusion(*paths, verdict)),
        options="".join(options),
        tables="\n".join(tables),
        findings=f"<h2>{count_of(len(findings), 'finding')}</h2>{''.join(findings)}",
    )


def _live_temps(proof: Proof) -> int:
    return sum(len(live) for _, live in proof.pair.source.analysis.sets.outs())


def _rows(proof: Proof, faulty: set[int]) -> Iterator[str]:
    source, kanga = proof.pair.source.analysis, proof.pair.kanga.analysis
    places, lowered = whereabouts(proof), Lowered(source.unit, source.procedure)
    written = lowered.source_texts()
    source_labels, kanga_labels = (each.procedure.labels_by_position() for each in (source, kanga))
    for source_pos, kanga_pos in aligned_rows(proof):
        left, right, attributes = '<td class="line"><td><td>', '<td class="line"><td>', ""
        if source_pos is not None:
            text = _text(" ".join([*source_labels.get(source_pos, ()), lowered.text(source_pos)]))
            if source_pos in written:
                text = f'<span class="written">{_text(written[source_pos])}</span>{text}'
            chips = "".join(
                f'<span class="place{" lost" * (place is None)}" data-temp="{temp}">'
                f"{lowered.short(temp)} <b>{_text(_briefly(place or 'nowhere'))}</b></span>"
                for temp, place in sorted(places.get(source_pos, {}).items())
            )
            left = f'<td class="line">{source.line(source_pos)}<td>{text}<td>{chips}'
        if kanga_pos is not None:
            line = kanga.line(kanga_pos)
            text = _text(" ".join([*kanga_labels.get(kanga_pos, ()), kanga.text(kanga_pos)]))
            attributes = f' data-kanga="{line}"' + ' class="faulty"' * (line in faulty)
            right = f'<td class="line">{line}<td class="kanga">{text}'
        yield f"\n<tr{attributes}>{left}{right}"


def _briefly(place: str) -> str:
    place = re.sub(r"SPILLEDARG (\d+)", r"[\1]", place)
    return re.sub("^the (?:number|address of) ", "= ", place)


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
