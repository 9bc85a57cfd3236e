"""What every command shares: reading its inputs, writing its output, and reporting errors."""

import gc
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain
from typing import NamedTuple, TypeVar

from irlive.base.decoding import read_file, read_stream
from irlive.base.errors import IRError
from irlive.base.file_kinds import IR_SUFFIXES
from irlive.base.source import Source
from irlive.cli.console import style_for
from irlive.cli.files import expand, file_size
from irlive.cli.output import Output, OutputError
from irlive.cli.parallel.cores import Cores, Granularity
from irlive.cli.progress import Progress
from irlive.ir.packed import PackedProcedure, Unit
from irlive.render.terminal import Style, diagnostic

FOUND_SOMETHING = 1
BAD_INPUT = 2
_FILES = Granularity(pays_from=500_000, batch=100_000, largest=1_000_000)  # bytes
_PAIRS = Granularity(pays_from=200_000, batch=50_000, largest=1 << 40)  # bytes
_PREFETCHING_PAYS_FROM = 3_000_000  # characters

Paths = TypeVar("Paths", bound=Sequence[str | None])
Result = TypeVar("Result")
UnitHandler = Callable[[Unit], Iterable[str]]


class _Transcript(NamedTuple):
    """What a worker would have printed, and how it would have ended."""

    texts: list[tuple[bool, str]]  # each with whether it is for standard error
    status: int
    failed: bool


class _WorkerSetup(NamedTuple):
    """What a worker must know of the command. Its own streams tell it nothing of the terminal."""

    options: Namespace
    style: Style
    error_style: Style


