"""Runs the steps of `diff`: read the dump, and compare each form that it has with the program."""

from collections.abc import Sequence
from functools import partial

from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.source import Source
from irlive.base.wording import listed, quote
from irlive.checkers.diff.dumps.dump import LOCATIONS, ROWS, SPANS, Dump, DumpItem
from irlive.checkers.diff.dumps.reading import read_dump, without_early_rounds, without_markup
from irlive.checkers.diff.dumps.sure_form import SURE_FORM
from irlive.checkers.diff.numbering import Reference, References
from irlive.checkers.diff.own_rows import place_own_rows
from irlive.checkers.diff.procedures import by_procedure
from irlive.checkers.diff.refusals import refuse_unread_numbers
from irlive.checkers.diff.results import Comparison, Findings
from irlive.checkers.diff.rows import compare_rows
from irlive.checkers.diff.temps import compare_temps
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import analyze_procedure


def compare(
    unit: Unit, table: Source, rules: str, only: Sequence[PackedProcedure], numbering: str | None
) -> Comparison:
    """Compare a dump with the right sets. If `only` has procedures, just those are compared."""
    try:
        with gc_paused():
            return _findings(unit, without_markup(table), rules, only, numbering).comparison()
    except IRError as error:
        error.details = SURE_FORM
        raise


def _findings(
    unit: Unit, whole: Source, rules: str, only: Sequence[PackedProcedure], numbering: str | None
) -> Findings:
    dump = read_dump(table := without_early_rounds(whole), unit)
    dump.had_rounds = table is not whole
    # The numbers of a sparse dump may run through the whole file.
    chosen = only if only and not dump.is_sparse else unit.procedures.values()
    references = {each.name: Reference(analyze_procedure(unit, each, rules)) for each in chosen}
    if not numbering:
        place_own_rows(dump, list(references.values()), partial(_every, unit, rules, references))
    found, compared = Findings(), list[DumpItem]()
    for form in (ROWS,) if unit.is_kanga else (ROWS, SPANS, LOCATIONS):
        by_name = by_procedure(items := _items(dump, form), form, dump, references)
        compared += items
        if only:
            by_name = {
                name: by_name[name] for name in by_name if name is None or name in references
            }
        if by_name and form == ROWS:
            found = compare_rows(table, dump, references, by_name, numbering)
        elif by_name:
            compare_temps(table, references, by_name, form, found)
    refuse_unread_numbers(table, dump, compared, unit, is_whole=found.is_whole)
    if not found.read_as:
        raise table.error(0, f"the table has nothing about {listed(list(map(quote, references)))}")
    return found.within({each.name for each in only}) if only and dump.is_sparse else found


def _every(unit: Unit, rules: str, known: References) -> list[Reference]:
    return [
        known.get(name) or Reference(analyze_procedure(unit, procedure, rules))
        for name, procedure in unit.procedures.items()
    ]


def _items(dump: Dump, form: str) -> list[DumpItem]:
    items = [item for item in dump.items if form in item.forms()]
    are_intervals_without_locations = all(item.spans and not item.location for item in items)
    return [] if form == LOCATIONS and are_intervals_without_locations else items
