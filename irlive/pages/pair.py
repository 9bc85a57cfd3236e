"""Writes the page that shows a source and its translation side by side, with their verdict."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from irlive.base.escaping import escaped
from irlive.base.wording import count_of
from irlive.checkers.verify.explanation.diagnostics import Diagnostic, target_word
from irlive.checkers.verify.explanation.side_by_side import StatementGroup, Whereabouts
from irlive.checkers.verify.formats import conclusion, warnings_of
from irlive.checkers.verify.proof.instructions import passarg_location
from irlive.checkers.verify.verdict import PROVED, UNUSED, ProcedureVerdict, Verdict
from irlive.ir.machine import REGISTER_NAMES
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.printing import header_text, quad_text
from irlive.ir.quads import NONE
from irlive.ir.reading.words import KANGA_WORDS
from irlive.pages import page
from irlive.table.lowered import LoweredView

_BLANK_CELLS = '<td class="line"><td>'
_KEY_TO_LOSSES = (
    '<br><span class="place exposed">7&rarr;<b>t0?</b></span> A call may have destroyed it there.'
    '<br><span class="place lost">7&rarr;<b>nowhere</b></span> No register, slot or passed '
    "argument has it any more."
)
_TINTS = 6  # assets/pair.css has a colour for each
_TOKEN = re.compile(r"(?:TEMP|SPILLEDARG) \d+\*?|\S+")


class ProcedurePair(NamedTuple):
    """With no `groups`, nothing is paired."""

    verdict: ProcedureVerdict
    source: PackedProcedure
    target: PackedProcedure | None
    groups: Sequence[StatementGroup]
    whereabouts: Mapping[int, dict[int, Whereabouts]]


def html_pair(source: Unit, target: Unit, verdict: Verdict, pairs: Sequence[ProcedurePair]) -> str:
    headings = (
        '<thead><tr><th class="line">line<th>source<th class="line">line'
        f"<th>{target_word(target)}<th>live before it, and where"
    )
    choices, tables = [], []
    for pair in pairs:
        name, title = escaped(pair.verdict.name), escaped(_title(pair.verdict))
        table = f"<table>{headings}{''.join(_rows(source, target, pair))}</table>"
        choices.append(f'<option value="{name}">{title}</option>')
        tables.append(f'<section data-name="{name}"><h2>{title}</h2>{table}</section>')
    findings = [*verdict.findings, *warnings_of(verdict, fold=True)]
    paths = source.source.path, target.source.path
    buttons = "".join(_finding(target, each) for each in findings)
    return page(
        "pair",
        title=escaped(" and ".join(paths)),
        verdict=verdict.verdict,
        conclusion=_with_code(conclusion(*paths, verdict)),
        losses="" if verdict.verdict == PROVED else _KEY_TO_LOSSES,
        options="".join(choices),
        tables="\n".join(tables),
        findings=f"<h2>{count_of(len(findings), 'finding')}</h2>{buttons}",
    )


def _title(procedure: ProcedureVerdict) -> str:
    """Only a whole program can be wrong, and its findings are folded across the procedures."""
    is_judged = procedure.verdict in (PROVED, UNUSED)
    return f"{procedure.name}: {procedure.verdict if is_judged else 'not proved'}"


def _rows(source: Unit, target: Unit, pair: ProcedurePair) -> Iterator[str]:
    """Put each source statement beside the one that carries it out, between that one's helpers."""
    view, translation = LoweredView(source, pair.source), pair.target
    quotes = view.quotes(range(len(pair.source)))
    faulty = {_place(target, each) for each in pair.verdict.findings + pair.verdict.warnings}
    source_labels = pair.source.labels_by_position()
    target_labels = translation.labels_by_position() if translation else {}

    def source_cells(pos: int) -> str:
        text = _header(pair.source) if pos == NONE else view.text(pos)
        text = _coloured(source_labels.get(pos, ()), text)
        if pos in quotes:
            text = f'<span class="written">{escaped(quotes[pos].text)}</span>{text}'
        return f'<td class="line">{_line(source, pair.source, pos)}<td class="source">{text}'

    def row(pos: int | None, source_pos: int | None) -> str:
        """A position of NONE stands for the header, and None for an empty cell."""
        left, right, attributes = _BLANK_CELLS, _BLANK_CELLS, f' data-source="{source_pos}"'
        if source_pos is not None:
            left = source_cells(source_pos)
        if translation and pos is not None:
            line = _line(target, translation, pos)
            text = (
                _header(translation) if pos == NONE else quad_text(translation[pos], target.spell)
            )
            look = "helper" if source_pos is None else ""
            attributes = f' data-kanga="{line}" class="{"faulty" if line in faulty else look}"'
            text = _coloured(target_labels.get(pos, ()), text)
            right = f'<td class="line">{line}<td class="kanga">{text}'
        places = {} if source_pos is None else pair.whereabouts.get(source_pos, {})
        return f"\n<tr{attributes}>{left}{right}<td>{_places(places, view, target)}"

    yield f"\n<tbody>{row(NONE, NONE)}"
    if not pair.groups:
        yield from (row(None, pos) for pos in range(len(pair.source)))
        yield from (row(pos, None) for pos in range(len(translation or ())))
    for source_pos, positions, main in pair.groups:
        if source_pos != NONE:
            yield f'\n<tbody class="tint{source_pos % _TINTS}">'
        yield from (row(pos, source_pos if pos == main else None) for pos in positions)
        if main == NONE and source_pos != NONE:
            yield row(None, source_pos)


