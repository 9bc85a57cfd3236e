"""Compares the rows of live sets that a dump gives."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter, lt

from irlive.base.source import Source
from irlive.base.wording import quote, runs_of
from irlive.checkers.diff import refusals
from irlive.checkers.diff.best_reading import choose, ranked_readings
from irlive.checkers.diff.dumps.dump import IN, LIVE, OUT, Dump, DumpItem
from irlive.checkers.diff.numbering import References
from irlive.checkers.diff.origins import set_differences
from irlive.checkers.diff.procedures import ItemsByProcedure
from irlive.checkers.diff.readings import Reading, RowGroup
from irlive.checkers.diff.results import Difference, Findings

_PARAMETERS = (
    "the table counts the parameters as defs of the first statement, so they need not be live "
    "before it. That convention is safe here"
)


def compare_rows(
    table: Source, dump: Dump, references: References, rows: ItemsByProcedure, numbering: str | None
) -> Findings:
    sides = {side for row in dump.items for side in row.sets} & {IN, OUT}
    rows = {name: _merged(table, dump, sides, name, each) for name, each in rows.items()}
    if not (groups := _groups(dump, references, rows)):
        return Findings()
    reading, causes, is_sure = choose(dump, groups, numbering)
    if dump.is_adrift and not reading.is_right():
        raise refusals.adrift(table)
    if reading.rival and not numbering:
        raise refusals.two_readings(table, reading)
    if not (
        causes or numbering or dump.is_placed or reading.is_right() or reading.is_in_sure_form()
    ):
        refusals.refuse_split_statements(table, groups)
    if not causes:
        refusals.refuse_another_program(table, reading)
    if not is_sure:
        refusals.refuse_another_program(table, ranked_readings(dump, groups, "order")[0])
        raise refusals.no_fit(table, reading)
    found = Findings([], reading.absent, reading.unknown, [_read_as(dump, reading)])
    found.causes = [each.text for each in causes]
    found.rules = causes[0].rules if causes else None
    for name, reference in references.items():
        if name not in rows and None not in rows and not dump.is_sparse:
            found.absent += [(name, pos) for pos in range(reference.exit)]
    for other in rows:
        if other and other not in references:
            found.unknown += [(other, row.number or 0) for row in rows[other]]
    for reference, given in reading.given.items():
        found.differences += set_differences(reference, given)
    found.differences += _absences(references, found.absent)
    found.compared = sorted(sides) or [reading.live]
    is_by_statement = reading.scheme.numbering != "block"
    found.is_whole = sides == {IN, OUT} and is_by_statement and not found.absent
    found.notes = [_PARAMETERS] if reading.defines_parameters else []
    return found


def _merged(
    table: Source, dump: Dump, sides: set[str], name: str | None, rows: list[DumpItem]
) -> list[DumpItem]:
    """Merge the rows that have one number, as a pass may list in and out apart. No set is lost."""
    by_number: dict[object, DumpItem] = {}
    for row in rows:
        if known := by_number.get(key := id(row) if row.number is None else row.number):
            differs = any(row.sets.get(side, each) != each for side, each in known.sets.items())
            if differs or dump.says == "pos":
                message = f"position {key} of {quote(name or '')} has a second row"
                raise table.error(
                    row.offset, message, "head each list with 'in:', 'out:' or 'Round 2'"
                )
            row.sets = known.sets | row.sets
        by_number[key] = row
    for row in by_number.values():
        if sides and LIVE in row.sets:
            raise table.error(row.offset, f"this row has a live set beside its {min(sides)} set")
        for side in sides - row.sets.keys():
            raise table.error(row.offset, f"this row has no {side} set, though others do")
    return list(by_number.values())


def _groups(dump: Dump, references: References, rows: ItemsByProcedure) -> list[RowGroup]:
    """Group the rows by procedure, or else all in one, where they are numbered through the file."""
    if None in rows:
        return [RowGroup(list(references.values()), rows[None])]
    if not dump.is_sparse:
        return [RowGroup([each], rows[name]) for name, each in references.items() if name in rows]
    known = [row for name in references for row in rows.get(name, [])]
    numbers = [row.number or 0 for row in known]
    if all(map(lt, numbers, numbers[1:])):
        return [RowGroup(list(references.values()), known)]
    return [RowGroup([each], rows.get(name, [])) for name, each in references.items()]


def _read_as(dump: Dump, reading: Reading) -> str:
    notes = [dump.form, str(reading)]
    if dump.had_rounds:
        notes.append("taking the last round")
    return ", ".join(notes).replace(", by source line", " by source line")


def _absences(references: References, absent: list[tuple[str, int]]) -> Iterator[Difference]:
    """Yield one difference for each run of positions that have no row."""
    for name, rows in groupby(absent, itemgetter(0)):
        for first, end in runs_of(pos for _, pos in rows):
            line, reason = references[name].analysis.line(first), "the table has no row for it"
            yield Difference("absent", name, first, line, IN, None, end - first - 1, reason)
