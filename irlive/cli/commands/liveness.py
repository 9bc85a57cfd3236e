"""The commands that print liveness.

JSON and HTML are imported only when they are asked for, as starting up is most of a small file's
time.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import TypeVar

from irlive.base.errors import IRError
from irlive.cli.job import Job
from irlive.cli.procedures import Texts, analyses, derived, printed
from irlive.cli.tables import tables
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.summary import summary_row
from irlive.render import csv_table, dot, markdown, text_reports, text_table
from irlive.render.table_rounds import refuse_long_procedures
from irlive.render.terminal import Style

Rendered = TypeVar("Rendered")


def table(job: Job) -> None:
    if job.options.rounds or job.options.order:
        _rounds(job, job.options.order or "backward")
        return
    match job.options.format:
        case "text":
            _as_text(job, text_table.table_heading, text_table.text_table, tables)
        case "json":
            from irlive.render.json_documents import table_members

            _as_json(job, lambda unit: tables(job, unit, table_members))
        case "csv":
            header, rows = csv_table.CSV_HEADER, csv_table.csv_rows
            job.for_each_unit(lambda unit: job.headed(header, _pieces(tables(job, unit, rows))))
        case "markdown":
            heading, rows = markdown.markdown_heading, markdown.markdown_table
            _under_a_heading(job, heading, lambda unit: tables(job, unit, rows))
        case "dot":
            job.for_each_unit(lambda unit: dot.flow_graph(unit, analyses(job, unit)))


def _rounds(job: Job, order: str) -> None:
    rules, style, form = job.options.rules, job.output.style, job.options.format
    if form in ("csv", "dot"):
        raise IRError(f"--rounds has no {form} format", "irlive", hint="use text, markdown or json")

    def handle(unit: Unit) -> Iterable[str]:
        refuse_long_procedures(unit, job.procedures(unit))
        if form == "json":
            from irlive.render.json_documents import document, rounds_members

            members = map(partial(rounds_members, order), analyses(job, unit))
            return document(unit, rules, zip(job.procedures(unit), members, strict=True))
        if form == "text":
            heading = text_table.rounds_heading(order, unit, rules, style)
            render = partial(text_table.text_rounds, order, style)
        else:
            heading = markdown.markdown_heading(unit)
            render = partial(markdown.markdown_rounds, order)
        return job.spaced(chain([heading], chain.from_iterable(map(render, analyses(job, unit)))))

    job.for_each_unit(handle)


def ranges(job: Job) -> None:
    if job.options.format == "text":
        _as_text(job, text_reports.ranges_heading, text_reports.text_ranges, printed)
    else:
        from irlive.render.json_documents import ranges_members

        _as_json(job, lambda unit: printed(job, unit, ranges_members))


def interference(job: Job) -> None:
    match job.options.format:
        case "text":
            _as_text(job, text_table.table_heading, text_reports.text_interference, printed)
        case "json":
            from irlive.render.json_documents import interference_members

            _as_json(job, lambda unit: printed(job, unit, interference_members))
        case "dot":
            job.for_each_unit(lambda unit: dot.interference_dot(unit, analyses(job, unit)))


def summary(job: Job) -> None:
    rules = job.options.rules

    def handle(unit: Unit) -> Iterable[str]:
        rows = list(derived(job, unit, summary_row))
        if job.options.format == "text":
            return job.spaced(text_reports.text_summary(unit, rules, rows, job.output.style))
        if job.options.format == "csv":
            return job.headed(csv_table.SUMMARY_HEADER, csv_table.summary_rows(unit, rows))
        from irlive.render.json_documents import summary_document

        return summary_document(unit, rules, rows)

    job.for_each_unit(handle)


def report(job: Job) -> None:
    def page(unit: Unit) -> list[str]:
        for path in job.options.others:
            from irlive.checkers.verify.verdict import VerifyOptions
            from irlive.render.html_pair import html_pair

            options = VerifyOptions(job.options.language, job.options.lenient)
            target = job.unit(path, any_labels=True)
            return [html_pair(unit, target, options, job.named_procedures(unit))]
        from irlive.render.html_report import html_report

        return [html_report(unit, job.options.rules, job.procedures(unit), analyses(job, unit))]

    job.for_the_unit(page)


def _pieces(texts: Texts) -> Iterator[str]:
    return chain.from_iterable(pieces for _, pieces in texts)


def _under_a_heading(
    job: Job, heading: Callable[[Unit], str], texts: Callable[[Unit], Texts]
) -> None:
    job.for_each_unit(lambda unit: job.spaced(chain([heading(unit)], _pieces(texts(unit)))))


def _as_text(
    job: Job,
    heading: Callable[[Unit, str, Style], str],
    render: Callable[[Style, Analysis], Rendered],
    each_procedure: Callable[[Job, Unit, Callable[[Analysis], Rendered]], Texts],
) -> None:
    rules, style = job.options.rules, job.output.style
    _under_a_heading(
        job,
        lambda unit: heading(unit, rules, style),
        lambda unit: each_procedure(job, unit, partial(render, style)),
    )


def _as_json(job: Job, members: Callable[[Unit], Texts]) -> None:
    from irlive.render.json_documents import document

    job.for_each_unit(lambda unit: document(unit, job.options.rules, members(unit)))
