"""The table for reading. Widths are set from the first rows, and a cell that is too long wraps."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice, zip_longest

from irlive.analysis.procedure import Analysis
from irlive.analysis.table import listing, table_rows
from irlive.errors import count_of
from irlive.ir import Unit
from irlive.render.compact import compact_set, legend
from irlive.render.terminal import Style, display_width, printable, wrap

_HEADINGS = ("pos", "line", "label", "statement", "succ", "def", "use", "in", "out")
_LOOKS = ("dim", "dim", "cyan", "", "dim", "green", "yellow", "", "")
_ALIGNMENTS = ">><<<<<<<"
_GAP = "  "
_MEASURED_ROWS = 500
_NARROWEST_SET = 12


def file_heading(unit: Unit, rules: str, style: Style, note: str = "") -> str:
    details = f"{unit.dialect}, {rules} rules{'; ' if note else ''}{note}"
    return (
        f"{style.paint(printable(unit.source.path), 'bold')} {style.paint(f'({details})', 'dim')}\n"
    )


def procedure_heading(analysis: Analysis, style: Style) -> str:
    procedure = analysis.procedure
    size = count_of(len(procedure) - 1, "statement")
    return f"\n{style.paint(f'{procedure.name} [{procedure.params}]', 'bold')}: {size}\n"


def text_table(unit: Unit, rules: str, analyses: Iterable[Analysis], style: Style) -> Iterator[str]:
    yield file_heading(unit, rules, style, f"in sets, {legend(unit)}")
    for analysis in analyses:
        yield procedure_heading(analysis, style)
        rows = _cells(analysis)
        measured = list(islice(rows, _MEASURED_ROWS))
        widths = _widths(analysis, measured, style.width)
        yield _template(widths, ["bold"] * len(widths), style).format(*_HEADINGS).rstrip() + "\n"
        template = _template(widths, _LOOKS, style)
        for row in chain(measured, rows):
            wrapped = [wrap(cell, width or 1) for cell, width in zip(row, widths, strict=True)]
            lines = []
            for cells in zip_longest(*wrapped, fillvalue=""):
                line = template.format(*cells)
                if not line.isascii():
                    line = _template(_in_characters(widths, cells), _LOOKS, style).format(*cells)
                lines.append(line.rstrip())
            yield "\n".join(lines) + "\n"


def _cells(analysis: Analysis) -> Iterator[tuple[str, ...]]:
    rows = table_rows(analysis.sets, int, partial(compact_set, analysis.unit))
    for (pos, succ, *sets), (line, labels, text) in zip(rows, listing(analysis), strict=True):
        defs, uses, live_in, live_out = sets
        flow = " ".join(map(str, succ)) or "-"
        names = " ".join(labels)
        yield str(pos), str(line), names, text, flow, defs, uses, live_in or "-", live_out or "-"


def _widths(analysis: Analysis, measured: list[tuple[str, ...]], total: int) -> list[int]:
    """A width of 0 leaves a column out."""
    procedure, is_kanga = analysis.procedure, analysis.unit.is_kanga
    columns = zip(_HEADINGS, *measured, strict=True)
    needed = [max(map(display_width, column)) for column in columns]
    digits = len(str(len(procedure) - 1))
    name = 5 if is_kanga else len(str(procedure.first_unused_temp()))
    pos = max(needed[0], digits)
    line = max(needed[1], len(str(analysis.unit.source.line(max(procedure.offsets)))))
    longest_label = max(map(display_width, procedure.labels), default=0)
    label = longest_label and min(max(needed[2], longest_label), 12)
    # Room for the usual statement; an occasional long call wraps rather than widening every row.
    usual = [28 if is_kanga else 28 + 3 * name, max(4, 2 * digits + 1), max(3, name), 2 * name + 1]
    if is_kanga:
        usual[2] = usual[3] = 11
    spare = total - pos - line - label - len(_GAP) * (8 if label else 7)
    if len(procedure) > len(measured):
        needed[3:7] = map(max, needed[3:7], usual)
    elif sum(needed[3:]) <= spare:
        return [pos, line, label, *needed[3:]]
    middle = list(map(min, needed[3:7], usual))
    sets = max(_NARROWEST_SET, (spare - sum(middle)) // 2)
    if len(procedure) == len(measured):
        sets = min(sets, max(needed[7:]))
    middle[0] = max(min(needed[3], spare - sum(middle[1:]) - 2 * sets), min(needed[3], 20))
    return [pos, line, label, *middle, sets, sets]


def _template(widths: list[int], looks: Sequence[str], style: Style) -> str:
    return _GAP.join(
        style.paint(f"{{{index}:{alignment}{width}}}", looks[index])
        for index, (alignment, width) in enumerate(zip(_ALIGNMENTS, widths, strict=True))
        if width
    )


def _in_characters(widths: list[int], cells: Sequence[str]) -> list[int]:
    """`format` pads by characters, of which some take two columns or none."""
    pairs = zip(widths, cells, strict=True)
    return [width and max(1, width + len(cell) - display_width(cell)) for width, cell in pairs]
