"""The commands that print liveness. Each imports only the format that was asked for."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain

from irlive.analysis.procedure import Analysis
from irlive.cli.job import Job
from irlive.cli.procedures import Render, printed
from irlive.ir import Unit
from irlive.render.terminal import Style


def table(job: Job) -> None:
    match job.options.format:
        case "text":
            from irlive.render.text_table import table_heading, text_table

            _as_text(job, table_heading, text_table)
        case "json":
            from irlive.render.json_documents import table_members

            _as_json(job, table_members)
        case "csv":
            from irlive.render.csv_table import CSV_HEADER, csv_rows

            job.for_each_unit(lambda unit: job.headed(CSV_HEADER, _pieces(job, unit, csv_rows)))
        case "markdown":
            from irlive.render.markdown import markdown_heading, markdown_table

            _under_a_heading(job, markdown_heading, markdown_table)
        case "dot":
            from irlive.render.dot import flow_graph

            job.for_each_unit(lambda unit: flow_graph(unit, job.analyses(unit)))


def ranges(job: Job) -> None:
    if job.options.format == "text":
        from irlive.render.text_reports import ranges_heading, text_ranges

        _as_text(job, ranges_heading, text_ranges)
    else:
        from irlive.render.json_documents import ranges_members

        _as_json(job, ranges_members)


def interference(job: Job) -> None:
    match job.options.format:
        case "text":
            from irlive.render.text_reports import text_interference
            from irlive.render.text_table import table_heading

            _as_text(job, table_heading, text_interference)
        case "json":
            from irlive.render.json_documents import interference_members

            _as_json(job, interference_members)
        case "dot":
            from irlive.render.dot import interference_dot

            job.for_each_unit(lambda unit: interference_dot(unit, job.analyses(unit)))


def report(job: Job) -> None:
    def page(unit: Unit) -> list[str]:
        for path in job.options.others:
            from irlive.render.html_pair import html_pair
            from irlive.verification.verdict import Manner

            manner = Manner(job.options.language, job.options.lenient)
            return [html_pair(unit, job.unit(path, any_labels=True), manner, job.only(unit))]
        from irlive.render.html_report import html_report

        return [html_report(unit, job.options.rules, job.procedures(unit), job.analyses(unit))]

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


def _as_json(job: Job, members: Render) -> None:
    from irlive.render.json_documents import document

    job.for_each_unit(lambda unit: document(unit, job.options.rules, printed(job, unit, members)))
