"""What a format has to do."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from irlive.base.terminal import Style
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import Round
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part, few_at_a_time, side_by_side
from irlive.table.rounds import round_parts
from irlive.table.shown import Shown

if TYPE_CHECKING:  # the table starts sooner without them
    from irlive.liveness.interference import InterferenceGraph
    from irlive.liveness.mentions import Mentions
    from irlive.liveness.ranges import Ranges
    from irlive.liveness.summary import SummaryRow


class RowEdges(NamedTuple):
    """What is written before and after each row of a part."""

    start: str
    end: str
    first_start: str
    last_end: str


class Format:
    """A format has a method for each view that it can write. Most write one procedure.

    It keeps no state from call to call, so any process can write any part of the text.
    """

    between_files = ""

    def __init__(self, shown: Shown, style: Style) -> None:
        self.shown, self.style = shown, style
        self.columns = shown.columns or self.usual_columns()
        # The columns whose cells list several things.
        self.lists = {"label", "succ", "def", "use", "in", "out"}
        if shown.blocks:
            self.lists.add("pos")  # a block has a first position and a last

    def usual_columns(self) -> Sequence[str]:
        return self.shown.usual_columns()

    def header(self) -> str:
        """Return what goes before the first file's text."""
        return ""

    def fitted_to(self, sample: Iterable[tuple[Part, Columns]]) -> "Format":
        """Return the format for one file. A table that must fit a width measures its first rows."""
        return self

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        """Write one file, given the text of its procedures."""
        return texts

    def notation(self, unit: Unit) -> Notation:
        raise NotImplementedError

    def table(self, parts: Sequence[Part], columns: Columns) -> Iterator[str]:
        """Write some consecutive parts. `columns` has the rows of them all."""
        starts, ends = list[str](), list[str]()  # by row
        for part in parts:
            edges, others = self.row_edges(part), len(part.positions) - 1
            starts += [edges.first_start, *[edges.start] * others]
            ends += [*[edges.end] * others, edges.last_end]
        for few in few_at_a_time({"starts": starts, "ends": ends, **columns}):
            starts, ends = few.pop("starts"), few.pop("ends")
            yield side_by_side([starts, *self.row_texts(few), ends])

    def row_edges(self, part: Part) -> RowEdges:
        raise NotImplementedError

    def row_texts(self, columns: Columns) -> list[list[str]]:
        """Return the text of some rows, as one or more lists that have a piece of each row."""
        raise NotImplementedError

    def rounds(self, analysis: Analysis, rounds: Iterable[Round]) -> Iterator[str]:
        notation = self.notation(analysis.unit)
        for part, columns in round_parts(analysis, rounds, notation, self.columns):
            yield from self.table([part], columns)

    def flow_graph(self, analysis: Analysis) -> Iterator[str]:
        raise NotImplementedError

    def summary(self, unit: Unit, rows: Sequence["SummaryRow"]) -> Iterator[str]:
        raise NotImplementedError

    def ranges(self, analysis: Analysis, ranges: "Ranges", mentions: "Mentions") -> Iterator[str]:
        raise NotImplementedError

    def interference(self, analysis: Analysis, graph: "InterferenceGraph") -> Iterator[str]:
        raise NotImplementedError
