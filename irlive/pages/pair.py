"""Writes the page that shows a source and its translation side by side, with their verdict."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence

from irlive.base.escaping import escaped
from irlive.base.wording import count_of
from irlive.checkers.verify.explanation.diagnostics import Diagnostic, line_and_column
from irlive.checkers.verify.explanation.naming import target_word
from irlive.checkers.verify.explanation.side_by_side import SideBySide
from irlive.checkers.verify.explanation.whereabouts import Whereabouts
from irlive.checkers.verify.formats import conclusion
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.sides import Side
from irlive.checkers.verify.verdict import (
    PROVED,
    UNUSED,
    ProcedureVerdict,
    Verdict,
)
from irlive.ir.machine import REGISTER_NAMES
from irlive.ir.packed import Unit
from irlive.ir.printing import quad_text
from irlive.ir.quads import NONE
from irlive.ir.reading.words import KANGA_WORDS
from irlive.pages.page import page
from irlive.table.lowered import LoweredView

_BLANK_CELLS = '<td class="line"><td>'
_TINTS = 6  # assets/pair.css has a colour for each
_TOKEN = re.compile(r"(?:TEMP|SPILLEDARG) \d+\*?|\S+")


def html_pair(source: Unit, target: Unit, verdict: Verdict, proofs: Mapping[str, Proof]) -> str:
    headings = (
        '<tr><th class="line">line<th>source<th class="line">line'
        f"<th>{target_word(target)}<th>live before it, and where"
    )
    choices, tables, findings = [], [], []
    for number, procedure in enumerate(verdict.procedures):
        found, title = procedure.findings + procedure.warnings, escaped(_title(procedure))
        proof = proofs.get(procedure.name)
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
        conclusion=_with_code(conclusion(*paths, verdict)),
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
    quotes, faulty = view.quotes(range(len(view.procedure))), set(map(line_and_column, findings))
    blamed, whereabouts = {finding.var for finding in findings}, layout.whereabouts()
    source_labels = proof.source.procedure.labels_by_position()
    target_labels = proof.target.procedure.labels_by_position()

    def source_cells(pos: int) -> str:
        text = _coloured(source_labels.get(pos, ()), view.text(pos))
        if pos in quotes:
            text = f'<span class="written">{escaped(quotes[pos].text)}</span>{text}'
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
            text = _coloured(target_labels.get(pos, ()), text)
            right = f'<td class="line">{line}<td class="kanga">{text}'
        places = _places(whereabouts.get(source_pos, {}), view, target.unit, blamed)
        return f"\n<tr{attributes}>{left}{right}<td>{places}"

    for source_pos, positions, main in layout.groups():
        yield "\n<tbody>" if source_pos == NONE else f'\n<tbody class="tint{source_pos % _TINTS}">'
        for pos in positions:
            yield row(pos, source_pos if pos == main else NONE, is_main=pos == main)
        if main == NONE and source_pos != NONE:
            yield row(NONE, source_pos, is_main=True)


def _line(side: Side, pos: int) -> str:
    """Return a statement's line, with its column if the line has several."""
    place = side.unit.path_and_line(side.procedure.offsets[pos])
    return place.removeprefix(f"{side.unit.source.path}:")


def _coloured(labels: Iterable[str], statement: str) -> str:
    """Mark up a statement's keywords, variables, numbers and labels."""

    def marked(token: str) -> str:
        if token.startswith(("TEMP ", "SPILLEDARG ")) or token in REGISTER_NAMES:
            look = "variable"
        elif token.lstrip("-").isdigit():
            look = "number"
        else:
            look = "keyword" if token in KANGA_WORDS or token in "()" else "label"
        return f'<span class="{look}">{escaped(token)}</span>'

    names = [f'<span class="label">{escaped(label)}</span>' for label in labels]
    return " ".join([*names, *map(marked, _TOKEN.findall(statement))])


def _places(
    whereabouts: dict[int, Whereabouts],
    view: LoweredView,
    target: Unit,
    blamed: Container[str | None],
) -> str:
    """A constant needs no location, so one without is shown as lost only if a finding blames it."""
    chips = []
    for temp, (locations, constant) in sorted(whereabouts.items()):
        names = map(target.spell, locations)
        look, text = "place", re.sub(r"SPILLEDARG (\d+)", r"[\1]", " ".join(names))
        if not locations and constant is not None and view.unit.spell(temp) not in blamed:
            look, text = "place constant", f"constant {constant}"
        elif not locations:
            look, text = "place lost", "nowhere"
        content = f"{view.short(temp)}&rarr;<b>{escaped(text)}</b>"
        chips.append(f'<span class="{look}" data-temp="{temp}">{content}</span>')
    return "".join(chips)


def _with_code(text: str) -> str:
    """Escape a message, and show as code what it has between backticks."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escaped(text))


def _finding(finding: Diagnostic, section: str) -> str:
    claim, *notes = map(_with_code, finding.message.split("\n"))
    named = re.findall(r"\bline (\d+(?:, column \d+)?)", finding.message)
    involved, place = " ".join(named).replace(", column ", ":"), line_and_column(finding)
    temp = (finding.var or "").removeprefix("TEMP ")
    data = f'data-section="{section}" data-line="{place}"'
    data += f' data-involved="{involved}" data-temp="{temp}"'
    explanation = "".join(f"<span>{note}</span>" for note in notes)
    return f'<button class="warning" {data}>Line {place}: {claim}{explanation}</button>'
