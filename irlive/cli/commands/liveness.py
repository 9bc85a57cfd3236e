"""The commands that print liveness.

JSON and HTML are imported only when they are asked for, as starting up is most of a small file's
time.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain

from irlive.base.errors import IRError
from irlive.cli.job import Job
from irlive.cli.procedures import Render, analyses, derived, printed
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.summary import summary_row
from irlive.render import csv_table, dot, markdown, text_reports, text_table
from irlive.render.table_rounds import refuse_long_procedures
from irlive.render.terminal import Style


def table(job: Job) -> None:
    if job.options.rounds or job.options.order:
        _rounds(job, job.options.order or "backward")
        return
    match job.options.format:
        case "text":
            _as_text(job, text_table.table_heading, text_table.text_table)
        case "json":
            _as_json(job, "table")
        case "csv":
            header, rows = csv_table.CSV_HEADER, csv_table.csv_rows
            job.for_each_unit(lambda unit: job.headed(header, _pieces(job, unit, rows)))
        case "markdown":
            _under_a_heading(job, markdown.markdown_heading, markdown.markdown_table)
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
        _as_text(job, text_reports.ranges_heading, text_reports.text_ranges)
    else:
        _as_json(job, "ranges")


def interference(job: Job) -> None:
    match job.options.format:
        case "text":
            _as_text(job, text_table.table_heading, text_reports.text_interference)
        case "json":
            _as_json(job, "interference")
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


def _pieces(job: Job, unit: Unit, render: Render) -> Iterator[str]:
    return chain.from_iterable(pieces for _, pieces in printed(job, unit, render))


def _under_a_heading(job: Job, heading: Callable[[Unit], str], render: Render) -> None:
    job.for_each_unit(lambda unit: job.spaced(chain([heading(unit)], _pieces(job, unit, render))))


def _as_text(
    job: Job,
    heading: Callable[[Unit, str, Style], str],
    render: Callable[[Style, Analysis], Iterable[str]],
) -> None:
    rules, style = job.options.rules, job.output.style
    _under_a_heading(job, lambda unit: heading(unit, rules, style), partial(render, style))


def _as_json(job: Job, command: str) -> None:
    from irlive.render.json_documents import MEMBERS, document

    rules, members = job.options.rules, MEMBERS[command]
    job.for_each_unit(lambda unit: document(unit, rules, printed(job, unit, members)))
