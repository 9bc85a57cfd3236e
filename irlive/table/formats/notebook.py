"""Shows liveness tables as HTML in a notebook, cut to a size that suits a cell's output.

They set no colour, so that they follow the notebook's light or dark theme.
"""

from collections.abc import Iterable

from irlive.base.escaping import escaped
from irlive.base.wording import count_of
from irlive.table.python_tables import Table
from irlive.table.shown import NUMBER_COLUMNS

_MOST_ROWS = 100  # of one table
_ROWS_IN_ALL = 200  # no further table starts after so many
_LONGEST_CELL = 200  # characters
_LONGEST_UNWRAPPED = 45
# With these classes, a notebook does not take a name between dollar signs for a formula.
_OPENING = '<div class="tex2jax_ignore mathjax_ignore">'
_TABLE = '<table style="margin-left:0;font-family:monospace;table-layout:auto">'


def tables_html(tables: Iterable[Table], procedures: int) -> str:
    """A procedure that is not shown is not asked for, and so is not solved."""
    pieces, rows, shown, note = [], 0, 0, ""
    for table in tables:
        part = range(min(table.size, _MOST_ROWS))
        pieces.append(_table(table, part))
        if left := table.size - len(part):
            pieces.append(_remark(f"{count_of(left, 'more row')}. print() shows them all."))
        rows, shown, note = rows + len(part), shown + 1, table.note
        if rows >= _ROWS_IN_ALL:
            break
    if left := procedures - shown:
        pieces.append(_remark(f"{count_of(left, 'more procedure')}. Look one up by its name."))
    opening = _remark(f"{note[0].upper()}{note[1:]}.") if note else ""
    return f"{_OPENING}{opening}{''.join(pieces)}</div>"


def _table(table: Table, part: range) -> str:
    title = f"<p><b>{escaped(_cut(table.title))}</b></p>" if table.title else ""
    if not part:
        return title + _remark("The graph has no nodes.")
    columns = table.columns(part)
    cells = [[_cell("td", heading, text) for text in columns[heading]] for heading in columns]
    headings = "".join(_cell("th", heading, heading) for heading in columns)
    rows = "".join(f"<tr>{''.join(row)}</tr>\n" for row in zip(*cells, strict=True))
    return f"{title}{_TABLE}<thead><tr>{headings}</tr></thead>\n<tbody>{rows}</tbody></table>"


def _cell(tag: str, heading: str, text: str) -> str:
    look = f"text-align:{'right' if heading in NUMBER_COLUMNS else 'left'};padding-right:1.5em"
    if len(text) <= _LONGEST_UNWRAPPED:
        look += ";white-space:nowrap"
    return f'<{tag} style="{look}">{escaped(_cut(text))}</{tag}>'


def _cut(text: str) -> str:
    """Cut after a whole name, if there is one."""
    if len(text) <= _LONGEST_CELL:
        return text
    start = text[:_LONGEST_CELL]
    return f"{start.rpartition(' ')[0] or start} ..."


def _remark(text: str) -> str:
    return f"<p><small>{escaped(text)}</small></p>"
