"""Says why a dump cannot be judged. Each message claims only what the dump itself shows.

The readers say which text they have read. That is cut out, and so are statements, headers, and the
lists labelled def, use, succ or pred. What is left is judged by its shape alone:

- Beside a set, a number must have a label of its own. Otherwise it may be a member of that set.
- Unless both sets of every position were compared, no *list* may be left anywhere. A list is
  numbers in brackets, or several numbers side by side.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from operator import attrgetter

from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.base.wording import count_of, listed, quote
from irlive.checkers.diff.dumps.dump import DEF, IN, OUT, ROWS, USE, Dump, DumpItem, LiveSet
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.diff.readings import FEW, Reading, RowGroup
from irlive.ir.packed import Unit
from irlive.ir.reading.words import OPERATOR_WORDS

_FOREIGN_SHARE = 0.1
_InAndOut = tuple[LiveSet | None, LiveSet | None]

_READ = "\0"  # stands for each character that was read
_TEMP = r"(?i:te?mp[ _#]*|[astv])"
_MEMBER = re.compile(rf"(?<![\w$]){_TEMP}?[0-9]+\b")
_TEMP_PREFIX = re.compile(rf"(?<![\w$]){_TEMP}(?=[0-9])")
_NUMBER = rf"(?<![\w$])(?:{_TEMP}|[^\W\d]*)[0-9]+(?:\.[0-9]+)*(?!\.?\w)"  # such as 7, r7 or 1.5
_GAP = r"[^\w\0\n]+"
_IN_BRACKETS = (
    r"[\[{][^\[\]{}\0\n]*[0-9][^\[\]{}\0\n]*[\]}]"
    rf"|[(<][^\w\0\n()<>]*{_NUMBER}[^\w\0\n()<>]*[)>]"
)
_LIST = re.compile(rf"{_IN_BRACKETS}|{_NUMBER}(?:{_GAP}{_NUMBER})+|\[ *\]|\{{ *\}}")

_OPERAND = r"(?:[ \t]+(?:(?:TEMP|SPILLEDARG)[ \t]+)?-?[\w$]+)"
_CALL = rf"CALL{_OPERAND}?(?:[ \t]*\([\w$ \t]*\))?"
_EXPRESSION = rf"{_CALL}|(?:{'|'.join(OPERATOR_WORDS)}){_OPERAND}{{,2}}|HALLOCATE{_OPERAND}?"
_STATEMENT = (
    rf"\b(?:MOVE{_OPERAND}[ \t]+(?:{_EXPRESSION})|{_EXPRESSION}|H(?:LOAD|STORE){_OPERAND}{{,3}}"
    rf"|(?:MOVE|CJUMP|ALOAD|ASTORE|PASSARG){_OPERAND}{{,2}}|(?:JUMP|PRINT|RETURN){_OPERAND}?)"
)
_KANGA_HEADER = r"(?<![\w$])[\w$]+(?: *\[ *[0-9]+ *\]){3}"
_VALUE = rf"(?: *\[[0-9]+\](?= *[:=]))?[ \t:=#>-]*(?:{_LIST.pattern}|\([^()\0\n]*\)|{_NUMBER})"
_NO_LIVE_SET = re.compile(rf"{_STATEMENT}|{_KANGA_HEADER}|\b(?i:def|use|succ|pred)\b{_VALUE}")
_NAME = re.compile(r"(?<![\w$])([^\W\d][\w$]*)(?: *\[ *[0-9]+ *\])?")
_LABEL = r"\b(?!(?i:te?mp)\b)[^\W\d]{2,}\b"
_WITH_A_LABEL = re.compile(_LABEL + _VALUE)
_LABELLED_NUMBER = re.compile(rf"{_LABEL}[ \t:=#]*-?[0-9]+\b")
_ROW_NUMBER = re.compile(r"(?i)[^\w\0]*(?:[a-z]+[^\w\0]*)?([0-9]+)\b(?![ ,]*[0-9])[\])]?")
_ITEM_NUMBER = re.compile(r"\s*[0-9]+[:.)](?![0-9])")
_HINT = "print in and out for each row, and label any other list def, use, succ or pred"


def refuse_another_program(table: Source, reading: Reading) -> None:
    """Refuse a dump in which many rows have strange defs or uses. A few may be slips."""
    foreign = Counter(meaning.reference for _, meaning in reading.foreign)
    if all(count <= max(FEW, _FOREIGN_SHARE * each.exit) for each, count in foreign.items()):
        return
    row, (reference, _, pos, _) = reading.foreign[0]
    analysis = reference.analysis
    rows = f"{len(reading.foreign):,} of its {count_of(reading.rows, 'row')}"
    message = f"the table's own defs and uses do not fit in {rows}, under the nearest numbering"
    if _has_strange_statements(reading):
        message += ": it seems to have been printed for another program"
    place = f"{analysis.unit.source.path}:{analysis.line(pos)}"
    names = listed(list(map(analysis.unit.spell, sorted(_named_in(row))))) or "no def or use"
    raise table.error(
        row.offset, message, f"this row has {names}, but {place} is {analysis.text(pos)}"
    )


def _named_in(row: DumpItem) -> frozenset[int]:
    return row.sets.get(DEF, frozenset()) | row.sets.get(USE, frozenset())


def _has_strange_statements(reading: Reading) -> bool:
    """Tell whether several rows fit no statement anywhere, so that no numbering could help."""
    statements: dict[int, list[set[int]]] = {}  # the variables of those that have each variable
    for reference in reading.given:
        for pos in range(reference.exit + 1):
            variables = set[int]().union(*reference.analysis.sets.def_use.at(pos))
            for variable in variables:
                statements.setdefault(variable, []).append(variables)
    named = {_named_in(row) for row, _ in reading.foreign} - {frozenset()}
    strange = (each for each in named if not any(map(each.issubset, statements.get(max(each), []))))
    return sum(1 for _ in strange) > FEW


def refuse_split_statements(table: Source, groups: list[RowGroup]) -> None:
    """Refuse a dump that is right, but for having two rows for some statements."""
    found = [_split_statements(group.references, group.rows) for group in groups]
    splits = [split for each in found for split in each or ()]
    if splits and None not in found:
        row, reference, pos = splits[0]
        analysis = reference.analysis
        place = f"{analysis.unit.source.path}:{analysis.line(pos)}"
        message = (
            f"this row and the next seem to share one statement, {analysis.text(pos)} ({place})"
        )
        raise table.error(row.offset, message, "print one row for each statement")


def _split_statements(
    references: Sequence[Reference], rows: list[DumpItem]
) -> list[tuple[DumpItem, Reference, int]] | None:
    """Match each statement's right sets with one row or two. Return None if that fails."""
    sets = [(row.sets.get(IN), row.sets.get(OUT)) for row in rows]
    splits, at = [], 0
    for reference in references:
        for pos in range(reference.exit + 1):
            right = tuple(reference.truth[2 * pos : 2 * pos + 2])
            while at < len(sets) and sets[at] != right and sets[at][0] == sets[at][1] is not None:
                at += 1  # a label's row, or a header's
            if sets[at : at + 1] == [right]:
                at += 1
            elif at + 1 < len(sets) and _joined(sets[at], sets[at + 1]) == right:
                splits.append((rows[at], reference, pos))
                at += 2
            elif pos != reference.exit:
                return None
    return splits


