"""The commands that print liveness. Each imports only the format that was asked for."""

from collections.abc import Callable, Iterable, Iterator

from irlive.analysis.procedure import Analysis
from irlive.cli.job import Job
from irlive.ir import Unit
from irlive.render.terminal import Style


def table(job: Job) -> None:
    match job.options.format:
        case "text":
            from irlive.render.text_table import text_table

            _as_text(job, text_table)
        case "json":
            from irlive.render.json_documents import table_members

            _as_json(job, table_members)
        case "csv":
            from irlive.render.csv_table import CSV_HEADER, csv_rows

            job.for_each_unit(
                lambda unit: job.headed(CSV_HEADER, csv_rows(unit, job.analyses(unit)))
            )
        case "markdown":
            from irlive.render.markdown import markdown_table

            job.for_each_unit(lambda unit: job.spaced(markdown_table(unit, job.analyses(unit))))
        case "dot":
            from irlive.render.dot import flow_graph

            job.for_each_unit(lambda unit: flow_graph(unit, job.analyses(unit)))


def ranges(job: Job) -> None:
    if job.options.format == "text":
        from irlive.render.text_reports import text_ranges

        _as_text(job, text_ranges)
    else:
        from irlive.render.json_documents import ranges_members

        _as_json(job, ranges_members)


def interference(job: Job) -> None:
    match job.options.format:
        case "text":
            from irlive.render.text_reports import text_interference

            _as_text(job, text_interference)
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


def _as_text(
    job: Job, render: Callable[[Unit, str, Iterable[Analysis], Style], Iterator[str]]
) -> None:
    rules, style = job.options.rules, job.output.style
    job.for_each_unit(lambda unit: job.spaced(render(unit, rules, job.analyses(unit), style)))


def _as_json(job: Job, members: Callable[[Analysis], Iterable[str]]) -> None:
    from irlive.render.json_documents import document

    def handle(unit: Unit) -> Iterator[str]:
        procedures = ((each.procedure, members(each)) for each in job.analyses(unit))
        return document(unit, job.options.rules, procedures)

    job.for_each_unit(handle)
