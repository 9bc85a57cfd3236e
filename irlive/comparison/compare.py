"""The steps of `diff`: read, align, refuse what does not fit, and explain what differs."""

from collections import Counter
from collections.abc import Sequence

from irlive.analysis.procedure import analyze_procedure
from irlive.comparison.alignment import FEW, Group, Reading, best_reading
from irlive.comparison.conflicts import conflicts
from irlive.comparison.dump import DEF, LIVE, USE, Dump, Section
from irlive.comparison.mistakes import OTHER_RULES, find_causes
from irlive.comparison.numbering import Subject
from irlive.comparison.origins import set_differences
from irlive.comparison.reading import read_dump, without_markup
from irlive.comparison.results import UNSAFE, Comparison, Difference
from irlive.errors import IRError, count_of, listed, quote
from irlive.gc_pause import gc_paused
from irlive.ir import Procedure, Unit
from irlive.source import Source

_FOREIGN_SHARE = 0.1
_OTHER_PROGRAM = "it seems to have been printed for another program"


def compare(
    unit: Unit, table: Source, rules: str, only: Sequence[Procedure], numbering: str | None
) -> Comparison:
    """`only` limits the comparison to some procedures, unless it is empty."""
    with gc_paused():
        table = without_markup(table)
        dump = read_dump(table, unit)
        subjects = {
            each.name: Subject(analyze_procedure(unit, each, rules))
            for each in only or unit.procedures.values()
        }
        if None in dump.sections and len(subjects) == 1 and not dump.sections.keys() & subjects:
            dump.sections[next(iter(subjects))] = dump.sections.pop(None)
        result = Comparison((), (), (), None)
        if any(section.rows for section in dump.sections.values()):
            result = _compare_sets(table, dump, subjects, bool(only), numbering)
        found, forms = _compare_temps(table, dump, subjects)
    differences = sorted([*result.differences, *found], key=lambda each: each.kind not in UNSAFE)
    whole = result._replace(differences=tuple(differences))
    whole.read_as, whole.causes = "; ".join(filter(None, [result.read_as, *forms])), result.causes
    if not whole.read_as:
        raise table.error(0, f"the table has nothing about {listed(list(map(quote, subjects)))}")
    return whole


def _compare_sets(
    table: Source, dump: Dump, subjects: dict[str, Subject], is_partial: bool, numbering: str | None
) -> Comparison:
    rows = {name: section.rows for name, section in dump.sections.items() if section.rows}
    groups: list[Group] = [([subjects[name]], rows[name]) for name in subjects if name in rows]
    strangers = [] if is_partial else [name for name in rows if name and name not in subjects]
    if None in rows and groups:
        raise table.error(rows[None][0].offset, "this row comes before any procedure's name")
    if None in rows:
        groups = [(list(subjects.values()), rows[None])]
    reading = best_reading(dump, groups, numbering)
    rules = next(iter(subjects.values())).analysis.rules
    _refuse_another_program(table, reading)
    differences = [
        each for subject, given in reading.given.items() for each in set_differences(subject, given)
    ]
    causes = find_causes(reading.given, differences, rules) if differences else []
    is_as_saved = reading.is_as_saved(dump)
    if not (reading.fits() or numbering or (reading.is_complete() and (causes or is_as_saved))):
        _refuse_another_program(table, best_reading(dump, groups, "order"))
        raise _no_fit(table, reading)
    left_out = [each for name, each in subjects.items() if name not in rows and None not in rows]
    absent = reading.absent + [(each.name, pos) for each in left_out for pos in range(each.exit)]
    unknown = reading.unknown + [
        (name, row.number or 0) for name in strangers for row in rows[name]
    ]
    only_cause = causes[0].mistake if len(causes) == 1 else None
    other_rules = next(
        (name for name, mistake in OTHER_RULES.items() if mistake == only_cause), None
    )
    result = Comparison(tuple(differences), tuple(absent), tuple(unknown), other_rules)
    result.causes = tuple(cause.text for cause in causes)
    result.read_as = (
        f"{dump.form}{' ' if reading.scheme.numbering == 'line' else ', '}{reading.scheme}"
    )
    if any(LIVE in row.sets for _, rows in groups for row in rows):
        result.read_as += f", each set as live {reading.live}"
    result.read_as += ", taking the last of rows that repeat" * dump.has_repeats
    return result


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
    table: Source, dump: Dump, subjects: dict[str, Subject]
) -> tuple[list[Difference], list[str]]:
    """The differences of intervals and register maps, and which of the two the dump has."""
    unnamed = dump.sections.get(None, Section())
    sections = {
        subject: dump.sections[name] for name, subject in subjects.items() if name in dump.sections
    }
    if (unnamed.spans or unnamed.locations) and not sections and not unnamed.rows:
        hint = "print each procedure's name before its temps, or choose one with --proc"
        raise table.error(0, "the table does not say which procedure its temps are of", hint)
    found, forms = list[Difference](), []
    for form, temps_of in (("intervals", "spans"), ("a register map", "locations")):
        covered = lacking = 0
        for subject, section in sections.items():
            temps, analysis = getattr(section, temps_of).keys(), subject.analysis
            known = analysis.sets.def_use.variables().union(range(analysis.procedure.params))
            if len(strange := temps - known) > max(FEW, len(temps) / 2):
                message = f"{quote(subject.name)} has no TEMP {listed(sorted(strange))}"
                raise table.error(0, f"{message}: {_OTHER_PROGRAM}")
            covered += len(temps)
            lacking += len(frozenset[int]().union(*subject.truth) - temps)
        if covered:
            forms.append(form + f" (without {count_of(lacking, 'live temp')})" * bool(lacking))
    for subject, section in sections.items():
        found += conflicts(subject, section) if section.spans or section.locations else ()
    return found, forms
