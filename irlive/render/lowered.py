"""Relates the rows of lowered Piglet to the user's text, and marks each new temp with a *."""

from collections.abc import Callable
from itertools import compress, count
from operator import ne
from sys import maxsize

from irlive.ir.packed import TEMP_PREFIX, PackedProcedure, Unit
from irlive.ir.printing import quad_text
from irlive.render.terminal import printable

MARK = "*"
NOTE = f"rows are lowered, and {MARK} marks a temp that lowering made"
_LONGEST_TEXT = 400  # a whole program may be one line


class LoweredView:
    """Shows one procedure. For Spiglet and Kanga, which are not lowered, it changes nothing."""

    def __init__(self, unit: Unit, procedure: PackedProcedure) -> None:
        self.unit = unit
        self.procedure = procedure
        self.is_lowered = unit.dialect == "piglet"
        first = procedure.first_new_temp
        self.first_new = first if self.is_lowered and first is not None else maxsize

    def is_new(self, temp: int) -> bool:
        return temp >= self.first_new

    def short(self, temp: int) -> str:
        return f"{temp}{MARK}" if temp >= self.first_new else str(temp)

    @property
    def spell(self) -> Callable[[int], str]:
        return self._marked if self.is_lowered else self.unit.spell

    def _marked(self, temp: int) -> str:
        return TEMP_PREFIX + self.short(temp)

    def text(self, pos: int) -> str:
        return quad_text(self.procedure[pos], self.spell)

    def source_texts(self) -> dict[int, str]:
        """Return the source line of each position that starts a new one, if its text differs."""
        span, labels = range(len(self.procedure)), self.procedure.labels_by_position()
        names = [" ".join(labels.get(pos, ())) for pos in span]
        lines = list(map(repr, self.unit.source.lines(self.procedure.offsets)))
        statements = list(map(self.text, span))
        return self.source_texts_of(span, lines, names, statements)

    def source_texts_of(
        self, positions: range, lines: list[str], labels: list[str], statements: list[str]
    ) -> dict[int, str]:
        """Do the same for some rows of the table, by their indexes."""
        if not self.is_lowered:
            return {}
        before = positions.start - 1
        line_before = str(self.unit.line(self.procedure, before)) if before >= 0 else ""
        line_text, texts = self.unit.source.line_text, {}
        for at in compress(count(), map(ne, lines, [line_before, *lines])):
            line = line_text(int(lines[at]), _LONGEST_TEXT + 1)
            text = " ".join(line[:_LONGEST_TEXT].split())
            if text == statements[at]:
                continue
            row, written = statements[at].replace(" ", ""), text.replace(" ", "")
            if written not in (row, labels[at].replace(" ", "") + row):
                texts[at] = printable(text) + (" ..." if len(line) > _LONGEST_TEXT else "")
        return texts
