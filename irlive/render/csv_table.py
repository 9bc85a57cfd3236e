"""Writes the table and the summary as CSV."""

from collections.abc import Iterable, Iterator

from irlive.ir.packed import Unit
from irlive.liveness.summary import Summary, SummaryRow
from irlive.render.columns import Notation, TableColumns, TableFormat
from irlive.render.lowered import LoweredView
from irlive.render.terminal import printable

CSV_HEADER = "procedure,pos,line,labels,text,succ,def,use,in,out,file\n"
SUMMARY_HEADER = f"procedure,params,{','.join(Summary._fields)},max_pressure_line,file\n"


def _notation(unit: Unit) -> Notation:
    return Notation(unit.spell, ",")


def _rows(view: LoweredView, _: range, cells: TableColumns) -> str:
    lead, file = view.procedure.name + ",", text_cell(view.unit.source.path)
    for lists in (cells.labels, cells.succ, cells.defs, cells.uses, cells.live_in, cells.live_out):
        lists[:] = [f'"{cell}"' if "," in cell else cell for cell in lists]
    rows = map(",".join, zip(*cells, strict=True))
    return lead + f",{file}\n{lead}".join(rows) + f",{file}\n"


CSV_TABLE = TableFormat(_notation, _rows)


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