class Job:
    """One run of a command. The command sets `status`, and `report` sets `failed`."""

    def __init__(self, options: Namespace, progress: Progress | None = None) -> None:
        self.options = options
        self.status = 0
        self.failed = False
        self.progress = progress or Progress()
        self.output = Output(options.output, self.progress)
        self.cores = Cores(options.jobs, self.progress)
        self._error_style = style_for(sys.stderr)

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        """Open the output, and keep what is written only if the command does not fail."""
        inputs = list(self.options.others)
        for argument in self.options.files if self.options.output else ():
            with suppress(IRError):  # it is reported in its turn
                inputs += expand(argument, IR_SUFFIXES)
        with self.progress.shown(), self.output.opened(inputs), self.progress.phase(name):
            yield
            if not self.failed:
                self.output.commit()
            elif self.output.would_lose_results():
                message = "not written, because of the errors above"
                self.report(IRError(message, self.options.output))
        if self.options.timings:
            self.say(self.progress.timings())

    def say(self, text: str) -> None:
        """Write to standard error, after whatever results came before."""
        self.output.flush()
        if sys.stderr is not None:
            with self.progress.hidden():
                sys.stderr.write(text)

    def show(self, problem: IRError, severity: str = "error") -> None:
        for each in (problem, *problem.others):
            self.say(diagnostic(each, self._error_style, severity))

    def warn(self, problems: Iterable[IRError]) -> None:
        for problem in problems:
            self.show(problem, "warning")

    def report(self, error: IRError) -> None:
        self.failed = True
        self.show(error)

    def read(self, path: str) -> Source:
        with self.progress.phase("read"):
            if path != "-":
                return read_file(path, self.options.max_size)
            if sys.stdin is None:
                raise IRError("standard input is closed")
            with self.progress.hidden():  # waiting for a person or another program is not work
                return read_stream(sys.stdin.buffer, "<stdin>", self.options.max_size)

    def parse(self, source: Source, *, any_labels: bool = False) -> Unit:
        from irlive.ir.reading.parser import parse_source

        prefetch = None
        if len(source.text) >= _PREFETCHING_PAYS_FROM and self.cores.count() > 1:
            from irlive.cli.parallel.prefetch import prefetcher

            prefetch = prefetcher(self.cores)
        with self.progress.phase("read"):
            watch = self.progress.watch
            return parse_source(source, any_labels=any_labels, watch=watch, prefetch=prefetch)

    def unit(self, path: str, *, any_labels: bool = False) -> Unit:
        self.progress.subject = path
        return self.parse(self.read(path), any_labels=any_labels)

    def for_each_source(
        self, handle: Callable[[Source], Iterable[str]], suffixes: tuple[str, ...] = ()
    ) -> None:
        """Write what `handle` makes of each input. A bad one is reported, and the rest go on.

        A folder stands for its files that have these `suffixes`.
        """
        paths: list[str] = []
        for argument in self.options.files:
            try:
                paths += expand(argument, suffixes)
            except IRError as error:
                self._write_each(paths, handle)
                paths = []
                self.report(error)
        self._write_each(paths, handle)

    def for_each_unit(self, handle: UnitHandler, suffixes: tuple[str, ...] = IR_SUFFIXES) -> None:
        self.for_each_source(lambda source: handle(self.parse(source)), suffixes)

    def for_the_unit(self, handle: UnitHandler) -> None:
        """Write what `handle` makes of the input, for a command that takes only one."""
        first, *others = expand(self.options.files[0], IR_SUFFIXES)
        if others:
            message = f"this stands for {len(others) + 1} files, and the command takes one"
            raise IRError(message, self.options.files[0])
        self.output.write(handle(self.unit(first)))

    def _write_each(self, paths: list[str], handle: Callable[[Source], Iterable[str]]) -> None:
        def write(path: str) -> _Transcript | None:
            if self.progress.subject:
                _free_earlier_inputs()
            try:
                self.progress.subject = path
                self.output.write(handle(self.read(path)))
            except OutputError:
                raise
            except IRError as error:
                self.report(error)
            return None

        while paths and not self.output.has_text:  # only the first output has a header
            write(paths.pop(0))
        sizes, in_a_worker = list(map(file_size, paths)), partial(_transcript, self._worker_setup())
        for transcript in filter(None, self.cores.share(paths, sizes, _FILES, write, in_a_worker)):
            for is_message, text in transcript.texts:
                if is_message:
                    self.say(text)
                else:
                    self.output.write([text])
            self.status = max(self.status, transcript.status)
            self.failed |= transcript.failed

    def judge_pairs(
        self, pairs: Sequence[Paths], judge: "Callable[[Job, Paths], tuple[Result, int]]"
    ) -> Iterator[tuple[Paths, Result]]:
        """Judge pairs of files on every core. `judge` returns a result and an exit status."""
        sizes = [file_size(pair[0]) + file_size(pair[1]) for pair in pairs]
        here = partial(_judged, judge, self)
        in_a_worker = partial(_with_worker_job, self._worker_setup(), judge)
        outcomes = self.cores.share(pairs, sizes, _PAIRS, here, in_a_worker)
        for pair, (result, status) in zip(pairs, outcomes, strict=True):
            self.status = max(self.status, status)
            yield pair, result

    def _worker_setup(self) -> _WorkerSetup:
        return _WorkerSetup(self.options, self.output.style, self._error_style)

    def spaced(self, pieces: Iterator[str]) -> Iterator[str]:
        """Put a blank line before a file's output, unless it is the first."""
        return chain(["\n"], pieces) if self.output.has_text else pieces

    def headed(self, header: str, rows: Iterator[str]) -> Iterator[str]:
        """Put a header before a file's rows, if they are the first."""
        return rows if self.output.has_text else chain([header], rows)

    def procedures(self, unit: Unit) -> list[PackedProcedure]:
        """Return the procedures that --proc names, or else all."""
        return self.named_procedures(unit) or list(unit.procedures.values())

    def named_procedures(self, unit: Unit) -> list[PackedProcedure]:
        return [unit.procedure_named(name) for name in dict.fromkeys(self.options.proc or ())]


class _WorkerJob(Job):
    """A job in a worker process. It records its text, for the command to print in its turn."""

    def __init__(self, setup: _WorkerSetup, progress: Progress) -> None:
        super().__init__(Namespace(**vars(setup.options)), progress)
        self.output.style, self._error_style = setup.style, setup.error_style
        self.cores.keep_to_one()
        self.texts: list[tuple[bool, str]] = []
        self.output.divert(lambda text: self.texts.append((False, text)))

    def say(self, text: str) -> None:
        self.texts.append((True, text))


def _transcript(setup: _WorkerSetup, progress: Progress, path: str) -> _Transcript | None:
    """Run the command on one file, and return what it would have printed."""
    _free_earlier_inputs()
    job = _WorkerJob(setup, progress)
    job.options.files = [path]
    job.options.handler(job)
    return _Transcript(job.texts, job.status, job.failed)


def _with_worker_job(
    setup: _WorkerSetup, judge: Callable[[Job, Paths], Result], progress: Progress, pair: Paths
) -> Result:
    return _judged(judge, _WorkerJob(setup, progress), pair)


def _judged(judge: Callable[[Job, Paths], Result], job: Job, pair: Paths) -> Result:
    _free_earlier_inputs()
    return judge(job, pair)


def _free_earlier_inputs() -> None:
    """Collect their cycles, as the collector is off. Only new objects are scanned."""
    gc.collect(generation=0)
