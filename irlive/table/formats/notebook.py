"""Shows liveness tables in IPython or a notebook, cut to a size that suits a cell's output.

The HTML sets no colour, so that it follows the notebook's light or dark theme.
"""

from collections.abc import Iterable, Iterator

from irlive.base.escaping import escaped
from irlive.base.wording import count_of
from irlive.table.listings import Table
from irlive.table.options import NUMBER_COLUMNS

_MOST_ROWS = 100  # of one table
_ROWS_IN_ALL = 200  # no further table starts after so many
_LONGEST_CELL = 200  # characters
_LONGEST_UNWRAPPED = 45
# With these classes, a notebook does not take a name between dollar signs for a formula.
_OPENING = '<div class="tex2jax_ignore mathjax_ignore">'
_TABLE = '<table style="margin-left:0;font-family:monospace;table-layout:auto">'


def tables_html(tables: Iterable[Table], total: int) -> str:
    pieces, note = [], ""
    for each in _first_few(tables, total):
        if isinstance(each, str):
            pieces.append(_remark(each))
        else:
            pieces.append(_table(each, range(min(each.size, _MOST_ROWS))))
            note = each.note
    opening = _remark(f"{note[0].upper()}{note[1:]}.") if note else ""
    return f"{_OPENING}{opening}{''.join(pieces)}</div>"


def start_of_text(tables: Iterable[Table], total: int) -> str | None:
    """Return None if the tables are short enough to be shown whole."""
    few = list(_first_few(tables, total))
    if all(isinstance(each, Table) for each in few):
        return None
    return "\n\n".join(each if isinstance(each, str) else each.text(_MOST_ROWS) for each in few)


def _first_few(tables: Iterable[Table], total: int) -> Iterator[Table | str]:
    """Yield the tables to show, and remarks on the rest. Those are not asked for, nor solved."""
    rows = 0
    for table in tables:
        yield table
        if table.size > _MOST_ROWS:
            yield f"{count_of(table.size - _MOST_ROWS, 'more row')}. print() shows them all."
        rows, total = rows + min(table.size, _MOST_ROWS), total - 1
        if rows >= _ROWS_IN_ALL:
            break
    if total:
        yield f"{count_of(total, 'more table')}. print() shows them all."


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
