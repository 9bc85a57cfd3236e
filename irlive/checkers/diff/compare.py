"""Runs the steps of `diff`: read the dump, fit it to the program, and explain what differs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, groupby
from typing import NamedTuple

from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.source import Source
from irlive.base.wording import count_of, listed, quote
from irlive.checkers.diff.causes import Cause, find_causes
from irlive.checkers.diff.conflicts import ConflictFinder
from irlive.checkers.diff.dumps.dump import (
    DEF,
    IN,
    LIVE,
    LOCATIONS,
    OUT,
    ROWS,
    SPANS,
    USE,
    Dump,
    DumpItem,
)
from irlive.checkers.diff.dumps.reading import read_dump, without_markup
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.diff.origins import set_differences
from irlive.checkers.diff.procedures import ItemsByProcedure, by_procedure
from irlive.checkers.diff.readings import FEW, Reading, RowGroup, readings
from irlive.checkers.diff.results import UNSAFE, Comparison, Difference
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import analyze_procedure

References = dict[str, Reference]
_FOREIGN_SHARE = 0.1
_READINGS_EXPLAINED = 8
_OTHER_PROGRAM = "it seems to have been printed for another program"
_SURE_FORM = """\
    This form is always read: a procedure's name, then a line for each
    statement, from 0. In Java, where in and out are sets of temps:
        System.out.println(name);
        System.out.println(pos + ": in=" + in + " out=" + out);
