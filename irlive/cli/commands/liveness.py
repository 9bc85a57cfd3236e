"""The commands that show liveness, and what follows from it."""

import os
from argparse import Namespace
from collections.abc import Iterator
from functools import partial

from irlive.base.errors import IRError
from irlive.base.file_kinds import IR_SUFFIXES
from irlive.cli.job import Job
from irlive.cli.request import Request
from irlive.table.entry import format_named, show
from irlive.table.formats.format import Format
from irlive.table.shown import FLOW_GRAPH, INTERFERENCE, RANGES, ROUNDS, SUMMARY, TABLE, Shown


def table(job: Job) -> None:
    options = job.options
    if not (options.rounds or options.order):
        _show_each(job, _shown(FLOW_GRAPH if options.format == "dot" else TABLE, options))
    elif options.format in ("csv", "dot"):
        hint = "use text, markdown or json"
        raise IRError(f"--rounds has no {options.format} format", hint=hint)
    else:
        _show_each(job, _shown(ROUNDS, options)._replace(order=options.order or "backward"))


def summary(job: Job) -> None:
    _show_each(job, _shown(SUMMARY, job.options))


def ranges(job: Job) -> None:
    _show_each(job, _shown(RANGES, job.options))


def interference(job: Job) -> None:
    _show_each(job, _shown(INTERFERENCE, job.options))


def _shown(view: str, options: Namespace) -> Shown:
    return Shown(view, options.rules, options.proc)


def _show_each(job: Job, shown: Shown) -> None:
    if job.options.width and job.options.format != "text":
        raise IRError(f"--width is for text, and the format is {job.options.format}")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy would start threads that irlive never uses
    form = format_named(job.options.format, shown.view, job.request.style)
    task = partial(_show_file, shown, form)
    job.for_each_file(task, IR_SUFFIXES, form.header(shown), form.between_files)


def _show_file(shown: Shown, form: Format, request: Request, path: str) -> Iterator[str]:
    return show(request.unit(path), shown, form, request.cores)