def _joined(first: _InAndOut, second: _InAndOut) -> _InAndOut | None:
    return (first[0], second[1]) if first[1] == second[0] else None


def no_fit(table: Source, reading: Reading) -> IRError:
    problems = [
        f"{count:,} of the rows {words}"
        for count, words in [
            (len(reading.absent), "are absent"),
            (len(reading.unknown), "are left over"),
            (reading.error_starts + len(reading.foreign), "do not follow from their successors"),
        ]
        if count
    ]
    nearest = f"read {reading.scheme}, which is the nearest, {' and '.join(problems)}"
    message = "it is not clear which statement each row belongs to: no known numbering fits"
    return table.error(0, message, nearest)


def adrift(table: Source) -> IRError:
    message = "this table has only some of the rows, and its columns do not say which"
    return table.error(0, message, "give it the columns procedure and pos")


def two_readings(table: Source, reading: Reading) -> IRError:
    assert reading.rival
    message = "this table is too short to tell how its rows are meant"
    hint = f"read {reading} it is right, and read {reading.rival} it has one wrong set"
    return table.error(0, message, hint)


def refuse_unread_numbers(
    table: Source, dump: Dump, compared: Iterable[DumpItem], unit: Unit, *, is_whole: bool
) -> None:
    """`is_whole` says that both sets of every position were compared."""
    for column, offset in () if is_whole else dump.other_columns.items():
        raise table.error(offset, f"it is not clear what the column {quote(column)} has", _HINT)
    read = [*dump.read, *(span for item in compared for span in item.read)]
    rows = sorted((item for item in dump.items if ROWS in item.forms()), key=attrgetter("offset"))
    follows_a_set = False
    for line in re.finditer(r"(?m)^.*[\w\0].*", _unread(table.text, read)):
        if re.search("[0-9]", line[0]):
            index = bisect_left(rows, line.start(), key=attrgetter("offset"))
            before, after = rows[max(0, index - 1) : index], rows[index : index + 1]
            rest = _without_known_numbers(line[0], after, unit)
            if is_whole:
                is_among_rows = bool(before and after) and before[0].heading == after[0].heading
                stray = _beside_a_set(rest, is_near=is_among_rows or follows_a_set)
            else:
                stray = _like_a_set(rest, table.text[line.start() : line.end()])
            if stray:
                message = f"it is not clear what {quote(stray[0])} stands for here"
                raise table.error(line.start() + stray.start(), message, _HINT)
        follows_a_set = line[0].rstrip(" \t,;").endswith(_READ)