"""


def compare(
    unit: Unit, table: Source, rules: str, only: Sequence[PackedProcedure], numbering: str | None
) -> Comparison:
    """Compare a dump with the right sets. If `only` has procedures, just those are compared."""
    try:
        with gc_paused:
            return _compare(unit, without_markup(table), rules, only, numbering)
    except IRError as error:
        error.details = _SURE_FORM
        raise


def _compare(
    unit: Unit, table: Source, rules: str, only: Sequence[PackedProcedure], numbering: str | None
) -> Comparison:
    dump, chosen = read_dump(table, unit), only or unit.procedures.values()
    references = {each.name: Reference(analyze_procedure(unit, each, rules)) for each in chosen}
    result, found, forms = Comparison((), (), (), None), list[Difference](), []
    for form in (ROWS,) if unit.is_kanga else (ROWS, SPANS, LOCATIONS):
        items = [item for item in dump.items if form in item.forms()]
        if form == LOCATIONS and all(item.spans and not item.location for item in items):
            continue  # intervals that have yet to be given any
        by_name = by_procedure(items, form, dump, references) if items else {}
        if only:
            by_name = {
                name: each for name, each in by_name.items() if not name or name in references
            }
        if by_name and form == ROWS:
            result = _compare_sets(table, dump, references, by_name, numbering)
        elif by_name:
            found += _compare_temps(table, references, by_name, form)
            forms.append(form)
    differences = sorted([*result.differences, *found], key=lambda each: each.kind not in UNSAFE)
    whole = result._replace(differences=tuple(differences))
    whole.read_as, whole.causes = "; ".join(filter(None, [result.read_as, *forms])), result.causes
    if not whole.read_as:
        raise table.error(0, f"the table has nothing about {listed(list(map(quote, references)))}")
    return whole


def _merged(table: Source, dump: Dump, name: str | None, rows: list[DumpItem]) -> list[DumpItem]:
    """Merge the rows that have one number.

    A pass may list in and out apart. If it prints every round, the last one counts.
    """
    by_number: dict[object, DumpItem] = {}
    for row in rows:
        if known := by_number.get(key := id(row) if row.number is None else row.number):
            if dump.says == "pos":
                message = f"position {key} of {quote(name or '')} has a second row"
                raise table.error(row.offset, message)
            dump.has_repeats |= not known.sets.keys().isdisjoint(row.sets)
            row.sets = known.sets | row.sets
        by_number[key] = row
    sides = {side for row in rows for side in row.sets} & {IN, OUT}
    for row in by_number.values():
        for side in sides - row.sets.keys():
            raise table.error(row.offset, f"this row has no {side} set, though others do")
    return list(by_number.values())


def _compare_sets(
    table: Source,
    dump: Dump,
    references: References,
    by_name: ItemsByProcedure,
    numbering: str | None,
) -> Comparison:
    rows = {name: _merged(table, dump, name, each) for name, each in by_name.items()}
    groups: list[RowGroup] = [
        ([each], rows[name]) for name, each in references.items() if name in rows
    ]
    if None in rows:
        groups = [(list(references.values()), rows[None])]
    if not groups:
        return Comparison((), (), (), None)
    reading, differences, causes = _best_explained(readings(dump, groups, numbering))
    if not causes:
        _refuse_another_program(table, reading)
    is_sure = reading.is_complete() and (causes or reading.is_as_saved(dump))
    if not (reading.fits() or numbering or is_sure):
        _refuse_another_program(table, readings(dump, groups, "order")[0])
        raise _no_fit(table, reading)
    absent, unknown = list(reading.absent), list(reading.unknown)
    for name, reference in references.items():
        if name not in rows and None not in rows:
            absent += [(name, pos) for pos in range(reference.exit)]
    for other in rows:
        if other and other not in references:
            unknown += [(other, row.number or 0) for row in rows[other]]
    differences += _absences(references, absent)
    result = Comparison(
        tuple(differences), tuple(absent), tuple(unknown), causes[0].rules if causes else None
    )
    result.causes = tuple(cause.text for cause in causes)
    result.read_as = _read_as(dump, groups, reading)
    return result


class _Explained(NamedTuple):
    reading: Reading
    differences: list[Difference]
    causes: list[Cause]


def _best_explained(candidates: list[Reading]) -> _Explained:
    """Keep to the likeliest reading, unless it fits poorly and another one has a cause."""
    best, *others = candidates
    likeliest = _explain(best, is_likeliest=True)
    if likeliest.causes or not likeliest.differences or (best.fits() and best.problems() <= FEW):
        return likeliest
    explained = (_explain(each, is_likeliest=False) for each in others[:_READINGS_EXPLAINED])
    return next((each for each in explained if each.causes or not each.differences), likeliest)


def _explain(reading: Reading, *, is_likeliest: bool) -> _Explained:
    differences = [each for pair in reading.given.items() for each in set_differences(*pair)]
    if not differences:
        return _Explained(reading, [], [])
    causes = find_causes(reading.given, differences, is_likeliest=is_likeliest)
    return _Explained(reading, differences, causes)


def _read_as(dump: Dump, groups: list[RowGroup], reading: Reading) -> str:
    notes = [dump.form, str(reading.scheme)]
    if any(LIVE in row.sets for _, rows in groups for row in rows):
        notes.append(f"each set as live {'in or out' if reading.live == LIVE else reading.live}")
    if dump.has_repeats:
        notes.append("taking the last of rows that repeat")
    return ", ".join(notes).replace(", by source line", " by source line")


def _absences(references: References, absent: list[tuple[str, int]]) -> Iterator[Difference]:
    """Yield one difference for each run of positions that have no row."""
    index = count()  # within a run, a position less its index is constant
    for (name, _), run in groupby(absent, lambda row: (row[0], row[1] - next(index))):
        first, *more = (pos for _, pos in run)
        line, reason = references[name].analysis.line(first), "the table has no row for it"
        yield Difference("absent", name, first, line, IN, None, len(more), reason)


def _refuse_another_program(table: Source, reading: Reading) -> None:
    """Refuse a dump in which many rows have strange defs or uses. A few may be slips."""
    foreign = Counter(meaning.reference for _, meaning in reading.foreign)
    if any(count > max(FEW, _FOREIGN_SHARE * each.exit) for each, count in foreign.items()):
        row, (reference, _, pos, _) = reading.foreign[0]
        analysis = reference.analysis
        named = sorted(row.sets.get(DEF, frozenset()) | row.sets.get(USE, frozenset()))
        rows = f"{len(reading.foreign):,} of its {count_of(reading.rows, 'row')}"
        message = f"the table's own defs and uses do not fit in {rows}: {_OTHER_PROGRAM}"
        place = f"{analysis.unit.source.path}:{analysis.line(pos)}"
        names = listed(list(map(analysis.unit.spell, named))) or "no def or use"
        hint = f"this row has {names}, but {place} is {analysis.text(pos)}"
        raise table.error(row.offset, message, hint)


def _no_fit(table: Source, reading: Reading) -> IRError:
    problems = [
        f"{count_of(count, 'row')} {words}"
        for count, words in [
            (len(reading.absent), "absent"),
            (len(reading.unknown), "left over"),
            (reading.error_starts + len(reading.foreign), "wrong in themselves"),
        ]
        if count
    ]
    hint = (
        f"the nearest, {reading.scheme}, has {', '.join(problems)}; is it of this program? "
        "--numbering forces a reading"
    )
    return table.error(0, "no numbering of the rows fits the program", hint)


def _compare_temps(
    table: Source, references: References, by_name: ItemsByProcedure, form: str
) -> Iterator[Difference]:
    known = set[int]().union(*(each.variables for each in references.values()))
    if None in by_name and len(known - {item.number for item in by_name[None]}) > len(known) / 4:
        hint = "print each procedure's name before its temps, or choose one with --proc"
        raise table.error(0, "the table does not say which procedure its temps are of", hint)
    for name, reference in references.items():
        items = by_name.get(name) or by_name.get(None, [])
        temps, conflicts = {item.number or 0 for item in items}, ConflictFinder(reference)
        strange = temps - (known if None in by_name else reference.variables)
        if len(strange) > max(FEW, len(temps) / 2):
            message = f"{quote(name)} has no TEMP {listed(sorted(strange))}"
            raise table.error(items[0].offset, f"{message}: {_OTHER_PROGRAM}")
        if form == SPANS:
            spans = {
                item.number or 0: [span for span in item.spans or () if span[0] <= span[1]]
                for item in items
            }
            conflicts.short({temp: each for temp, each in spans.items() if each})
            conflicts.absent(spans, "interval")
        else:
            locations = {item.number or 0: item.location for item in items if item.location}
            conflicts.shared(locations)
            conflicts.absent(locations, "location")
        yield from conflicts.found.values()
