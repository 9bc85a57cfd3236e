"""Writes the table as Markdown."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from irlive.base.terminal import printable
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import Round
from irlive.table.formats.format import Format
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part
from irlive.table.rounds import about_rounds
from irlive.table.shown import Shown

# An underscore between two letters or digits is no markup.
_MARKUP = r"[\\`*\[\]<>|&~$#!]|(?<![^\W_])_|_(?![^\W_])"
_HEADER = (
    "| pos | line | labels | statement | succ | def | use | in | out |\n"
    "|--:|--:|---|---|---|---|---|---|---|\n"
)


class MarkdownFormat(Format):
    between_files = "\n"

    def document(self, unit: Unit, shown: Shown, texts: Iterator[str]) -> Iterator[str]:
        return chain([f"## {_escape(printable(unit.source.path))}\n"], texts)

    def notation(self, unit: Unit) -> Notation:
        return Notation(unit.spell, ", ", _escape, added="**{}**".format)

    def around_rows(self, part: Part) -> tuple[str, str, str, str]:
        heading = ""
        if part.title:
            heading = f"\n#### {part.title}\n\n{_HEADER}"
        elif part.is_first:
            heading = f"\n### {_escape(part.view.procedure.name)}\n\n{_HEADER}"
        return f"{heading}| ", "| ", " |\n", " |\n"

    def row_texts(self, columns: Columns) -> list[list[str]]:
        columns["statement"] = list(map(_escape, columns["statement"]))
        return [list(map(" | ".join, zip(*columns.values(), strict=True)))]

    def rounds(self, analysis: Analysis, order: str, rounds: Iterable[Round]) -> Iterator[str]:
        yield f"\n### {_escape(analysis.procedure.name)}\n\n{about_rounds(order, 'Bold')}\n"
        yield from super().rounds(analysis, order, rounds)


def _escape(text: str) -> str:
    return re.sub(_MARKUP, r"\\\g<0>", text)
