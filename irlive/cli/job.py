"""One run of a command: it hands out the tasks, and prints what they yield."""

import gc
import re
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from time import perf_counter
from typing import TypeVar

from irlive.base import timings
from irlive.base.errors import IRError
from irlive.base.file_kinds import IR_SUFFIXES
from irlive.base.overwriting import Destinations, File
from irlive.base.sharing import Granularity, cores, shared, workers_allowed
from irlive.cli.console import Progress, style_for
from irlive.cli.files import expand, file_size, named_by
from irlive.cli.output import Output
from irlive.cli.request import BAD_INPUT, Message, Request
from irlive.ir.packed import Unit

_STDIN, _STDOUT = 0, 1
_LINE_BREAK = re.compile("\n *")
_USUAL_WORKERS = 8  # at most, which keeps a small container on a large host safe
_MOST_WORKERS = 61  # Windows allows no more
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
        self.progress = Progress()
        self.output = Output(options.output, self.progress)
        style = style_for(
            sys.stdout if options.output in (None, "-") else None, getattr(options, "width", None)
        )
        self.request = Request(options, style, style_for(sys.stderr))

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        """Open the output, and keep what is written only if the command does not fail."""
        self._destinations = Destinations(_outputs(self.options))
        self._destinations.keep_off(_inputs(self.options))
        start = perf_counter()
        timings.seconds.clear()
        with self.output.opened():
            with closing(self.progress), workers_allowed(self.workers(), self.progress.counted):
                yield
            if not self._failed:
                self.output.commit()
            elif self.output.would_lose_results():
                message = "not written, because of the errors above"
                self.report(IRError(message, self.options.output))
        if self.options.timings:
            self.say(_timings(name, perf_counter() - start))

    def workers(self) -> int:
        """Under `ulimit -v` there is one, since each thread of a pool reserves some 70 MB."""
        if sys.platform != "win32":
            import resource

            limits = map(resource.getrlimit, (resource.RLIMIT_AS, resource.RLIMIT_DATA))
            if any(limit != resource.RLIM_INFINITY for limit, _ in limits):
                return 1
        return min(self.options.jobs or min(cores(), _USUAL_WORKERS), _MOST_WORKERS)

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
            self.progress.make_way()
            with suppress(OSError):  # there is nowhere to report that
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
        inputs = self.inputs(suffixes)
        sizes = [file_size(each) if isinstance(each, str) else 0 for each in inputs]
        is_one_file = len(inputs) == 1 and inputs == self.options.files
        if getattr(self.options, "format", None) == "json" and not is_one_file:
            task = partial(_on_one_line, task)
        work = partial(_file_printed, task, self.request._replace(is_one_of_many=len(inputs) > 2))
        results = shared(work, inputs, sizes, _FILES)
        for printed in self.progress.counted(results, [1] * len(inputs), "files"):
            self.print(printed, between if self.output.has_text else header)

    def inputs(self, suffixes: tuple[str, ...]) -> list[str | IRError]:
        """An argument that stands for no file is given as its error, to be reported in its turn."""
        inputs: list[str | IRError] = []
        for argument in self.options.files:
            try:
                inputs += expand(argument, suffixes)
            except IRError as error:
                inputs.append(error)
        return inputs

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
        work = partial(_judged, judge, self.request._replace(is_one_of_many=True))
        outcomes = self.progress.counted(
            shared(work, pairs, sizes, _PAIRS), [1] * len(pairs), "pairs"
        )
        for pair, (result, status) in zip(pairs, outcomes, strict=True):
            self.status = max(self.status, status)
            yield pair, result


def _timings(command: str, total: float) -> str:
    """The command's own share is whatever the other phases leave. Those add up over all cores."""
    rest = max(0.0, total - sum(timings.seconds.values()))
    lines = [*timings.seconds.items(), (command, rest), ("total", total)]
    return "".join(f"{name:13}{seconds:9.3f} s\n" for name, seconds in lines)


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
    for command in (options.command, *dict(getattr(options, "passes", ())).values()):
        yield from named_by(command)


def _file_printed(task: FileTask, request: Request, path: str | IRError) -> Iterator[str | Message]:
    if request.is_one_of_many:  # the collector is off, and earlier inputs leave cycles
        gc.collect(generation=0)
    try:
        if isinstance(path, IRError):
            raise path
        yield from task(request, path)
    except IRError as error:
        yield request.error(error)


def _on_one_line(task: FileTask, request: Request, path: str) -> Printed:
    """Write a JSON document as one line of JSON Lines. No string of it has a raw line break."""
    ending = ""
    for each in task(request, path):
        if isinstance(each, str):
            yield _LINE_BREAK.sub("", each)
            ending = "\n"
        else:
            yield from filter(None, [ending, each])
            ending = ""
    yield from filter(None, [ending])


def _judged(judge: Callable[[Request, Paths], Result], request: Request, pair: Paths) -> Result:
    gc.collect(generation=0)
    return judge(request, pair)
