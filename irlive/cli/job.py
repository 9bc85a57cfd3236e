"""One run of a command: it hands out the tasks, and prints what they yield."""

import gc
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import TypeVar

from irlive.base.cores import Granularity
from irlive.base.errors import IRError
from irlive.base.file_kinds import IR_SUFFIXES
from irlive.base.overwriting import Destinations, File
from irlive.cli.console import style_for
from irlive.cli.files import expand, file_size, named_by
from irlive.cli.output import Output
from irlive.cli.request import BAD_INPUT, Message, Request
from irlive.cli.workers import Workers
from irlive.ir.packed import Unit

_STDIN, _STDOUT = 0, 1
_FILES = Granularity(pays_from=500_000, batch=100_000, largest=1_000_000)  # bytes
_PAIRS = Granularity(pays_from=200_000, batch=50_000, largest=1 << 40)  # bytes

Paths = TypeVar("Paths", bound=Sequence[str | None])
Result = TypeVar("Result")
Printed = Iterable[str | Message]
FileTask = Callable[[Request, str], Printed]  # it is given a path, and a worker can import it


class Job:
    def __init__(self, options: Namespace) -> None:
        self.options, self.status = options, 0
        self._failed = False
        cores = Workers(options.jobs)
        self.progress = cores.progress
        self.output = Output(options.output, self.progress)
        style = style_for(
            sys.stdout if options.output in (None, "-") else None, getattr(options, "width", None)
        )
        self.request = Request(options, style, style_for(sys.stderr), cores)

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        """Open the output, and keep what is written only if the command does not fail."""
        self._destinations = Destinations(_outputs(self.options))
        self._destinations.keep_off(_inputs(self.options))
        with self.progress.shown(), self.output.opened(), self.progress.phase(name):
            with closing(self.request.cores):
                yield
            if not self._failed:
                self.output.commit()
            elif self.output.would_lose_results():
                message = "not written, because of the errors above"
                self.report(IRError(message, self.options.output))
        if self.options.timings:
            self.say(self.progress.timings())

    def keep_results(self) -> None:
        """Finish the output now, so that a failure to write some further file cannot lose it."""
        if not self._failed:
            self.output.commit()

    def print(self, printed: Printed, lead: str = "") -> None:
        """Write each text to the output, with `lead` before the first, and say each message."""
        for each in printed:
            if isinstance(each, str):
                self.output.write(lead + each)
                lead = ""
            else:
                self.say(each.text)
                self._failed |= each.status == BAD_INPUT
                self.status = max(self.status, each.status)

    def say(self, text: str) -> None:
        """Write to standard error, after whatever results came before."""
        self.output.flush()
        if text and sys.stderr is not None:
            with self.progress.hidden(), suppress(OSError):  # there is nowhere to report that
                sys.stderr.write(text)

    def warn(self, problems: Iterable[IRError]) -> None:
        self.print(self.request.warnings(problems))

    def report(self, error: IRError) -> None:
        self.print([self.request.error(error)])

    def for_each_file(
        self, task: FileTask, suffixes: tuple[str, ...], header: str = "", between: str = ""
    ) -> None:
        """Print what the task makes of each input. A bad one is reported, and the rest go on.

        A folder stands for its files that have these `suffixes`.
        """
        inputs: list[str | IRError] = []
        for argument in self.options.files:
            try:
                inputs += expand(argument, suffixes)
            except IRError as error:
                inputs.append(error)
        sizes = [file_size(each) if isinstance(each, str) else 0 for each in inputs]
        work = partial(_file_printed, task, self.request)
        for printed in self.request.cores.map(work, inputs, sizes, _FILES):
            self.print(printed, between if self.output.has_text else header)

    def the_unit(self) -> Unit:
        """Read the input of a command that takes only one."""
        first, *others = expand(self.options.files[0], IR_SUFFIXES)
        if others:
            message = f"this stands for {len(others) + 1} files, and the command takes one"
            raise IRError(message, self.options.files[0])
        return self.request.unit(first)

    def judge_pairs(
        self, pairs: Sequence[Paths], judge: Callable[[Request, Paths], tuple[Result, int]]
    ) -> Iterator[tuple[Paths, Result]]:
        """Judge pairs of files on every core. `judge` returns a result and an exit status."""
        self._destinations.keep_off(path for pair in pairs for path in pair if path)
        sizes = [file_size(pair[0]) + file_size(pair[1]) for pair in pairs]
        outcomes = self.request.cores.map(
            partial(_judged, judge, self.request), pairs, sizes, _PAIRS
        )
        for pair, (result, status) in zip(pairs, outcomes, strict=True):
            self.status = max(self.status, status)
            yield pair, result


def _outputs(options: Namespace) -> Iterator[File]:
    yield _STDOUT if options.output in (None, "-") else options.output
    if chart := getattr(options, "chart", None):
        yield chart
    if folder := getattr(options, "save", None):
        from irlive.fuzz.run.saved import files_written_in

        yield from files_written_in(folder)


def _inputs(options: Namespace) -> Iterator[File]:
    """Yield every file that the arguments stand for, and those that the user's command names."""
    for argument in (*options.files, *options.others):
        with suppress(IRError):  # it is reported in its turn
            yield from [_STDIN] if argument == "-" else expand(argument, IR_SUFFIXES)
    yield from named_by(options.command)


def _file_printed(task: FileTask, request: Request, path: str | IRError) -> Iterator[str | Message]:
    """An argument that stood for no file is given as its error, to be reported in its turn."""
    if request.cores.progress.subject:  # the collector is off, and earlier inputs leave cycles
        gc.collect(generation=0)
    try:
        if isinstance(path, IRError):
            raise path
        request.cores.progress.subject = path
        yield from task(request, path)
    except IRError as error:
        yield request.error(error)


def _judged(judge: Callable[[Request, Paths], Result], request: Request, pair: Paths) -> Result:
    gc.collect(generation=0)
    return judge(request, pair)
