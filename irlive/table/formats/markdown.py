"""Writes the table as Markdown."""

from collections.abc import Iterable, Iterator
from itertools import chain

from irlive.base.escaping import markdown_text
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import Round
from irlive.table.formats.format import Format, RowEdges
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part
from irlive.table.rounds import about_rounds
from irlive.table.shown import NUMBER_COLUMNS


class MarkdownFormat(Format):
    between_files = "\n"

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        return chain([f"## {markdown_text(unit.source.path)}\n"], texts)

    def notation(self, unit: Unit) -> Notation:
        return Notation(unit.spell, ", ", markdown_text, markdown_text, added="**{}**".format)

    def row_edges(self, part: Part) -> RowEdges:
        heading = ""
        if part.title:
            heading = f"\n#### {part.title}\n\n{self._header()}"
        elif part.is_first:
            heading = f"\n### {markdown_text(part.view.procedure.name)}\n\n{self._header()}"
        return RowEdges("| ", " |\n", f"{heading}| ", " |\n")

    def _header(self) -> str:
        names = ("labels" if name == "label" else name for name in self.columns)
        rules = ("--:" if name in NUMBER_COLUMNS else "---" for name in self.columns)
        return f"| {' | '.join(names)} |\n|{'|'.join(rules)}|\n"

    def row_texts(self, columns: Columns) -> list[list[str]]:
        if "statement" in columns:
            columns["statement"] = list(map(markdown_text, columns["statement"]))
        return [list(map(" | ".join, zip(*columns.values(), strict=True)))]

    def rounds(self, analysis: Analysis, rounds: Iterable[Round]) -> Iterator[str]:
        about = about_rounds(self.shown.order, "Bold")
        yield f"\n### {markdown_text(analysis.procedure.name)}\n\n{about}\n"
        yield from super().rounds(analysis, rounds)
