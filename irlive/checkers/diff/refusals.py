"""Says why a dump's rows cannot be judged. Each message claims only what the dump itself shows."""

from collections import Counter
from collections.abc import Sequence

from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.base.wording import count_of, listed
from irlive.checkers.diff.dumps.dump import DEF, IN, OUT, USE, DumpItem, LiveSet
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.diff.readings import FEW, Reading, RowGroup

_FOREIGN_SHARE = 0.1
_InAndOut = tuple[LiveSet | None, LiveSet | None]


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
