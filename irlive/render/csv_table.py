"""The table and the summary as CSV, with one header however many files follow."""

from collections.abc import Iterable, Iterator

from irlive.analysis.procedure import Analysis
from irlive.analysis.summary import Summary, SummaryRow
from irlive.ir import Unit
from irlive.render.columns import Notation, columns
from irlive.render.terminal import printable

CSV_HEADER = "procedure,pos,line,labels,text,succ,def,use,in,out,file\n"
SUMMARY_HEADER = f"procedure,params,{','.join(Summary._fields)},max_pressure_line,file\n"


def csv_rows(analysis: Analysis) -> Iterator[str]:
    lead, file = analysis.procedure.name + ",", text_cell(analysis.unit.source.path)
    for part in columns(analysis, Notation(analysis.unit.spell, ",")):
        for lists in (part.labels, part.succ, part.defs, part.uses, part.live_in, part.live_out):
            lists[:] = [f'"{cell}"' if "," in cell else cell for cell in lists]
        rows = map(",".join, zip(*part, strict=True))
        yield lead + f",{file}\n{lead}".join(rows) + f",{file}\n"


def summary_rows(unit: Unit, rows: Iterable[SummaryRow]) -> Iterator[str]:
    file = text_cell(unit.source.path)
    for name, params, summary, line in rows:
        yield ",".join(map(str, (name, params, *summary, line, file))) + "\n"


def text_cell(text: str) -> str:
    """For what may start as a spreadsheet formula does; a leading ' keeps it text."""
    text = printable(text)
    return _cell(f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text)


def _cell(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
