"""Showing that Piglet's rows are lowered: the user's own text, and a mark on each new temp."""

from collections.abc import Callable
from itertools import pairwise

from irlive.ir import Procedure, Unit, temp_name
from irlive.render.terminal import printable
from irlive.syntax.printer import statement_text

NOTE = "rows are lowered, and * marks a temp that lowering made"
_LONGEST_TEXT = 400  # a whole program may be one line


class Lowered:
    """For the other dialects it changes nothing."""

    def __init__(self, unit: Unit, procedure: Procedure) -> None:
        self.unit = unit
        self._procedure = procedure
        self.is_lowered = unit.dialect == "piglet"

    def is_new(self, temp: int) -> bool:
        first = self._procedure.first_new_temp
        return self.is_lowered and first is not None and temp >= first

    def short(self, temp: int) -> str:
        return f"{temp}*" if self.is_new(temp) else str(temp)

    @property
    def spell(self) -> Callable[[int], str]:
        return self._marked if self.is_lowered else self.unit.spell

    def _marked(self, temp: int) -> str:
        return temp_name(temp) + "*" * self.is_new(temp)

    def text(self, pos: int) -> str:
        return statement_text(self._procedure[pos], self.spell)

    def source_texts(self) -> dict[int, str]:
        """The source line of each position that starts on a new one, unless it reads the same."""
        if not self.is_lowered:
            return {}
        source, labels = self.unit.source, self._procedure.labels_by_position()
        lines = map(source.line, self._procedure.offsets)
        texts = {}
        for pos, (before, line) in enumerate(pairwise([0, *lines])):
            if line != before:
                start, end = source.line_offset(line), source.line_offset(line + 1)
                text = " ".join(source.text[start : min(end, start + _LONGEST_TEXT)].split())
                row, written = self.text(pos).replace(" ", ""), text.replace(" ", "")
                if written not in (row, "".join(labels.get(pos, ())) + row):
                    texts[pos] = printable(text) + " ..." * (end - start > _LONGEST_TEXT)
        return texts
