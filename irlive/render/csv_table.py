"""The table and the summary as CSV, with one header however many files follow."""

from collections.abc import Iterable, Iterator

from irlive.analysis.procedure import Analysis
from irlive.analysis.summary import Summary, SummaryRow
from irlive.analysis.table import Names, listing, table_rows
from irlive.ir import Unit
from irlive.render.terminal import printable

CSV_HEADER = "procedure,pos,line,labels,text,succ,def,use,in,out,file\n"
SUMMARY_HEADER = f"procedure,params,{','.join(Summary._fields)},max_pressure_line,file\n"


def csv_rows(unit: Unit, analyses: Iterable[Analysis]) -> Iterator[str]:
    file = text_cell(unit.source.path)
    for analysis in analyses:
        name = analysis.procedure.name
        rows = table_rows(analysis.sets, Names(unit.spell, _list_cell))
        for (pos, succ, *sets), (line, labels, text) in zip(rows, listing(analysis), strict=True):
            cells = ",".join([_list_cell(labels), text, _list_cell(map(str, succ)), *sets])
            yield f"{name},{pos},{line},{cells},{file}\n"


def summary_rows(unit: Unit, rows: Iterable[SummaryRow]) -> Iterator[str]:
    file = text_cell(unit.source.path)
    for name, params, summary, line in rows:
        yield ",".join(map(str, (name, params, *summary, line, file))) + "\n"


def text_cell(text: str) -> str:
    """For what may start as a spreadsheet formula does; a leading ' keeps it text."""
    text = printable(text)
    return _cell(f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text)


def _list_cell(items: Iterable[str]) -> str:
    return _cell(",".join(items))


def _cell(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