def _header(procedure: PackedProcedure) -> str:
    return header_text(procedure.name, procedure.params, procedure.frame).partition("\n")[0]


def _line(unit: Unit, procedure: PackedProcedure, pos: int) -> str:
    """Return a statement's line, with its column if the line has several."""
    return unit.path_and_line(procedure.offset_at(pos)).removeprefix(f"{unit.source.path}:")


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


def _places(whereabouts: dict[int, Whereabouts], view: LoweredView, target: Unit) -> str:
    def name(location: int) -> str:
        if location < NONE:
            return f"PASSARG {passarg_location(location)}"
        return re.sub(r"SPILLEDARG (\d+)", r"[\1]", target.spell(location))

    chips = []
    for temp, (locations, constant, is_lost, is_exposed) in sorted(whereabouts.items()):
        look, text = "place", " ".join(map(name, locations))
        if is_exposed:
            look, text = "place exposed", f"{text}?"
        elif is_lost:
            look, text = "place lost", "nowhere"
        elif not locations and constant is not None:
            look, text = "place constant", f"constant {constant}"
        content = f"{view.short(temp)}&rarr;<b>{escaped(text or '?')}</b>"
        chips.append(f'<span class="{look}" data-temp="{temp}">{content}</span>')
    return "".join(chips)


def _with_code(text: str) -> str:
    """Escape a message, and show as code what it has between backticks."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escaped(text))


def _place(target: Unit, finding: Diagnostic) -> str:
    is_shared = finding.line in target.shared_lines
    return f"{finding.line}:{finding.column}" if is_shared else str(finding.line)


def _finding(target: Unit, finding: Diagnostic) -> str:
    claim, *notes = map(_with_code, finding.message.split("\n"))
    named = re.findall(r"\bline (\d+(?:, column \d+)?)", finding.message)
    involved, place = " ".join(named).replace(", column ", ":"), _place(target, finding)
    temp = (finding.var or "").removeprefix("TEMP ")
    data = f'data-line="{place}" data-involved="{involved}" data-temp="{escaped(temp)}"'
    explanation = "".join(f"<span>{note}</span>" for note in notes)
    return f'<button class="warning" {data}>Line {place}: {claim}{explanation}</button>'
