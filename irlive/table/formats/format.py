"""What a format has to do."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from irlive.base.terminal import Style
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import Round
from irlive.table.notation import Notation
from irlive.table.parts import COLUMNS, Columns, Part, few_at_a_time, side_by_side
from irlive.table.rounds import round_parts
from irlive.table.shown import Shown

if TYPE_CHECKING:  # the table starts sooner without them
    from irlive.liveness.interference import InterferenceGraph
    from irlive.liveness.ranges import Ranges
    from irlive.liveness.summary import SummaryRow


class Format:
    """A format has a method for each view that it can write. Most write one procedure.

    It keeps no state from call to call, so any process can write any part of the text.
    """

    columns: Sequence[str] = COLUMNS  # those of its table
    between_files = ""

    def __init__(self, style: Style) -> None:
        self.style = style

    def header(self, shown: Shown) -> str:
        """Return what goes before the first file's text."""
        return ""

    def fitted_to(self, sample: Iterable[tuple[Part, Columns]]) -> "Format":
        """Return the format for one file. A table that must fit a width measures its first rows."""
        return self

    def document(self, unit: Unit, shown: Shown, texts: Iterator[str]) -> Iterator[str]:
        """Write one file, given the text of its procedures."""
        return texts

    def notation(self, unit: Unit) -> Notation:
        raise NotImplementedError

    def table(self, parts: Sequence[Part], columns: Columns) -> Iterator[str]:
        """Write some consecutive parts. `columns` has the rows of them all."""
        starts, ends = list[str](), list[str]()  # by row
        for part in parts:
            opening, start, end, closing = self.around_rows(part)
            starts += [opening, *[start] * (len(part.positions) - 1)]
            ends += [*[end] * (len(part.positions) - 1), closing]
        for few in few_at_a_time({"starts": starts, "ends": ends, **columns}):
            starts, ends = few.pop("starts"), few.pop("ends")
            yield side_by_side([starts, *self.row_texts(few), ends])

    def around_rows(self, part: Part) -> tuple[str, str, str, str]:
        """Return what starts the part's first row and each other, and ends each and its last."""
        raise NotImplementedError

    def row_texts(self, columns: Columns) -> list[list[str]]:
        """Return the text of some rows, as one or more lists that have a piece of each row."""
        raise NotImplementedError

    def rounds(self, analysis: Analysis, order: str, rounds: Iterable[Round]) -> Iterator[str]:
        notation = self.notation(analysis.unit)
        for part, columns in round_parts(analysis, rounds, notation, self.columns):
            yield from self.table([part], columns)

    def flow_graph(self, analysis: Analysis) -> Iterator[str]:
        raise NotImplementedError

    def summary(self, unit: Unit, rows: "Sequence[SummaryRow]") -> Iterator[str]:
        raise NotImplementedError

    def ranges(self, analysis: Analysis, ranges: "Ranges") -> Iterator[str]:
        raise NotImplementedError

    def interference(self, analysis: Analysis, graph: "InterferenceGraph") -> Iterator[str]:
        raise NotImplementedError
