"""The one way into this package. It solves each procedure, and hands the results to a format."""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from itertools import chain, compress

from irlive.base.cores import ONE_CORE, Cores, Granularity
from irlive.base.errors import IRError
from irlive.base.terminal import Style
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.rounds import textbook_rounds
from irlive.table.bulk import load_numpy
from irlive.table.cells import TableCells
from irlive.table.formats.format import Format
from irlive.table.parts import Columns, Part, parts_of
from irlive.table.rounds import refuse_long_procedures, round_parts
from irlive.table.selection import (
    at_places,
    ranges_to_show,
    variables_of,
    why_no_row,
    with_variables,
)
from irlive.table.shown import FLOW_GRAPH, RANGES, ROUNDS, SUMMARY, TABLE, Shown

BULK_PAYS_FROM = 25_000  # rows; below this, importing NumPy takes longer than it saves
_STATEMENTS = Granularity(pays_from=40_000, batch=5_000, largest=20_000)
_FORMATS = {"text_table": "TextTable", "text_reports": "TextReports", "json": "JsonFormat"}
_FORMATS |= {"csv": "CsvFormat", "markdown": "MarkdownFormat", "dot": "DotFormat"}


def format_named(name: str, shown: Shown, style: Style) -> Format:
    """Import only the format that is asked for, as starting up is most of a small file's time."""
    if name == "text":
        name = "text_table" if shown.view in (TABLE, ROUNDS) else "text_reports"
    form: type[Format] = getattr(import_module(f"irlive.table.formats.{name}"), _FORMATS[name])
    return form(shown, style)


def show(
    unit: Unit,
    shown: Shown,
    form: Format,
    cores: Cores = ONE_CORE,
    warn: Callable[[IRError], object] | None = None,
) -> Iterator[str]:
    """Yield the text of one file. Any IRError comes first. `warn` is told if no row is left."""
    procedures = unit.chosen_procedures(shown.procedures)
    variables_of(unit, shown)  # a variable of another dialect is an error
    if shown.view == ROUNDS:
        refuse_long_procedures(unit, procedures)
    sizes = list(map(len, procedures))
    if shown.lines or shown.positions:  # a procedure that is not shown is not solved
        sizes = [at_places(unit, each, shown).count() for each in procedures]
        procedures, sizes = list(compress(procedures, sizes)), list(filter(None, sizes))
    form = form.fitted_to(_sample(unit, shown, form, cores, procedures))
    is_bulk = shown.view in (TABLE, SUMMARY) and sum(sizes) >= BULK_PAYS_FROM and load_numpy()
    if shown.view == SUMMARY:
        texts = _summary_texts(unit, shown, form, cores, procedures, is_bulk)
    elif is_bulk:
        from irlive.table.bulk.table import table_texts

        texts = table_texts(unit, shown, form, cores, procedures)
    else:
        work = partial(_procedure_texts, unit, shown, form, cores)
        names = [each.name for each in procedures]
        texts = chain.from_iterable(cores.map(work, names, sizes, _STATEMENTS))
    first = next(texts, "")
    yield from form.document(unit, chain([first], texts))
    if warn and not first and (shown.view == TABLE or shown.variables):
        warn(why_no_row(unit, shown))


def _procedure_texts(
    unit: Unit, shown: Shown, form: Format, cores: Cores, name: str
) -> Iterator[str]:
    """Write one procedure the plain way."""
    analysis = analyze_procedure(unit, unit.procedures[name], shown.rules, cores)
    if shown.view == TABLE:
        for part, columns in _plain_parts(analysis, shown, form):
            yield from form.table([part], columns)
    elif shown.view == ROUNDS:
        yield from form.rounds(analysis, textbook_rounds(analysis.sets, shown.order))
    elif shown.view == FLOW_GRAPH:
        yield from form.flow_graph(analysis)
    elif shown.view == RANGES:
        from irlive.liveness.mentions import Mentions

        if ranges := ranges_to_show(analysis, shown):
            yield from form.ranges(analysis, ranges, Mentions(analysis.sets))
    else:
        yield from form.interference(analysis, analysis.interference())


def _plain_parts(analysis: Analysis, shown: Shown, form: Format) -> Iterator[tuple[Part, Columns]]:
    unit, procedure, _, sets = analysis
    cells = TableCells(analysis, form.notation(unit))
    flags = at_places(unit, procedure, shown) & with_variables(unit, sets, shown)
    for part in parts_of(cells.view, flags, sets.blocks if shown.blocks else None):
        yield part, cells.of(part, form.columns)


def _sample(
    unit: Unit, shown: Shown, form: Format, cores: Cores, procedures: list[PackedProcedure]
) -> Iterator[tuple[Part, Columns]]:
    """Make the table's parts one by one, for as long as a format wants to measure them."""
    for procedure in procedures:
        analysis = analyze_procedure(unit, procedure, shown.rules, cores)
        if shown.view == ROUNDS:
            rounds = textbook_rounds(analysis.sets, shown.order)
            yield from round_parts(analysis, rounds, form.notation(unit), form.columns)
        else:
            yield from _plain_parts(analysis, shown, form)


def _summary_texts(
    unit: Unit,
    shown: Shown,
    form: Format,
    cores: Cores,
    procedures: list[PackedProcedure],
    is_bulk: bool,
) -> Iterator[str]:
    if is_bulk:
        from irlive.table.bulk.summary import summary_rows

        return form.summary(unit, summary_rows(unit, shown.rules, cores, procedures))
    from irlive.liveness.summary import summary_row

    analyses = (analyze_procedure(unit, each, shown.rules, cores) for each in procedures)
    return form.summary(unit, list(map(summary_row, analyses)))
