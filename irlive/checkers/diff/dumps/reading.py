"""Reads a dump, by handing each of its lines to the reader for that line's form."""

import re
from functools import lru_cache, partial

from irlive.base.source import Source
from irlive.checkers.diff.dumps.aligned import AlignedTable
from irlive.checkers.diff.dumps.columns import ColumnTable
from irlive.checkers.diff.dumps.datalog import is_datalog, read_datalog
from irlive.checkers.diff.dumps.delimited import DelimitedTable
from irlive.checkers.diff.dumps.dump import ROWS, Dump, DumpItem, Heading
from irlive.checkers.diff.dumps.header import ALIGNED, header_of
from irlive.checkers.diff.dumps.lines import LineReader
from irlive.checkers.diff.dumps.own_text import OwnTable, has_sets
from irlive.checkers.diff.dumps.saved import is_saved_json, matching_file, read_saved_json
from irlive.checkers.diff.dumps.sure_form import SureRows
from irlive.ir.packed import Unit
from irlive.ir.variable_names import read_variables

EMPTY, NO_SETS = "the table is empty", "found no live sets, intervals or registers"
# One line, or several if a set's closing bracket is on a later one.
_LINE = re.compile(
    r"""(?im)^.*\b(?:live.?)?(?:in|out)["']?[ :=]*"""
    r"(?:\[[^\]\[\n]*\n[^\]\[:=]*\]|\{[^}{\n]*\n[^}{:=]*\}).*|^.*\S.*"
)
_OUR_FILE = re.compile(
    r"## (.+\.\w+|<stdin>)|(?:(.+) )?\((?:s?piglet|kanga|mi\w+), (?:sound|literal)\b.*"
)
_OUR_NOTE = re.compile(
    r"\[2\]\sis\sSPILLEDARG\s2|5\sis\sTEMP\s5|Round [0-9]+: [0-9,]+ sets? changed"
)
_SAVE_THE_SETS = "this table of irlive's has no column of live sets; save it with in or out"
_OUR_ONE_COLUMN = re.compile(r'(?:in|out)\n(?:"|TEMP|SPILLEDARG|[astv][0-9])')
_OUR_PROCEDURE = re.compile(r"### (\S+)|(\S+) \[[0-9]+\]:(?: [0-9,]+(?: statements?)?)?")


def without_markup(source: Source) -> Source:
    """Remove terminal colours and code fences. Every line keeps its number."""
    return Source(source.path, re.sub(r"(?m)\x1b\[[0-9;]*m|^ *(?:```|~~~).*", "", source.text))


def read_dump(source: Source, unit: Unit) -> Dump:
    if not source.text.strip():
        raise source.error(0, EMPTY)
    if is_saved_json(source):
        dump = read_saved_json(source, unit)
        dump.read.append((0, len(source.text)))
    else:
        dump = (read_datalog if is_datalog(source) else _read_text)(source, unit)
    if not any(map(DumpItem.forms, dump.items)):
        raise source.error(0, NO_SETS)
    return dump


def _read_text(source: Source, unit: Unit) -> Dump:
    read_set = lru_cache(maxsize=1024)(partial(read_variables, kanga=unit.is_kanga))
    dump, tables, previous, end = Dump(), list[ColumnTable](), "", 0
    dump.read += (note.span() for note in _OUR_NOTE.finditer(source.text))
    lines, sure_rows = LineReader(source, unit, dump, read_set), SureRows(source, unit)
    while found := _LINE.search(source.text, end):
        line, (start, end) = found[0], found.span()
        has_one_column = start == 0 and bool(_OUR_ONE_COLUMN.match(source.text))
        if sure_rows.take(line, start, lines.heading):
            dump.read.append((start, end))
        elif tables and tables[-1].take(start, lines.heading):
            end = tables[-1].end
            dump.read.append((start, len(source.text[start:end].rstrip()) + start))
        elif heading := _our_heading(line, start, previous, lines.heading, bool(tables)):
            is_wrapped = line.startswith("(")  # the file's name is then on the lines above
            dump.read.append((0 if is_wrapped and not tables else start, end))
            lines.heading = heading
        elif header := header_of(line, is_ours=has_one_column or bool(lines.heading.file)):
            if has_one_column:
                header = header._replace(delimiter=",")
            aligned = OwnTable if header.is_ours() or lines.heading.file else AlignedTable
            kind = aligned if header.delimiter == ALIGNED else DelimitedTable
            if kind is OwnTable and lines.heading.file and not has_sets(header, source):
                raise source.error(start, NO_SETS, _SAVE_THE_SETS)
            tables.append(kind(source, start, header))
        else:
            lines.read(start, end)
        previous = line
    for table in _of_this_file(tables, source, unit):
        table.finish(dump, unit, read_set)
    dump.items += sure_rows.items
    lines.finish()
    rows = sum(1 for item in dump.items if ROWS in item.forms())
    dump.is_in_sure_form = rows == len(sure_rows.items)
    return dump


def _our_heading(
    line: str, offset: int, previous: str, heading: Heading, is_after_a_table: bool
) -> Heading | None:
    """Read the line with which irlive starts a file or a procedure, in text or in Markdown."""
    if line.startswith("#"):
        line = re.sub(r"\\(.)", r"\1", line)
    if ours := _OUR_FILE.fullmatch(line):
        return Heading(file=ours[1] or ours[2] or previous)
    if (ours := _OUR_PROCEDURE.fullmatch(line)) and (heading.file or is_after_a_table):
        return heading._replace(name=ours[1] or ours[2], offset=offset)
    return None


def _of_this_file(tables: list[ColumnTable], source: Source, unit: Unit) -> list[ColumnTable]:
    """Drop the rows of other files, which may be of another dialect."""
    files = list(dict.fromkeys(table.file_of(row) for table in tables for row in table.rows))
    wanted = matching_file(files or [""], source, unit)
    for table in tables:
        table.rows = [row for row in table.rows if table.file_of(row) == wanted]
    return [table for table in tables if table.rows]
