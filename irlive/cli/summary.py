"""The `summary` command."""

from collections.abc import Iterable

from irlive.analysis.summary import summary_row
from irlive.cli.job import Job
from irlive.cli.procedures import derived
from irlive.ir import Unit


def summary(job: Job) -> None:
    rules = job.options.rules

    def handle(unit: Unit) -> Iterable[str]:
        rows = list(derived(job, unit, summary_row))
        if job.options.format == "text":
            from irlive.render.text_reports import text_summary

            return job.spaced(text_summary(unit, rules, rows, job.output.style))
        if job.options.format == "csv":
            from irlive.render.csv_table import SUMMARY_HEADER, summary_rows

            return job.headed(SUMMARY_HEADER, summary_rows(unit, rows))
        from irlive.render.json_documents import summary_document

        return summary_document(unit, rules, rows)

    job.for_each_unit(handle)
