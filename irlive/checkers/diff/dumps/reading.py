"""Reads a dump, by handing each of its lines to the reader for that line's form."""

import re
from collections import defaultdict
from functools import lru_cache, partial
from itertools import pairwise

from irlive.base.source import Source
from irlive.checkers.diff.dumps.dump import IN, OUT, ROWS, Dump, DumpItem, Heading
from irlive.checkers.diff.dumps.lines import LineReader
from irlive.checkers.diff.dumps.saved import (
    OwnTable,
    has_sets,
    is_saved_json,
    matching_file,
    read_saved_json,
)
from irlive.checkers.diff.dumps.sure_form import SureRows
from irlive.checkers.diff.dumps.tables import (
    ALIGNED,
    AlignedTable,
    ColumnTable,
    DelimitedTable,
    header_of,
)
from irlive.ir.packed import Unit
from irlive.ir.variable_names import read_variable, read_variables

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

# A short line with a round's number, and no set.
_HEADING = re.compile(
    r"(?im)^[^\n\d\[{]{0,60}\b(?:round|iter|iteration|pass|sweep)\b[^\n\w\[{]{0,5}(?:no\.? *)?"
    r"([0-9]{1,9})\b[^\n\[{]{0,60}$"
)

_OUR_HEADING = re.compile(r": [0-9,]+ sets? changed$")  # its marks may make a round the longer one

_ANY_TUPLE = re.compile(r"""(?im)^[ \t]*\w*\(.*,\s*['"](?:in|out)['"][ \t]*\).*""")
_TUPLE = re.compile(
    r"""(?i)\s*\w*\(\s*['"]([^'"]+)['"],\s*([0-9]{1,18}),\s*['"]([^'"]+)['"],\s*['"](in|out)['"]"""
    r"\s*\)[\s.,;]*"
)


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


def without_early_rounds(source: Source) -> Source:
    """Blank each round that the next one repeats in full. Every line keeps its number.

    The text comes back as it is if the rounds differ in length, as they do if only changes are
    printed, or if a round's number follows its rows.
    """
    text = source.text
    headings = list(_HEADING.finditer(text))
    ends = [*(each.start() for each in headings[1:]), len(text)]
    lengths = [text.count("\n", each.end(), end) for each, end in zip(headings, ends, strict=False)]
    kept, done = [], 0
    for index, (heading, following) in enumerate(pairwise(headings)):
        if int(following[1]) == int(heading[1]) + 1:
            is_repeated = 1 < lengths[index] <= lengths[index + 1] + 1
            if not (is_repeated or _OUR_HEADING.search(heading[0])):
                return source
            kept += [text[done : heading.end()], "\n" * lengths[index]]
            done = following.start()
    return Source(source.path, "".join([*kept, text[done:]])) if kept else source


def is_datalog(source: Source) -> bool:
    return bool(_ANY_TUPLE.search(source.text))


def read_datalog(source: Source, unit: Unit) -> Dump:
    variable = lru_cache(maxsize=None)(partial(read_variable, kanga=unit.is_kanga))
    members: dict[tuple[str, int], dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    offsets: dict[tuple[str, int], int] = {}
    for line in _ANY_TUPLE.finditer(source.text):
        if not (found := _TUPLE.fullmatch(line[0])):
            message = "expected a procedure, a number, a temp, and IN or OUT in this tuple"
            raise source.error(line.start(), message)
        row = found[1], int(found[2])
        offsets.setdefault(row, line.start())
        try:
            members[row][found[4].lower()].add(variable(found[3]))
        except ValueError as error:
            raise source.error(line.start(), f"in this tuple: {error}") from None
    sides = {side for sets in members.values() for side in sets}
    if sides != {IN, OUT}:
        raise source.error(0, f"the tuples give only {min(sides)} sets; both in and out are needed")
    read = [line.span() for line in _ANY_TUPLE.finditer(source.text)]
    dump = Dump("Datalog tuples", is_sparse=True, read=read)
    for (name, number), sets in sorted(members.items()):
        both = {side: frozenset(sets[side]) for side in (IN, OUT)}
        dump.items.append(DumpItem(offsets[name, number], Heading(name), number, both))
    return dump
