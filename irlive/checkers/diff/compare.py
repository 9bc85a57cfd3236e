"""Runs the steps of `diff`: read the dump, fit it to the program, and explain what differs."""

from collections.abc import Iterator, Sequence
from itertools import count, groupby
from operator import lt

from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.source import Source
from irlive.base.wording import listed, quote
from irlive.checkers.diff.best_reading import readings
from irlive.checkers.diff.causes import Cause, find_causes
from irlive.checkers.diff.dumps.dump import (
    IN,
    LIVE,
    LOCATIONS,
    OUT,
    ROWS,
    SPANS,
    Dump,
    DumpItem,
)
from irlive.checkers.diff.dumps.reading import read_dump, without_markup
from irlive.checkers.diff.dumps.rounds import without_early_rounds
from irlive.checkers.diff.numbering import Reference
from irlive.checkers.diff.origins import set_differences
from irlive.checkers.diff.procedures import ItemsByProcedure, by_procedure
from irlive.checkers.diff.readings import FEW, Reading, RowGroup
from irlive.checkers.diff.refusals import no_fit, refuse_another_program, refuse_split_statements
from irlive.checkers.diff.results import UNSAFE, Comparison, Difference
from irlive.checkers.diff.temps import LEFT_OVER, compare_temps
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import analyze_procedure

References = dict[str, Reference]
_READINGS_EXPLAINED = 8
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
    last_rounds = without_early_rounds(table)
    dump = read_dump(last_rounds, unit)
    dump.had_rounds, table = last_rounds is not table, last_rounds
    if only and dump.is_sparse:  # its numbers may run through the whole file
        return _within(_compare(unit, table, rules, (), numbering), {each.name for each in only})
    chosen = only or unit.procedures.values()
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
            found += compare_temps(table, references, by_name, form)
            forms.append(form)
    differences = sorted([*result.differences, *found], key=lambda each: each.kind not in UNSAFE)
    whole = result._replace(differences=tuple(differences))
    whole.read_as, whole.causes = "; ".join(filter(None, [result.read_as, *forms])), result.causes
    if found and not result.differences and all(each.kind == "extra" for each in found):
        whole.causes = (LEFT_OVER,)
    if not whole.read_as:
        raise table.error(0, f"the table has nothing about {listed(list(map(quote, references)))}")
    return whole


def _within(whole: Comparison, names: set[str]) -> Comparison:
    differences = tuple(each for each in whole.differences if each.procedure in names)
    part = Comparison(
        differences, (), tuple(row for row in whole.unknown_rows if row[0] in names), None
    )
    part.read_as = whole.read_as
    part.causes = whole.causes if differences == whole.differences else ()
    return part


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
    groups = _groups(dump, references, rows)
    if not groups:
        return Comparison((), (), (), None)
    reading, causes = _best_explained(readings(dump, groups, numbering))
    if not (causes or numbering or reading.is_right()):
        refuse_split_statements(table, groups)
    if not causes:
        refuse_another_program(table, reading)
    is_sure = reading.is_complete() and (causes or reading.is_as_saved(dump))
    if not (reading.fits() or numbering or is_sure):
        refuse_another_program(table, readings(dump, groups, "order")[0])
        raise no_fit(table, reading)
    differences = [each for pair in reading.given.items() for each in set_differences(*pair)]
    absent, unknown = list(reading.absent), list(reading.unknown)
    for name, reference in references.items():
        if name not in rows and None not in rows and not dump.is_sparse:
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


def _groups(dump: Dump, references: References, rows: ItemsByProcedure) -> list[RowGroup]:
    """Group the rows by procedure, or else all in one, where they are numbered through the file."""
    if None in rows:
        return [(list(references.values()), rows[None])]
    if not dump.is_sparse:
        return [([each], rows[name]) for name, each in references.items() if name in rows]
    known = [row for name in references for row in rows.get(name, [])]
    numbers = [row.number or 0 for row in known]
    if all(map(lt, numbers, numbers[1:])):
        return [(list(references.values()), known)]
    return [([each], rows.get(name, [])) for name, each in references.items()]


def _best_explained(candidates: list[Reading]) -> tuple[Reading, list[Cause]]:
    """Keep to the likeliest reading, unless it fits poorly and another one has a cause."""
    best, *others = candidates
    causes = find_causes(best, is_likeliest=True) if best.wrong_sets else []
    if causes or not best.wrong_sets or (best.fits() and best.problems() <= FEW):
        return best, causes
    for other in others[:_READINGS_EXPLAINED]:
        if not other.wrong_sets or (causes := find_causes(other, is_likeliest=False)):
            return other, causes
    return best, []


def _read_as(dump: Dump, groups: list[RowGroup], reading: Reading) -> str:
    notes = [dump.form, str(reading.scheme)]
    if any(LIVE in row.sets for _, rows in groups for row in rows):
        notes.append(f"each set as live {'in or out' if reading.live == LIVE else reading.live}")
    if dump.had_rounds:
        notes.append("taking the last round")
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
