"""The commands that show liveness, and what follows from it."""

import os
from collections.abc import Iterator
from functools import partial
from typing import Any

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
        _show_each(job, FLOW_GRAPH if options.format == "dot" else TABLE)
    elif options.format in ("csv", "dot"):
        hint = "use text, markdown or json"
        raise IRError(f"--rounds has no {options.format} format", hint=hint)
    else:
        _show_each(job, ROUNDS, order=options.order or "backward")


def summary(job: Job) -> None:
    _show_each(job, SUMMARY)


def ranges(job: Job) -> None:
    _show_each(job, RANGES)


def interference(job: Job) -> None:
    _show_each(job, INTERFERENCE)


def _show_each(job: Job, view: str, **more: Any) -> None:
    shown = Shown(view, job.options.rules, job.options.proc, **more)
    if job.options.width and job.options.format != "text":
        raise IRError(f"--width is for text, and the format is {job.options.format}")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy would start threads that irlive never uses
    form = format_named(job.options.format, shown.view, job.request.style)
    task = partial(_show_file, shown, form)
    job.for_each_file(task, IR_SUFFIXES, form.header(shown), form.between_files)


def _show_file(shown: Shown, form: Format, request: Request, path: str) -> Iterator[str]:
    return show(request.unit(path), shown, form, request.cores)
