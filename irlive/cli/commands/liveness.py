"""The commands that print what follows from the live sets.

Starting up is most of a small file's time, so each other format is imported only when asked for.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

from irlive.cli.job import Job
from irlive.cli.procedures import Render, analyses, joined, printed
from irlive.cli.tables import summaries
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.render import text_reports
from irlive.render.headings import sets_heading
from irlive.render.terminal import Style


def ranges(job: Job) -> None:
    if job.options.format == "text":
        _as_text(job, text_reports.ranges_heading, text_reports.text_ranges)
    else:
        from irlive.render.json_documents import ranges_members

        _as_json(job, ranges_members)


def interference(job: Job) -> None:
    match job.options.format:
        case "text":
            _as_text(job, sets_heading, text_reports.text_interference)
        case "json":
            from irlive.render.json_documents import interference_members

            _as_json(job, interference_members)
        case "dot":
            from irlive.render.dot import interference_dot

            job.for_each_unit(lambda unit: interference_dot(unit, analyses(job, unit)))


def summary(job: Job) -> None:
    rules = job.options.rules

    def handle(unit: Unit) -> Iterable[str]:
        rows = summaries(job, unit)
        if job.options.format == "text":
            return job.spaced(text_reports.text_summary(unit, rules, rows, job.output.style))
        if job.options.format == "csv":
            from irlive.render.csv_table import SUMMARY_HEADER, summary_rows

            return job.headed(SUMMARY_HEADER, summary_rows(unit, rows))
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


def _as_text(
    job: Job,
    heading: Callable[[Unit, str, Style], str],
    render: Callable[[Style, Analysis], Iterable[str]],
) -> None:
    rules, style = job.options.rules, job.output.style

    def handle(unit: Unit) -> Iterable[str]:
        texts = printed(job, unit, partial(render, style))
        return job.spaced(chain([heading(unit, rules, style)], joined(texts)))

    job.for_each_unit(handle)


def _as_json(job: Job, members: Render) -> None:
    from irlive.render.json_documents import document

    job.for_each_unit(lambda unit: document(unit, job.options.rules, printed(job, unit, members)))