def _unread(text: str, read: list[tuple[int, int]]) -> str:
    pieces, done = list[str](), 0
    for start, end in sorted(read):
        if end > (start := max(start, done)):
            pieces += text[done:start], _READ * (end - start)
            done = end
    return "".join(pieces) + text[done:]


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _without_known_numbers(line: str, next_rows: list[DumpItem], unit: Unit) -> str:
    """Blank what is no live set, and the number of the row that is on this line or comes next."""
    line = _NO_LIVE_SET.sub(_blank, line)
    line = _NAME.sub(lambda name: _blank(name) if name[1] in unit.procedures else name[0], line)
    lead = _ROW_NUMBER.match(line)
    if not (lead and any(str(row.number) == lead[1] for row in next_rows)):
        lead = _ITEM_NUMBER.match(line)
    return _blank(lead) + line[lead.end() :] if lead else line


def _is_bare(line: str) -> bool:
    """Tell whether a line has nothing but members of a set."""
    return not re.search(r"[^\W\d]|[0-9]\.[0-9]", _TEMP_PREFIX.sub("", line))


def _beside_a_set(rest: str, *, is_near: bool) -> re.Match[str] | None:
    """Find a number with no label, on a line that has a set or that may go on with one."""
    if _READ in rest or (is_near and _is_bare(rest)):
        return _MEMBER.search(_WITH_A_LABEL.sub(_blank, rest))
    return None


def _like_a_set(rest: str, line: str) -> re.Match[str] | None:
    """Find a list, or a single number that may be a set of one."""
    if found := _LIST.search(rest):
        return found
    if _READ in rest and re.search(r"[\[{(]", line):  # here a set would have brackets too
        return _MEMBER.search(_LABELLED_NUMBER.sub(_blank, rest))
    return _MEMBER.search(rest) if _READ in rest or _is_bare(rest) else None
