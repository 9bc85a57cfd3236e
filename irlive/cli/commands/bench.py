"""The `bench` command."""

from collections.abc import Iterator
from itertools import tee

from irlive.base.errors import IRError
from irlive.base.file_kinds import IR_SUFFIXES
from irlive.bench import chart
from irlive.bench.comparison import Bench, machine
from irlive.bench.formats import FORMATS, Setting
from irlive.bench.growth import Point
from irlive.cli.files import expand
from irlive.cli.flags import BENCH_SIZES
from irlive.cli.job import Job
from irlive.cli.output import Output
from irlive.fuzz.generate import LARGE_SHAPES
from irlive.ir.packed import Unit


def bench(job: Job) -> None:
    options = job.options
    for flag in ("shape", "sizes", "language") if options.files else ():
        if vars(options)[flag]:
            name = "--as" if flag == "language" else f"--{flag}"
            raise IRError(f"{name} is for generated procedures, and files are given")
    if not options.chart:
        _time(job)
        return
    chart.refuse_if_impossible(options.chart)
    picture = Output(options.chart, job.progress)
    with picture.opened():  # before the timing, which a bad name would waste
        setting, points = _time(job)
        job.keep_results()
        picture.write_bytes(chart.drawn({setting.inputs(): points}, options.chart, setting.names()))
        picture.commit()


def _time(job: Job) -> tuple[Setting, list[Point]]:
    options = job.options

    timer = Bench(options.command, options.timeout, options.repeats, job.progress.show)
    if options.files:
        shape, language, points = None, None, timer.of_files(_units(job))
    else:
        shape, language = options.shape or LARGE_SHAPES[0], options.language or timer.language()
        points = timer.of_sizes(shape, language, options.sizes or BENCH_SIZES)
    setting = Setting(options.command, shape, language, options.repeats, machine())
    to_print, to_draw = tee(points)
    for piece in FORMATS[options.format](setting, to_print, job.request.style):
        job.print([piece])
        job.output.flush()
    return setting, list(to_draw)


def _units(job: Job) -> Iterator[Unit]:
    """A bad file is reported, and the rest go on."""
    for argument in job.options.files:
        paths = []
        try:
            paths = expand(argument, IR_SUFFIXES)
        except IRError as error:
            job.report(error)
        for path in paths:
            try:
                yield job.request.unit(path)
            except IRError as error:
                job.report(error)
