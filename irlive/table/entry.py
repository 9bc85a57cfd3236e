"""The one way into this package. It solves each procedure, and hands the results to a format."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from itertools import chain

from irlive.base.cores import ONE_CORE, Cores, Granularity
from irlive.base.terminal import Style
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.rounds import textbook_rounds
from irlive.table.bulk import load_numpy
from irlive.table.cells import TableCells
from irlive.table.formats.format import Format
from irlive.table.parts import Columns, Part, parts_of
from irlive.table.rounds import refuse_long_procedures, round_parts
from irlive.table.shown import FLOW_GRAPH, RANGES, ROUNDS, SUMMARY, TABLE, Shown

BULK_PAYS_FROM = 25_000  # rows; below this, importing NumPy takes longer than it saves
_STATEMENTS = Granularity(pays_from=40_000, batch=5_000, largest=20_000)
_FORMATS = {"text_table": "TextTable", "text_reports": "TextReports", "json": "JsonFormat"}
_FORMATS |= {"csv": "CsvFormat", "markdown": "MarkdownFormat", "dot": "DotFormat"}


def format_named(name: str, view: str, style: Style) -> Format:
    """Import only the format that is asked for, as starting up is most of a small file's time."""
    if name == "text":
        name = "text_table" if view in (TABLE, ROUNDS) else "text_reports"
    form: type[Format] = getattr(import_module(f"irlive.table.formats.{name}"), _FORMATS[name])
    return form(style)


def show(unit: Unit, shown: Shown, form: Format, cores: Cores = ONE_CORE) -> Iterator[str]:
    """Return the text of one file, which is made as it is read. An IRError comes before any."""
    procedures = unit.chosen_procedures(shown.procedures)
    if shown.view == ROUNDS:
        refuse_long_procedures(unit, procedures)
    form = form.fitted_to(_sample(unit, shown, form, cores))
    if shown.view == SUMMARY:
        texts = _summary(unit, shown, form, cores, procedures)
    elif shown.view == TABLE and _bulk_pays(procedures):
        from irlive.table.bulk.table import table_texts

        texts = table_texts(unit, shown, form, cores, procedures)
    else:
        names, sizes = [each.name for each in procedures], list(map(len, procedures))
        work = partial(_procedure_texts, unit, shown, form, cores)
        texts = chain.from_iterable(cores.map(work, names, sizes, _STATEMENTS))
    return form.document(unit, shown, texts)


def _bulk_pays(procedures: list[PackedProcedure]) -> bool:
    return sum(map(len, procedures)) >= BULK_PAYS_FROM and load_numpy()


def _procedure_texts(
    unit: Unit, shown: Shown, form: Format, cores: Cores, name: str
) -> Iterator[str]:
    """Write one procedure the plain way."""
    analysis = analyze_procedure(unit, unit.procedures[name], shown.rules, cores)
    if shown.view == TABLE:
        for part, columns in _plain_parts(analysis, form):
            yield from form.table([part], columns)
    elif shown.view == ROUNDS:
        yield from form.rounds(analysis, shown.order, textbook_rounds(analysis.sets, shown.order))
    elif shown.view == FLOW_GRAPH:
        yield from form.flow_graph(analysis)
    elif shown.view == RANGES:
        yield from form.ranges(analysis, analysis.ranges())
    else:
        yield from form.interference(analysis, analysis.interference())


def _plain_parts(analysis: Analysis, form: Format) -> Iterator[tuple[Part, Columns]]:
    cells = TableCells(analysis, form.notation(analysis.unit))
    for part in parts_of(cells.view, range(len(analysis.procedure))):
        yield part, cells.of(part, form.columns)


def _sample(unit: Unit, shown: Shown, form: Format, cores: Cores) -> Iterator[tuple[Part, Columns]]:
    """Make the table's parts one by one, for as long as a format wants to measure them."""
    for procedure in unit.chosen_procedures(shown.procedures):
        analysis = analyze_procedure(unit, procedure, shown.rules, cores)
        if shown.view == ROUNDS:
            rounds = textbook_rounds(analysis.sets, shown.order)
            yield from round_parts(analysis, rounds, form.notation(unit), form.columns)
        else:
            yield from _plain_parts(analysis, form)


def _summary(
    unit: Unit, shown: Shown, form: Format, cores: Cores, procedures: list[PackedProcedure]
) -> Iterator[str]:
    from irlive.liveness.summary import summary_row

    if _bulk_pays(procedures):
        from irlive.table.bulk.summary import summary_rows

        return form.summary(unit, summary_rows(unit, shown.rules, cores, procedures))
    analyses = (analyze_procedure(unit, each, shown.rules, cores) for each in procedures)
    return form.summary(unit, list(map(summary_row, analyses)))
