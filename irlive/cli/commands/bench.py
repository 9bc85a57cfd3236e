"""The `bench` command."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, tee

from irlive.base.errors import IRError
from irlive.base.file_kinds import IR_SUFFIXES
from irlive.base.wording import quote
from irlive.bench import chart
from irlive.bench.comparison import Contest, Passes, Point, language_of, machine
from irlive.bench.formats import FORMATS, Setting
from irlive.bench.timing import has_failed, irlive
from irlive.cli.flags import BENCH_SIZES
from irlive.cli.job import Job
from irlive.cli.output import Output
from irlive.cli.request import FOUND_SOMETHING
from irlive.fuzz.generate import LARGE_SHAPES
from irlive.fuzz.run.command import FILE_MARK

_OWN_NAME = "irlive"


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
        picture.write_bytes(chart.drawn({setting.inputs(): points}, options.chart))
        picture.commit()


def _time(job: Job) -> tuple[Setting, list[Point]]:
    options, passes = job.options, _passes(job)
    has_irlive, tell = len(passes) < 2, partial(job.progress.show, unit="runs")
    own = {_OWN_NAME: irlive("table", FILE_MARK, "--jobs", job.workers())}
    every = {**own, **passes} if has_irlive else passes
    contest = Contest(every, options.timeout, options.repeats, tell, any_output=options.any_output)
    if options.files:
        shape, language, results = None, None, _of_files(job, contest)
    else:
        shape, sizes = options.shape or LARGE_SHAPES[0], sorted(set(options.sizes or BENCH_SIZES))
        language = options.language or language_of(next(iter(passes.values()), ()), options.timeout)
        results = contest.of_sizes(shape, language, sizes)
    setting = Setting(passes, has_irlive, shape, language, options.repeats, machine())
    to_print, to_keep = tee(chain.from_iterable(results))
    for piece in FORMATS[options.format](setting, to_print, job.request.style):
        job.print([piece])
        job.output.flush()
    points = list(to_keep)
    if any(has_failed(each.result) for each in points):
        job.status = max(job.status, FOUND_SOMETHING)
    return setting, points


def _passes(job: Job) -> Passes:
    named, command = job.options.passes, job.options.command
    if "--" in command:
        hint = 'to compare passes, name each one: --pass "a=java A" --pass "b=java B"'
        job.warn([IRError("everything after the first -- is one command", hint=hint)])
    named = [*named, ("command", command)] if command else named
    names = [name for name, _ in named] + ([_OWN_NAME] if len(named) < 2 else [])
    if repeated := [name for name in names if names.count(name) > 1]:
        raise IRError(f"two passes are named {quote(repeated[0])}")
    return dict(named)


def _of_files(job: Job, contest: Contest) -> Iterator[list[Point]]:
    """A bad file is reported, and the rest go on."""
    inputs = job.inputs(IR_SUFFIXES)
    for path in job.progress.counted(iter(inputs), [1] * len(inputs), "files"):
        try:
            if isinstance(path, IRError):
                raise path
            unit = job.request.unit(path)
        except IRError as error:
            job.report(error)
        else:
            yield contest.of_file(unit)
