"""Writes the table as Markdown."""

from collections.abc import Iterator
from itertools import chain

from irlive.base.columns import Columns
from irlive.base.escaping import markdown_text
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.table.cells import Batch
from irlive.table.formats.format import Format, RowEdges
from irlive.table.notation import Notation
from irlive.table.options import NUMBER_COLUMNS
from irlive.table.rounds import about_rounds

_bold = "**{}**".format


class MarkdownFormat(Format):
    between_files = "\n"

    def document(self, unit: Unit, texts: Iterator[str]) -> Iterator[str]:
        return chain([f"## {markdown_text(unit.source.path)}\n"], texts)

    def notation(self, unit: Unit) -> Notation:
        return Notation(unit.spell, ", ", markdown_text, markdown_text, added=_bold)

    def row_edges(self, batch: Batch) -> RowEdges:
        heading = ""
        if batch.title:
            heading = f"\n#### {batch.title}\n\n{self._header()}"
        elif batch.is_first:
            heading = f"\n### {markdown_text(batch.view.procedure.name)}\n\n{self._header()}"
        return RowEdges("| ", " |\n", f"{heading}| ", " |\n")

    def _header(self) -> str:
        names = ("labels" if name == "label" else name for name in self.columns)
        rules = ("--:" if name in NUMBER_COLUMNS else "---" for name in self.columns)
        return f"| {' | '.join(names)} |\n|{'|'.join(rules)}|\n"

    def row_texts(self, columns: Columns) -> list[list[str]]:
        if "statement" in columns:
            columns["statement"] = list(map(markdown_text, columns["statement"]))
        return [list(map(" | ".join, zip(*columns.values(), strict=True)))]

    def rounds(self, analysis: Analysis) -> Iterator[str]:
        about = about_rounds(self.options, "Bold")
        yield f"\n### {markdown_text(analysis.procedure.name)}\n\n{about}\n"
        yield from super().rounds(analysis)
