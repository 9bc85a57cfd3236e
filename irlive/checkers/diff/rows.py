"""Compares the rows of live sets that a dump gives."""

from collections.abc import Iterator
from itertools import groupby, product
from operator import itemgetter, lt
from typing import NamedTuple

from irlive.base.source import Source
from irlive.base.wording import quote, runs_of
from irlive.checkers.diff import refusals
from irlive.checkers.diff.causes import Cause, find_causes
from irlive.checkers.diff.dumps.dump import IN, LIVE, OUT, Dump, DumpItem
from irlive.checkers.diff.numbering import NumberingScheme, References, schemes
from irlive.checkers.diff.origins import set_differences
from irlive.checkers.diff.procedures import ItemsByProcedure
from irlive.checkers.diff.readings import FEW, Reading, RowGroup, has_lone_sets
from irlive.checkers.diff.results import Difference, Findings

_PARAMETERS = (
    "the table counts the parameters as defs of the first statement, so they need not be live "
    "before it. That convention is safe here"
)

_Candidate = tuple[NumberingScheme, str]  # with the side that a row's only set is taken for
_SAMPLE_ROWS = 1500  # a long table's numbering is chosen on its first rows
_READINGS_EXPLAINED = 8
_CHANCE = 6  # so few errors may vanish under another numbering by mere chance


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


class Choice(NamedTuple):
    reading: Reading
    causes: list[Cause]
    is_sure: bool  # whether the rows can be judged under it


def choose(dump: Dump, groups: list[RowGroup], numbering: str | None) -> Choice:
    """A dump may claim irlive's own positions. Another numbering must then fit far better."""
    claims_positions = dump.says == "pos" or dump.is_in_sure_form
    if numbering or not (claims_positions or dump.says == "block") or has_lone_sets(groups):
        return _search(dump, groups, numbering)
    scheme = (
        NumberingScheme("from-0") if claims_positions else NumberingScheme("block", from_0=True)
    )
    claimed = Reading(scheme, IN, dump, groups).with_sets()
    if not (claimed.wrong_sets or claimed.unknown or claimed.foreign):
        return Choice(claimed, [], is_sure=True)  # it is right as far as it goes
    if dump.is_placed:
        is_explicable = claimed.wrong_sets and claimed.is_complete()
        return Choice(
            claimed, find_causes(claimed, is_likeliest=True) if is_explicable else [], True
        )
    if not (claimed.is_complete() and claims_positions):
        return _search(dump, groups, numbering)
    causes = find_causes(claimed, is_likeliest=True) if claimed.wrong_sets else []
    if not (causes or claimed.fits() or claimed.error_starts < _CHANCE):
        other = _search(dump, groups, numbering)
        if other.is_sure and other.reading.is_complete():
            return other
    return Choice(claimed, causes, is_sure=True)


def _search(dump: Dump, groups: list[RowGroup], numbering: str | None) -> Choice:
    """Keep to the likeliest reading, unless it fits poorly and another one has a cause."""
    best, *others = ranked_readings(dump, groups, numbering)
    causes = find_causes(best, is_likeliest=True) if best.wrong_sets else []
    fits_poorly = best.wrong_sets and not causes and best.problems() > FEW
    if fits_poorly:
        for other in others[:_READINGS_EXPLAINED]:
            if not other.wrong_sets or (causes := find_causes(other, is_likeliest=False)):
                best = other
                break
    # If rows have no numbers, and some or all names are absent, nothing tells where they belong.
    is_nameless = len(groups[0].references) > 1 and has_lone_sets(groups) and not causes
    is_unclear = not best.is_complete() or (is_nameless and best.wrong_sets)
    is_adrift = is_unclear and any(row.number is None for row in groups[0].rows)
    is_sure = bool(numbering or (best.fits() and not is_adrift) or (best.is_complete() and causes))
    return Choice(best, causes, is_sure)


def ranked_readings(dump: Dump, groups: list[RowGroup], numbering: str | None) -> list[Reading]:
    """Return the likeliest reading, and then the others that have exactly one row for everything.

    Of readings that fit equally well, the first that was tried wins.
    """
    found: list[Reading] = []
    for scheme, live in _shortlist(dump, groups, numbering):
        reading = Reading(scheme, live, dump, groups)
        if found and not _is_worth_comparing(reading, found, dump):
            continue
        if reading.with_sets().is_right():
            reading.rival = next(filter(_is_plain_and_nearly_right, found), None)
            return [reading]
        if not found or reading.badness() < found[0].badness():
            found.insert(0, reading)
        elif reading.is_complete() and all(reading.given != each.given for each in found):
            found.append(reading)
    return found[:1] + [each for each in found[1:] if each.is_complete()]


def _is_plain_and_nearly_right(reading: Reading) -> bool:
    is_plain = reading.scheme in (NumberingScheme("from-0"), NumberingScheme("from-1"))
    return is_plain and reading.is_complete() and reading.wrong_sets == 1


def _is_worth_comparing(reading: Reading, found: list[Reading], dump: Dump) -> bool:
    """Judge a reading by its rows' numbers alone, which is much quicker than by their sets."""
    if reading.scheme.numbering == "block" and dump.says != "block":
        # Reading statements as blocks would hide the errors between a block's ends.
        by_statement = [each for each in found if each.scheme.numbering != "block"]
        if any(each.is_complete() and each.fits() for each in by_statement):
            return False
        if dump.says == "pos" and not reading.is_complete():
            return False
    return reading.is_complete() or reading.badness() <= found[0].badness()


def _shortlist(dump: Dump, groups: list[RowGroup], numbering: str | None) -> list[_Candidate]:
    """List what to try: first what the dump's headings suggest, and then the plainest."""
    through_file = any(len(group.references) > 1 for group in groups)
    allowed = [each for each in schemes(through_file) if numbering in (None, each.numbering)]
    if dump.is_sparse and not numbering:  # its first row may be left out, so order says nothing
        allowed = [each for each in allowed if each.numbering not in ("order", "block")]
    allowed.sort(key=lambda scheme: scheme.numbering != dump.says)
    sides = (IN, OUT, LIVE) if has_lone_sets(groups) else (IN,)
    candidates = list(product(dict.fromkeys(allowed), sides))
    if sum(len(group.rows) for group in groups) <= 2 * _SAMPLE_ROWS:
        return candidates
    sample = _first_rows(groups)
    tried = {each: Reading(each[0], each[1], dump, sample).with_sets() for each in candidates}
    best = min(tried.values(), key=Reading.badness)
    if best.fits():
        return [each for each in candidates if tried[each].problems() <= best.problems()]
    # The pass may be wrong in most rows. A cause can still be sought where the rows are complete.
    complete = next((each for each in tried.values() if each.is_complete()), None)
    return [each for each in candidates if tried[each] in (best, complete)]


def _first_rows(groups: list[RowGroup]) -> list[RowGroup]:
    sample, room = [], _SAMPLE_ROWS
    for references, rows, _ in groups:
        first_rows = sorted(rows, key=lambda row: row.number or 0)[:_SAMPLE_ROWS]
        sample.append(RowGroup(references, first_rows, is_cut=len(first_rows) < len(rows)))
        if (room := room - len(rows)) <= 0:
            break
    return sample
