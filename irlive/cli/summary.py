"""The `summary` command."""

from collections.abc import Iterable

from irlive.analysis.summary import SummaryRow, summary_row
from irlive.cli.job import Job
from irlive.cli.second_core import second_core_pays
from irlive.ir import Unit
from irlive.source import Source
from irlive.suffixes import IR_SUFFIXES


def summary(job: Job) -> None:
    rules = job.options.rules

    def handle(source: Source) -> Iterable[str]:
        unit, rows = _summary_rows(job, source)
        if job.options.format == "text":
            from irlive.render.text_reports import text_summary

            return job.spaced(text_summary(unit, rules, rows, job.output.style))
        if job.options.format == "csv":
            from irlive.render.csv_table import SUMMARY_HEADER, summary_rows

            return job.headed(SUMMARY_HEADER, summary_rows(unit, rows))
        from irlive.render.json_documents import summary_document

        return summary_document(unit, rules, rows)

    job.for_each_source(handle, IR_SUFFIXES)


def _summary_rows(job: Job, source: Source) -> tuple[Unit, list[SummaryRow]]:
    if second_core_pays(source) and not job.options.proc:
        from irlive.cli.halves import summary_by_halves

        return summary_by_halves(job, source)
    unit = job.parse(source)
    return unit, list(map(summary_row, job.analyses(unit)))
