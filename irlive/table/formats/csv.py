"""Writes the table and the summary as CSV."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from irlive.base.escaping import text_cell
from irlive.ir.packed import Unit
from irlive.liveness.summary import Summary, SummaryRow
from irlive.table.formats.format import Format
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part
from irlive.table.shown import SUMMARY, Shown

_LISTS = ("label", "succ", "def", "use", "in", "out")
_file_cell = lru_cache(maxsize=1)(text_cell)


class CsvFormat(Format):
    def header(self, shown: Shown) -> str:
        if shown.view == SUMMARY:
            return f"procedure,params,{','.join(Summary._fields)},max_pressure_line,file\n"
        return "procedure,pos,line,labels,text,succ,def,use,in,out,file\n"

    def notation(self, unit: Unit) -> Notation:
        return Notation(unit.spell, ",")

    def around_rows(self, part: Part) -> tuple[str, str, str, str]:
        start, end = f"{part.view.procedure.name},", f",{_file_cell(part.view.unit.source.path)}\n"
        return start, start, end, end

    def row_texts(self, columns: Columns) -> list[list[str]]:
        for name in columns.keys() & _LISTS:
            columns[name] = [f'"{cell}"' if "," in cell else cell for cell in columns[name]]
        return [list(map(",".join, zip(*columns.values(), strict=True)))]

    def summary(self, unit: Unit, rows: Sequence[SummaryRow]) -> Iterator[str]:
        file = text_cell(unit.source.path)
        for name, params, summary, line in rows:
            yield ",".join(map(str, (name, params, *summary, line, file))) + "\n"
