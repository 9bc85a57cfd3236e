"""What every command shares: its inputs, its output, its errors and its clock."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from irlive.cli.console import style_for
from irlive.cli.cores import Cores, Measure, file_size
from irlive.cli.files import expand
from irlive.cli.output import Output
from irlive.cli.progress import Progress
from irlive.errors import IRError
from irlive.render.diagnostics import diagnostic
from irlive.source import Source
from irlive.suffixes import IR_SUFFIXES
from irlive.text.decoding import read_file, read_stream

if TYPE_CHECKING:
    from irlive.analysis.procedure import Analysis
    from irlive.ir import Procedure, Unit

FOUND_SOMETHING = 1
BAD_INPUT = 2
_FILES = Measure(pays_from=500_000, batch=100_000, largest=1_000_000)  # bytes
_READING_PAYS_FROM = 3_000_000  # characters


class Job:
    def __init__(self, options: Namespace, progress: Progress | None = None) -> None:
        self.options = options
        self.status = 0
        self.failed = False
        self.progress = progress or Progress()
        self.output = Output(options.output, self.progress)
        self.cores = Cores(options.jobs, self.progress)

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        inputs = list(self.options.others)
        for argument in self.options.files if self.options.output else ():
            with suppress(IRError):  # it is reported in its turn
                inputs += expand(argument, IR_SUFFIXES)
        with (
            self.progress.shown(),
            self.output.opened(inputs),
            self.progress.phase(name),
        ):
            yield
            if not self.failed:
                self.output.commit()
            elif self.output.would_lose_results():
                self.report(
                    IRError("not written, because of the errors above", self.options.output)
                )
        if self.options.timings:
            self.say(self.progress.timings())

    def say(self, text: str) -> None:
        """To standard error, after whatever results came before it."""
        self.output.flush()
        if sys.stderr is not None:
            with self.progress.hidden():
                sys.stderr.write(text)

    def show(self, problem: IRError, severity: str = "error") -> None:
        for each in (problem, *problem.others):
            self.say(diagnostic(each, style_for(sys.stderr), severity))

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

    def for_each_source(
        self, handle: Callable[[Source], Iterable[str]], suffixes: tuple[str, ...] = ()
    ) -> None:
        """Write what `handle` makes of each input. A bad one is reported, and the rest go on.

        A folder stands for its files with these `suffixes`.
        """

        def write(path: str) -> Transcript:
            with self._reporting():
                self.progress.subject = path
                self.output.write(handle(self.read(path)))
            return Transcript([], 0, False)

        def write_all(paths: list[str]) -> None:
            while paths and not self.output.has_text:  # only the first output has a header
                write(paths.pop(0))
            sizes, elsewhere = list(map(file_size, paths)), partial(_transcript, self.options)
            for transcript in self.cores.share(paths, sizes, _FILES, write, elsewhere):
                self._replay(transcript)

        paths: list[str] = []
        for argument in self.options.files:
            try:
                paths += expand(argument, suffixes)
            except IRError as error:
                write_all(paths)
                paths.clear()
                self.report(error)
        write_all(paths)

    def _replay(self, transcript: "Transcript") -> None:
        for is_message, text in transcript.texts:
            if is_message:
                self.say(text)
            else:
                self.output.write([text])
        self.status = max(self.status, transcript.status)
        self.failed |= transcript.failed

    def for_each_unit(
        self, handle: "Callable[[Unit], Iterable[str]]", suffixes: tuple[str, ...] = IR_SUFFIXES
    ) -> None:
        self.for_each_source(lambda source: handle(self.parse(source)), suffixes)

    def spaced(self, pieces: Iterator[str]) -> Iterator[str]:
        """A blank line between files."""
        return chain(["\n"], pieces) if self.output.has_text else pieces

    def headed(self, header: str, rows: Iterator[str]) -> Iterator[str]:
        """One header, however many files follow."""
        return rows if self.output.has_text else chain([header], rows)

    def for_the_unit(self, handle: "Callable[[Unit], Iterable[str]]") -> None:
        """For the commands that take one program."""
        first, *others = expand(self.options.files[0], IR_SUFFIXES)
        if others:
            message = f"this stands for {len(others) + 1} files, and the command takes one"
            raise IRError(message, self.options.files[0])
        self.output.write(handle(self.unit(first)))

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except IRError as error:
            self.report(error)

    def unit(self, path: str, *, any_labels: bool = False) -> "Unit":
        self.progress.subject = path
        return self.parse(self.read(path), any_labels=any_labels)

    def parse(self, source: Source, *, any_labels: bool = False) -> "Unit":
        from irlive.syntax.parser import parse_source

        helpers = None
        if len(source.text) >= _READING_PAYS_FROM and self.cores.count() > 1:
            from irlive.syntax.shortcuts.ahead import Helpers

            helpers = Helpers(self.cores.count(), self.cores.map)
        with self.progress.phase("read"):
            return parse_source(
                source, watch=self.progress.watch, helpers=helpers, any_labels=any_labels
            )

    def procedures(self, unit: "Unit") -> "list[Procedure]":
        names = dict.fromkeys(self.options.proc or unit.procedures)
        return [unit.procedure_named(name) for name in names]

    def only(self, unit: "Unit") -> "list[Procedure]":
        """Those that --proc names, which may be none."""
        return self.procedures(unit) if self.options.proc else []

    def analyze(self, unit: "Unit", procedure: "Procedure") -> "Analysis":
        from irlive.analysis.procedure import analyze_procedure

        return analyze_procedure(unit, procedure, self.options.rules, self.progress.phase)

    def analyses(self, unit: "Unit") -> "Iterator[Analysis]":
        """Solved one at a time, but a wrong --proc is refused before anything is written."""
        return (self.analyze(unit, procedure) for procedure in self.procedures(unit))


class Transcript(NamedTuple):
    texts: list[tuple[bool, str]]  # whether each is a message or a result
    status: int
    failed: bool


class WorkerJob(Job):
    """A worker's job, whose output the command prints in its turn."""

    def __init__(self, options: Namespace, progress: Progress) -> None:
        super().__init__(Namespace(**vars(options)), progress)
        self.cores.keep_to_one()
        self.texts: list[tuple[bool, str]] = []
        self.output.divert(lambda text: self.texts.append((False, text)))

    def say(self, text: str) -> None:
        self.texts.append((True, text))


def _transcript(options: Namespace, progress: Progress, path: str) -> Transcript:
    """Of the whole command, on one of its files."""
    job = WorkerJob(options, progress)
    job.options.files = [path]
    options.handler(job)
    return Transcript(job.texts, job.status, job.failed)
