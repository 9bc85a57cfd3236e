"""The table for reading. Widths are set from the first rows, and a cell that is too long wraps.

Where the window leaves the sets too little room, each row has them on a line of their own.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from irlive.analysis.procedure import Analysis
from irlive.analysis.table import listing, table_rows
from irlive.ir import Unit
from irlive.render.compact import compact_cells, legend
from irlive.render.headings import file_heading, procedure_heading
from irlive.render.lowered import Lowered
from irlive.render.terminal import Style, pad, wrap
from irlive.text.widths import display_width

_HEADINGS = ("pos", "line", "label", "statement", "succ", "def", "use", "in", "out")
_LOOKS = ("dim", "dim", "cyan", "", "dim", "green", "yellow", "", "")
_POS, _LINE, _LABEL, _STATEMENT, _SUCC, _DEF, _USE, _IN, _OUT = range(len(_HEADINGS))
_GAP = "  "
_MEASURED_ROWS = 500
_NARROWEST_SET = 14
_NARROWEST_STATEMENT = 12
_WIDEST_LABEL = 12

Cells = tuple[str, ...]


def text_table(unit: Unit, rules: str, analyses: Iterable[Analysis], style: Style) -> Iterator[str]:
    yield file_heading(unit, rules, style, f"in sets, {legend(unit)}")
    for analysis in analyses:
        yield procedure_heading(analysis, style)
        lowered = Lowered(unit, analysis.procedure)
        rows, written = _cells(analysis, lowered), lowered.source_texts()
        measured = list(islice(rows, _MEASURED_ROWS))
        layout = _Layout.of(_widths(analysis, measured, style.width), style)
        yield layout.heading()
        for pos, row in enumerate(chain(measured, rows)):
            if pos in written:
                yield layout.source_line(row[_LINE], written[pos])
            yield layout.row(row)


def _cells(analysis: Analysis, lowered: Lowered) -> Iterator[Cells]:
    rows = table_rows(analysis.sets, compact_cells(lowered))
    statements = listing(analysis, lowered.spell)
    for (pos, succ, *sets), (line, labels, text) in zip(rows, statements, strict=True):
        defs, uses, live_in, live_out = sets
        flow = " ".join(map(str, succ)) or "-"
        names = " ".join(labels)
        yield str(pos), str(line), names, text, flow, defs, uses, live_in or "-", live_out or "-"


def _widths(analysis: Analysis, measured: list[Cells], total: int) -> list[int]:
    """A width of 0 leaves a column out."""
    procedure, is_kanga = analysis.procedure, analysis.unit.is_kanga
    needed = [max(map(display_width, column)) for column in zip(_HEADINGS, *measured, strict=True)]
    digits = len(str(len(procedure) - 1))
    name = len(str(procedure.first_unused_temp())) + (analysis.unit.dialect == "piglet")
    pos = max(needed[_POS], digits)
    line = max(needed[_LINE], len(str(analysis.unit.source.line(max(procedure.offsets)))))
    longest_label = max(map(display_width, procedure.labels), default=0)
    label = longest_label and min(max(needed[_LABEL], longest_label), _WIDEST_LABEL)
    # Room for the usual statement; an occasional long call wraps rather than widening every row.
    usual = [28, max(4, 2 * digits + 1), 11, 11]
    if not is_kanga:
        usual = [28 + 3 * name, usual[1], max(3, name), 2 * name + 1]
    spare = total - pos - line - label - len(_GAP) * (8 if label else 7)
    if len(procedure) > len(measured):
        needed[_STATEMENT:] = map(max, needed[_STATEMENT:], [*usual, total, total])
    if sum(needed[_STATEMENT:]) <= spare:
        return [pos, line, label, *needed[_STATEMENT:]]
    middle = list(map(min, needed[_STATEMENT:_IN], usual))
    sets = min((spare - sum(middle)) // 2, max(needed[_IN:]))
    if sets >= min(_NARROWEST_SET, max(needed[_IN:])):
        middle[0] = min(needed[_STATEMENT], spare - sum(middle[1:]) - 2 * sets)
        return [pos, line, label, *middle, sets, sets]
    statement = total - pos - line - sum(middle[1:]) - 5 * len(_GAP)
    return [pos, line, 0, max(_NARROWEST_STATEMENT, statement), *middle[1:], 0, 0]


class _Layout(NamedTuple):
    widths: list[int]
    style: Style
    template: str
    indent: int  # of the first column after the numbers

    @staticmethod
    def of(widths: list[int], style: Style) -> "_Layout":
        indent = widths[_POS] + widths[_LINE] + 2 * len(_GAP)
        return _Layout(widths, style, _template(widths, _LOOKS, style), indent)

    def heading(self) -> str:
        template = _template(self.widths, ["bold"] * len(_HEADINGS), self.style)
        return template.format(*_HEADINGS).rstrip() + "\n"

    def source_line(self, number: str, text: str) -> str:
        parts = wrap(text, max(_NARROWEST_STATEMENT, self.style.width - self.indent - 2))
        leads = chain([number + _GAP], [""] * len(parts))
        lines = (f"{lead:>{self.indent}}> {part}" for lead, part in zip(leads, parts, strict=False))
        return "".join(self.style.paint(line, "dim") + "\n" for line in lines)

    def row(self, row: Cells) -> str:
        if self.widths[_IN]:
            return self._columns(row)
        labels = self._indented(row[_LABEL], "cyan") if row[_LABEL] else ""
        return labels + self._columns(row) + self._sets(row[_IN], row[_OUT])

    def _columns(self, row: Cells) -> str:
        wrapped = [
            wrap(cell, width) if width else () for cell, width in zip(row, self.widths, strict=True)
        ]
        lines = []
        for cells in zip_longest(*wrapped, fillvalue=""):
            line = self.template.format(*cells)
            if not line.isascii():
                line = _template(_in_characters(self.widths, cells), _LOOKS, self.style).format(
                    *cells
                )
            lines.append(line.rstrip() + "\n")
        return "".join(lines)

    def _sets(self, live_in: str, live_out: str) -> str:
        texts = f"  in {{{live_in.strip('-')}}}", f"  out {{{live_out.strip('-')}}}"
        half = (self.style.width - self.indent) // 2
        if max(map(len, texts)) <= half:
            return self._indented(pad(texts[0], half) + texts[1])
        return "".join(self._indented(text, hanging=7) for text in texts)

    def _indented(self, text: str, look: str = "", hanging: int = 0) -> str:
        first, *rest = wrap(
            text, max(_NARROWEST_STATEMENT, self.style.width - self.indent - hanging)
        )
        lines = [first, *(" " * hanging + line for line in rest)]
        return "".join(f"{'':{self.indent}}{self.style.paint(line, look)}\n" for line in lines)


def _template(widths: list[int], looks: Sequence[str], style: Style) -> str:
    return _GAP.join(
        style.paint(f"{{{index}:{'>' if index <= _LINE else '<'}{width}}}", looks[index])
        for index, width in enumerate(widths)
        if width
    )


def _in_characters(widths: list[int], cells: Sequence[str]) -> list[int]:
    """`format` pads by characters, of which some take two columns or none."""
    pairs = zip(widths, cells, strict=True)
    return [width and max(1, width + len(cell) - display_width(cell)) for width, cell in pairs]
