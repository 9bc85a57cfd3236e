"""The `table` command.

Starting up is most of a small file's time, so each other format is imported only when asked for.
"""

from collections.abc import Iterable
from functools import partial
from itertools import chain

from irlive.base.errors import IRError
from irlive.cli.job import Job
from irlive.cli.procedures import analyses
from irlive.cli.tables import tables
from irlive.ir.packed import Unit
from irlive.render.headings import sets_heading


def table(job: Job) -> None:
    if not (job.options.rounds or job.options.order):
        job.for_each_unit(partial(_table, job))
    elif (form := job.options.format) in ("csv", "dot"):
        raise IRError(f"--rounds has no {form} format", "irlive", hint="use text, markdown or json")
    else:
        job.for_each_unit(partial(_rounds, job, job.options.order or "backward"))


def _table(job: Job, unit: Unit) -> Iterable[str]:
    rules, style = job.options.rules, job.output.style
    match job.options.format:
        case "json":
            from irlive.render.json_documents import JSON_TABLE, document_of

            return document_of(unit, rules, tables(job, unit, JSON_TABLE))
        case "csv":
            from irlive.render.csv_table import CSV_HEADER, CSV_TABLE

            return job.headed(CSV_HEADER, tables(job, unit, CSV_TABLE))
        case "dot":
            from irlive.render.dot import flow_graph

            return flow_graph(unit, analyses(job, unit))
        case "markdown":
            from irlive.render.markdown import MARKDOWN_TABLE, markdown_heading

            heading, texts = markdown_heading(unit), tables(job, unit, MARKDOWN_TABLE)
        case _:
            from irlive.render import text_table

            heading = sets_heading(unit, rules, style)
            if style.has_width:
                parts = chain.from_iterable(map(text_table.text_parts, analyses(job, unit)))
                return job.spaced(chain([heading], text_table.fitted_text(parts, style)))
            texts = tables(job, unit, text_table.PIPED_TABLE)
    return job.spaced(chain([heading], texts))


def _rounds(job: Job, order: str, unit: Unit) -> Iterable[str]:
    from irlive.render.table_rounds import refuse_long_procedures
    from irlive.render.text_rounds import round_parts, rounds_heading

    rules, style = job.options.rules, job.output.style
    refuse_long_procedures(unit, job.procedures(unit))
    match job.options.format:
        case "json":
            from irlive.render.json_documents import document, rounds_members

            members = map(partial(rounds_members, order), analyses(job, unit))
            return document(unit, rules, zip(job.procedures(unit), members, strict=True))
        case "markdown":
            from irlive.render.markdown import markdown_heading, markdown_rounds

            heading = markdown_heading(unit)
            texts = chain.from_iterable(map(partial(markdown_rounds, order), analyses(job, unit)))
            return job.spaced(chain([heading], texts))
        case _:
            from irlive.render.text_table import fitted_text

            heading = rounds_heading(order, unit, rules, style)
            rounds = map(partial(round_parts, order), analyses(job, unit))
            parts = chain.from_iterable(rounds)
            return job.spaced(chain([heading], fitted_text(parts, style)))
