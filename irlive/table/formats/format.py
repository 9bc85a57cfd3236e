"""What a format has to do, and the headings that text output shares."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from irlive.base.columns import NARROWEST, Columns
from irlive.base.terminal import Style, printable, wrap
from irlive.base.wording import count_of, display_width
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.table import lowered
from irlive.table.cells import Batch
from irlive.table.notation import Notation, legend
from irlive.table.options import SET_COLUMNS, TableOptions
from irlive.table.rounds import round_tables

if TYPE_CHECKING:  # the table starts sooner without them
    from irlive.liveness.interference import InterferenceGraph
    from irlive.liveness.mentions import Mentions
    from irlive.liveness.pressure import Summary
    from irlive.liveness.ranges import Ranges


_FEW_ROWS = 100


class RowEdges(NamedTuple):
    """What is written before and after each row of a batch."""

    start: str
    end: str
    first_start: str
    last_end: str


class Format:
    """A format has a method for each view that it can write. Most write one procedure.

    It keeps no state from call to call, so any process can write any part of the text.
    """

    between_files = ""

    def __init__(self, options: TableOptions, style: Style) -> None:
        self.options, self.style = options, style
        self.columns = options.columns or [
            *dict.fromkeys([*self.usual_columns(), *options.more_columns])
        ]
        # The columns whose cells list several things.
        self.lists = {"label", "succ", "args", *SET_COLUMNS}
        if options.blocks:
            self.lists.add("pos")  # a block has a first position and a last

    def usual_columns(self) -> Sequence[str]:
        return self.options.usual_columns()

    def header(self) -> str:
        """Return what goes before the first file's text."""
        return ""

    def fitted_to(self, sample: Iterable[tuple[Batch, Columns]]) -> "Format":
        """Return the format for one file. A table that must fit a width measures its first rows."""
        return self

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        """Write one file, given the text of its procedures."""
        return texts

    def notation(self, unit: Unit) -> Notation:
        raise NotImplementedError

    def table(self, batch: Batch, columns: Columns) -> Iterator[str]:
        """Write a batch of rows. A row may be very long, so only a few are joined at once."""
        edges, others = self.row_edges(batch), len(batch.rows) - 1
        starts, ends = [edges.first_start, *[edges.start] * others], [edges.end] * others
        for few in few_at_a_time({"starts": starts, "ends": [*ends, edges.last_end], **columns}):
            starts, ends = few.pop("starts"), few.pop("ends")
            yield _side_by_side([starts, *self.row_texts(few), ends])

    def row_edges(self, batch: Batch) -> RowEdges:
        raise NotImplementedError

    def row_texts(self, columns: Columns) -> list[list[str]]:
        """Return the text of some rows, as one or more lists that have a piece of each row."""
        raise NotImplementedError

    def rounds(self, analysis: Analysis) -> Iterator[str]:
        notation = self.notation(analysis.unit)
        for batch, columns in round_tables(analysis, self.options, notation, self.columns):
            yield from self.table(batch, columns)

    def flow_graph(self, analysis: Analysis) -> Iterator[str]:
        raise NotImplementedError

    def summary(self, unit: Unit, summaries: Mapping[PackedProcedure, "Summary"]) -> Iterator[str]:
        raise NotImplementedError

    def ranges(self, analysis: Analysis, ranges: "Ranges", mentions: "Mentions") -> Iterator[str]:
        raise NotImplementedError

    def interference(self, analysis: Analysis, graph: "InterferenceGraph") -> Iterator[str]:
        raise NotImplementedError


def few_at_a_time(columns: Columns) -> Iterator[Columns]:
    for start in range(0, len(next(iter(columns.values()))), _FEW_ROWS):
        yield {name: cells[start : start + _FEW_ROWS] for name, cells in columns.items()}


def _side_by_side(columns: Sequence[list[str]]) -> str:
    """Join the first text of every column, then the second of every column, and so on."""
    texts = [""] * sum(map(len, columns))
    for index, column in enumerate(columns):
        texts[index :: len(columns)] = column
    return "".join(texts)


def file_heading(unit: Unit, rules: str, style: Style, note: str = "") -> str:
    notes = [f"{unit.language}, {rules} rules", note and _with_lowering(note, unit)]
    path, details = printable(unit.source.path), f"({'; '.join(filter(None, notes))})"
    if _fits(f"{path} {details}", style):
        return f"{style.paint(path, 'bold')} {style.paint(details, 'dim')}\n"
    return painted_lines(path, "bold", style) + painted_lines(details, "dim", style)


def sets_note(unit: Unit) -> str:
    return _with_lowering(legend(unit), unit)


def _with_lowering(note: str, unit: Unit) -> str:
    return f"{note}; {lowered.NOTE}" if unit.dialect == "piglet" else note


def procedure_heading(procedure: PackedProcedure, style: Style, more: str = "") -> str:
    name = f"{procedure.name} [{procedure.params}]"
    size = count_of(len(procedure) - 1, "statement") + more
    gap = " " if _fits(f"{name}: {size}", style) else "\n"
    return f"\n{style.paint(name, 'bold')}:{gap}{size}\n"


def _fits(text: str, style: Style) -> bool:
    return not style.has_width or display_width(text) <= style.width


def painted_lines(text: str, look: str, style: Style) -> str:
    lines = wrap(text, max(NARROWEST, style.width)) if style.has_width else [text]
    return "".join(style.paint(line, look) + "\n" for line in lines)
