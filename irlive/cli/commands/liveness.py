"""The commands that show liveness, and what follows from it."""

from functools import partial

from irlive.base.errors import IRError
from irlive.base.file_kinds import IR_SUFFIXES
from irlive.cli.job import Job, Printed
from irlive.cli.request import Request
from irlive.table.entry import format_named, show
from irlive.table.formats.format import Format
from irlive.table.options import (
    FLOW_GRAPH,
    INTERFERENCE,
    RANGES,
    ROUNDS,
    SUMMARY,
    TABLE,
    TableOptions,
)


def table(job: Job) -> None:
    options = job.options
    shown = TableOptions(TABLE, options.rules, options.proc)
    part = [
        f"--{name}" for name in ("line", "pos", "var", "columns", "blocks") if vars(options)[name]
    ]
    if options.rounds or options.order:
        if options.format in ("csv", "dot"):
            hint = "use text, markdown or json"
            raise IRError(f"--rounds has no {options.format} format", hint=hint)
        if options.line or options.pos or options.var:
            hint = "each round shows every row; --proc chooses a procedure"
            raise IRError(f"--rounds cannot follow {part[0]}", hint=hint)
        shown = shown._replace(view=ROUNDS, order=options.order or "backward")
    elif options.format == "dot":
        if part:
            hint = "dot is the whole flow graph; use text, csv, markdown or json"
            raise IRError(f"the dot format cannot follow {part[0]}", hint=hint)
        shown = shown._replace(view=FLOW_GRAPH)
    shown = shown._replace(lines=options.line, positions=options.pos, variables=options.var)
    _show_each(job, shown._replace(blocks=options.blocks).with_columns(options.columns))


def summary(job: Job) -> None:
    _show_each(job, TableOptions(SUMMARY, job.options.rules, job.options.proc))


def ranges(job: Job) -> None:
    options = job.options
    shown = TableOptions(RANGES, options.rules, options.proc, variables=options.var)
    _show_each(job, shown._replace(lines=options.line, positions=options.pos))


def interference(job: Job) -> None:
    options = job.options
    _show_each(job, TableOptions(INTERFERENCE, options.rules, options.proc, variables=options.var))


def _show_each(job: Job, shown: TableOptions) -> None:
    if job.options.width and job.options.format != "text":
        raise IRError(f"--width is for text, and the format is {job.options.format}")
    form = format_named(job.options.format, shown, job.request.style)
    job.for_each_file(partial(_show_file, form), IR_SUFFIXES, form.header(), form.between_files)


def _show_file(form: Format, request: Request, path: str) -> Printed:
    warnings: list[IRError] = []
    yield from show(request.unit(path), form, warnings.append)
    yield from request.warnings(warnings)


def report(job: Job) -> None:
    from irlive.pages.entry import pair_page, report_page

    request, options, unit = job.request, job.options, job.the_unit()
    if options.others:
        target = request.unit(*options.others, any_labels=True)
        job.print([pair_page(unit, target, options.language, options.lenient, options.proc)])
    else:
        job.print([report_page(unit, options.rules, options.proc)])
