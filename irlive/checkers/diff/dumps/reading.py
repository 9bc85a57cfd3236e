"""Reads a dump, by handing each of its lines to the reader for that line's form."""

import re

from irlive.base.source import Source
from irlive.checkers.diff.dumps.columns import ColumnTable, header_of
from irlive.checkers.diff.dumps.datalog import is_datalog, read_datalog
from irlive.checkers.diff.dumps.dump import Dump, Heading
from irlive.checkers.diff.dumps.lines import LineReader
from irlive.checkers.diff.dumps.saved import is_saved_json, matching_file, read_saved_json
from irlive.ir.packed import Unit

# One line, or several if a set's closing bracket is on a later one.
_LINE = re.compile(
    r"""(?im)^.*\b(?:live.?)?(?:in|out)["']?[ :=]*"""
    r"(?:\[[^\]\[\n]*\n[^\]\[:=]*\]|\{[^}{\n]*\n[^}{:=]*\}).*|^.*\S.*"
)
_OUR_FILE = re.compile(r"## (.+\.\w+|<stdin>)|(?:(.+) )?\((?:spiglet|piglet|kanga), \w+ rules.*")
_OUR_PROCEDURE = re.compile(r"### (\S+)|(\S+) \[[0-9]+\]:(?: [0-9,]+(?: statements?)?)?")


def without_markup(source: Source) -> Source:
    """Remove terminal colours and code fences. Every line keeps its number."""
    return Source(source.path, re.sub(r"(?m)\x1b\[[0-9;]*m|^ *(?:```|~~~).*", "", source.text))


def read_dump(source: Source, unit: Unit) -> Dump:
    if not source.text.strip():
        raise source.error(0, "the table is empty")
    if is_saved_json(source):
        dump = read_saved_json(source, unit)
    elif is_datalog(source):
        dump = read_datalog(source, unit)
    else:
        dump = _read_text(source, unit)
    dump.items = [item for item in dump.items if item.forms()]
    if not dump.items:
        raise source.error(0, "found no live sets, intervals or registers")
    return dump


def _read_text(source: Source, unit: Unit) -> Dump:
    dump, tables = Dump(), list[ColumnTable]()
    lines, previous, end = LineReader(source, unit, dump), "", 0
    while found := _LINE.search(source.text, end):
        if tables and (end := tables[-1].take(found.start(), lines.heading)):
            continue
        line, end = found[0], found.end()
        if line.startswith("#"):  # a Markdown heading may have escapes
            line = re.sub(r"\\(.)", r"\1", line)
        if ours := _OUR_FILE.fullmatch(line):
            lines.heading = Heading(file=ours[1] or ours[2] or previous)
        elif (ours := _OUR_PROCEDURE.fullmatch(line)) and (lines.heading.file or tables):
            lines.heading = lines.heading._replace(name=ours[1] or ours[2], offset=found.start())
        elif header := header_of(line):
            tables.append(ColumnTable(source, found.start(), header, lines.read_set))
        else:
            lines.read(found.start(), end)
        previous = line
    files = list(dict.fromkeys(file for table in tables for file in table.files()))
    for table in tables:
        table.finish(dump, unit, matching_file(files or [""], source, unit))
    lines.finish()
    return dump
