"""The one way into this package. It solves each procedure, and hands the results to a format."""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from itertools import chain, compress

from irlive.base.columns import Columns
from irlive.base.errors import IRError
from irlive.base.sharing import Granularity, shared
from irlive.base.terminal import Style
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.pressure import Summary, summarize
from irlive.table.cells import Batch, StatementCells, batches_of, cells_of
from irlive.table.formats.format import Format
from irlive.table.options import (
    FLOW_GRAPH,
    RANGES,
    ROUNDS,
    SUMMARY,
    TABLE,
    TableOptions,
    at_places,
    never_mentioned,
    rows_to_show,
    variables_of,
    why_no_row,
)
from irlive.table.rounds import refuse_long_procedures, round_tables

_PROCEDURES = Granularity(pays_from=30_000, batch=5_000, largest=20_000, unit="rows")
_BATCHES = Granularity(pays_from=30_000, batch=4_000, unit="rows", needs_fork=True)

_FORMATS = {"text_table": "TextTable", "text_reports": "TextReports", "json": "JsonFormat"}
_FORMATS |= {"csv": "CsvFormat", "markdown": "MarkdownFormat", "dot": "DotFormat"}


def format_named(name: str, options: TableOptions, style: Style) -> Format:
    """Import only the format that is asked for, as starting up is most of a small file's time."""
    if name == "text":
        name = "text_table" if options.view in (TABLE, ROUNDS) else "text_reports"
    form: type[Format] = getattr(import_module(f"irlive.table.formats.{name}"), _FORMATS[name])
    return form(options, style)


def show(
    unit: Unit, form: Format, warn: Callable[[IRError], object] | None = None
) -> Iterator[str]:
    """Yield the text of one file. Any IRError comes first. `warn` is told what is missing."""
    options = form.options
    procedures = unit.chosen_procedures(options.procedures)
    variables_of(unit, options)  # a variable of another dialect is an error
    if options.view == ROUNDS:
        refuse_long_procedures(unit, procedures)
    sizes = list(map(len, procedures))
    if options.lines or options.positions:  # a procedure that is not shown is not solved
        is_shown = [at_places(unit, each, options).any() for each in procedures]
        procedures, sizes = list(compress(procedures, is_shown)), list(compress(sizes, is_shown))
    if options.view == SUMMARY:
        summaries = shared(partial(_summary, unit, options.rules), procedures, sizes, _PROCEDURES)
        texts = form.summary(unit, dict(zip(procedures, summaries, strict=True)))
    else:
        solved: dict[PackedProcedure, Analysis] = {}
        form = form.fitted_to(_sample(unit, form, procedures, solved))
        work = partial(_procedure_texts, unit, form, solved)
        texts = chain.from_iterable(shared(work, procedures, sizes, _PROCEDURES))
    first = next(texts, "")
    yield from form.document(unit, chain([first], texts))
    is_left_empty = not first and (options.lines or options.positions or options.variables)
    if warn and (problem := (why_no_row if is_left_empty else never_mentioned)(unit, options)):
        warn(problem)


def _summary(unit: Unit, rules: str, procedure: PackedProcedure) -> Summary:
    return summarize(analyze_procedure(unit, procedure, rules).sets)


def _procedure_texts(
    unit: Unit, form: Format, solved: dict[PackedProcedure, Analysis], procedure: PackedProcedure
) -> Iterator[str]:
    options = form.options
    analysis = solved.pop(procedure, None) or analyze_procedure(unit, procedure, options.rules)
    if options.view == TABLE:
        cells = cells_of(analysis, form.notation(unit), of_blocks=options.blocks)
        batches = batches_of(cells.view, rows_to_show(analysis, options))
        sizes = [len(batch.rows) for batch in batches]
        return chain.from_iterable(shared(partial(_rows, form, cells), batches, sizes, _BATCHES))
    if options.view == ROUNDS:
        return form.rounds(analysis)
    if options.view == FLOW_GRAPH:
        return form.flow_graph(analysis)
    return _ranges(analysis, form) if options.view == RANGES else _interference(analysis, form)


def _rows(form: Format, cells: StatementCells, batch: Batch) -> Iterator[str]:
    return form.table(batch, cells.columns(batch.rows, form.columns))


def _ranges(analysis: Analysis, form: Format) -> Iterator[str]:
    from irlive.liveness.mentions import Mentions
    from irlive.liveness.ranges import live_ranges

    options = form.options
    only = set(variables_of(analysis.unit, options)) or None
    ranges, mentions = live_ranges(analysis.sets, only), Mentions(analysis.sets)
    if has_places := options.lines or options.positions:
        touching = ranges.touching(at_places(analysis.unit, analysis.procedure, options))
        cheapest_first = sorted(touching, key=mentions.weights.__getitem__)
        ranges = ranges._replace(bounds={each: ranges.bounds[each] for each in cheapest_first})
    if ranges.bounds or not (only or has_places):
        yield from form.ranges(analysis, ranges, mentions)


def _interference(analysis: Analysis, form: Format) -> Iterator[str]:
    from irlive.liveness.interference import InterferenceGraph

    only = set(variables_of(analysis.unit, form.options)) or None
    graph = InterferenceGraph(analysis.sets, only)
    if graph.chosen or not only:
        yield from form.interference(analysis, graph)


def _sample(
    unit: Unit,
    form: Format,
    procedures: list[PackedProcedure],
    solved: dict[PackedProcedure, Analysis],
) -> Iterator[tuple[Batch, Columns]]:
    """Make the table's batches one by one, for as long as a format wants to measure them."""
    options = form.options
    for procedure in procedures:
        solved[procedure] = analysis = analyze_procedure(unit, procedure, options.rules)
        if options.view == ROUNDS:
            yield from round_tables(analysis, options, form.notation(unit), form.columns)
            continue
        cells = cells_of(analysis, form.notation(unit), of_blocks=options.blocks)
        for batch in batches_of(cells.view, rows_to_show(analysis, options)):
            yield batch, cells.columns(batch.rows, form.columns)
