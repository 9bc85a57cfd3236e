"""The steps of `diff`: read, align, refuse what does not fit, and explain what differs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from irlive.analysis.procedure import analyze_procedure
from irlive.comparison.alignment import FEW, Group, Reading, readings
from irlive.comparison.causes import find_causes
from irlive.comparison.conflicts import Conflicts
from irlive.comparison.numbering import Subject
from irlive.comparison.origins import set_differences
from irlive.comparison.owners import Owned, owned
from irlive.comparison.results import UNSAFE, Comparison, Difference
from irlive.dumps.dump import DEF, IN, LIVE, LOCATIONS, OUT, ROWS, SPANS, USE, Dump, Item
from irlive.dumps.reading import read_dump, without_markup
from irlive.errors import IRError, count_of, listed, quote
from irlive.gc_pause import gc_paused
from irlive.ir import Procedure, Unit
from irlive.source import Source

Subjects = dict[str, Subject]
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
    unit: Unit, table: Source, rules: str, only: Sequence[Procedure], numbering: str | None
) -> Comparison:
    """`only` limits the comparison to some procedures, unless it is empty."""
    try:
        with gc_paused():
            return _compare(unit, without_markup(table), rules, only, numbering)
    except IRError as error:
        error.details = _SURE_FORM
        raise


def _compare(
    unit: Unit, table: Source, rules: str, only: Sequence[Procedure], numbering: str | None
) -> Comparison:
    dump, chosen = read_dump(table, unit), only or unit.procedures.values()
    subjects = {each.name: Subject(analyze_procedure(unit, each, rules)) for each in chosen}
    result, found, forms = Comparison((), (), (), None), list[Difference](), []
    for form in (ROWS,) if unit.is_kanga else (ROWS, SPANS, LOCATIONS):
        items = [item for item in dump.items if form in item.forms()]
        if form == LOCATIONS and all(item.spans and not item.location for item in items):
            continue  # intervals that have yet to be given any
        by_name = owned(items, form, dump, subjects) if items else {}
        if only:
            by_name = {name: each for name, each in by_name.items() if not name or name in subjects}
        if by_name and form == ROWS:
            result = _compare_sets(table, dump, subjects, by_name, numbering)
        elif by_name:
            found += _compare_temps(table, subjects, by_name, form)
            forms.append(form)
    differences = sorted([*result.differences, *found], key=lambda each: each.kind not in UNSAFE)
    whole = result._replace(differences=tuple(differences))
    whole.read_as, whole.causes = "; ".join(filter(None, [result.read_as, *forms])), result.causes
    if not whole.read_as:
        raise table.error(0, f"the table has nothing about {listed(list(map(quote, subjects)))}")
    return whole


def _merged(table: Source, dump: Dump, name: str | None, rows: list[Item]) -> list[Item]:
    """In and out may be listed apart; and of a pass that prints each round, the last one counts."""
    by_number: dict[object, Item] = {}
    for row in rows:
        if known := by_number.get(key := id(row) if row.number is None else row.number):
            if dump.says == "pos":
                raise table.error(
                    row.offset, f"position {key} of {quote(name or '')} has a second row"
                )
            dump.has_repeats |= not known.sets.keys().isdisjoint(row.sets)
            row.sets = known.sets | row.sets
        by_number[key] = row
    sides = {side for row in rows for side in row.sets} & {IN, OUT}
    for row in by_number.values():
        for side in sides - row.sets.keys():
            raise table.error(row.offset, f"this row has no {side} set, though others do")
    return list(by_number.values())


def _compare_sets(
    table: Source, dump: Dump, subjects: Subjects, by_name: Owned, numbering: str | None
) -> Comparison:
    rows = {name: _merged(table, dump, name, each) for name, each in by_name.items()}
    groups: list[Group] = [([subjects[name]], rows[name]) for name in subjects if name in rows]
    if None in rows:
        groups = [(list(subjects.values()), rows[None])]
    if not groups:
        return Comparison((), (), (), None)
    best, *others = readings(dump, groups, numbering)
    for reading in [best, *others[:_READINGS_EXPLAINED], best]:
        differences = [each for pair in reading.given.items() for each in set_differences(*pair)]
        causes = (
            find_causes(reading.given, differences, is_likeliest=reading is best)
            if differences
            else []
        )
        if causes or not differences or (best.fits() and best.misfit() <= FEW):
            break
    if not causes:
        _refuse_another_program(table, reading)
    is_sure = reading.is_complete() and (causes or reading.is_as_saved(dump))
    if not (reading.fits() or numbering or is_sure):
        _refuse_another_program(table, readings(dump, groups, "order")[0])
        raise _no_fit(table, reading)
    left_out = [each for name, each in subjects.items() if name not in rows and None not in rows]
    absent = reading.absent + [(each.name, pos) for each in left_out for pos in range(each.exit)]
    strangers = [
        (name, row.number or 0)
        for name in rows
        if name and name not in subjects
        for row in rows[name]
    ]
    differences += _absences(subjects, absent)
    rules = causes[0].rules if causes else None
    result = Comparison(tuple(differences), tuple(absent), (*reading.unknown, *strangers), rules)
    result.causes, notes = tuple(cause.text for cause in causes), [dump.form, str(reading.scheme)]
    if any(LIVE in row.sets for _, rows in groups for row in rows):
        notes.append(f"each set as live {'in or out' if reading.live == LIVE else reading.live}")
    notes += ["taking the last of rows that repeat"] if dump.has_repeats else []
    result.read_as = ", ".join(notes).replace(", by source line", " by source line")
    return result


def _absences(subjects: Subjects, absent: list[tuple[str, int]]) -> Iterator[Difference]:
    """One for each run of positions."""
    for _, run in groupby(enumerate(absent), lambda each: (each[1][0], each[1][1] - each[0])):
        (_, (name, pos)), *more = run
        line = subjects[name].analysis.line(pos)
        yield Difference(
            "absent", name, pos, line, IN, None, len(more), "the table has no row for it"
        )


def _refuse_another_program(table: Source, reading: Reading) -> None:
    """A few rows with a strange def or use may be slips of the pass; many are not."""
    foreign = Counter(meaning.subject for _, meaning in reading.foreign)
    if any(count > max(FEW, _FOREIGN_SHARE * subject.exit) for subject, count in foreign.items()):
        row, (subject, _, pos, _) = reading.foreign[0]
        analysis = subject.analysis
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
            (reading.starts + len(reading.foreign), "wrong in themselves"),
        ]
        if count
    ]
    hint = (
        f"the nearest, {reading.scheme}, has {', '.join(problems)}; is it of this program? "
        "--numbering forces a reading"
    )
    return table.error(0, "no numbering of the rows fits the program", hint)


def _compare_temps(
    table: Source, subjects: Subjects, by_name: Owned, form: str
) -> Iterator[Difference]:
    known = set[int]().union(*(each.variables for each in subjects.values()))
    if None in by_name and len(known - {item.number for item in by_name[None]}) > len(known) / 4:
        hint = "print each procedure's name before its temps, or choose one with --proc"
        raise table.error(0, "the table does not say which procedure its temps are of", hint)
    for name, subject in subjects.items():
        items = by_name.get(name) or by_name.get(None, [])
        temps, conflicts = {item.number or 0 for item in items}, Conflicts(subject)
        if len(strange := temps - (known if None in by_name else subject.variables)) > max(
            FEW, len(temps) / 2
        ):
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
