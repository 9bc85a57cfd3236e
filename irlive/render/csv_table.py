"""Writes the table and the summary as CSV."""

from collections.abc import Iterable, Iterator

from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.summary import Summary, SummaryRow
from irlive.render.columns import Notation, PartWriter, TableCells
from irlive.render.terminal import printable

CSV_HEADER = "procedure,pos,line,labels,text,succ,def,use,in,out,file\n"
SUMMARY_HEADER = f"procedure,params,{','.join(Summary._fields)},max_pressure_line,file\n"


def csv_rows(analysis: Analysis) -> PartWriter:
    lead, file = analysis.procedure.name + ",", text_cell(analysis.unit.source.path)
    cells = TableCells(analysis, Notation(analysis.unit.spell, ","))

    def write(part: range) -> str:
        columns = cells.of(part)
        for lists in (
            columns.labels,
            columns.succ,
            columns.defs,
            columns.uses,
            columns.live_in,
            columns.live_out,
        ):
            lists[:] = [f'"{cell}"' if "," in cell else cell for cell in lists]
        rows = map(",".join, zip(*columns, strict=True))
        return lead + f",{file}\n{lead}".join(rows) + f",{file}\n"

    return write


def summary_rows(unit: Unit, rows: Iterable[SummaryRow]) -> Iterator[str]:
    file = text_cell(unit.source.path)
    for name, params, summary, line in rows:
        yield ",".join(map(str, (name, params, *summary, line, file))) + "\n"


def text_cell(text: str) -> str:
    """Make a cell of a user's text. A leading ' keeps it from being taken for a formula."""
    text = printable(text)
    if text.lstrip().startswith(("=", "+", "-", "@")):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
