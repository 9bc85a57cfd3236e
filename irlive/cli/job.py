"""What every command shares: its inputs, its output, its errors and its clock."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from irlive.cli.output import Output, style_for
from irlive.cli.progress import Progress
from irlive.errors import IRError
from irlive.render.diagnostics import diagnostic
from irlive.source import Source
from irlive.text.decoding import read_file, read_stream

if TYPE_CHECKING:
    from irlive.analysis.procedure import Analysis
    from irlive.ir import Procedure, Unit

FOUND_SOMETHING = 1
BAD_INPUT = 2


class Job:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.status = 0
        self.failed = False
        self.progress = Progress()
        self.output = Output(options.output, self.progress)

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        inputs = [*self.options.files, getattr(self.options, "second", None)]
        with (
            self.progress.shown(),
            self.output.opened([*filter(None, inputs)]),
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

    def for_each_source(self, handle: Callable[[Source], Iterable[str]]) -> None:
        """Write what `handle` makes of each input. A bad one is reported, and the rest go on."""
        for path in self.options.files:
            self.progress.subject = path
            try:
                self.output.write(handle(self.read(path)))
            except IRError as error:
                self.report(error)

    def for_each_unit(self, handle: "Callable[[Unit], Iterable[str]]") -> None:
        self.for_each_source(lambda source: handle(self._parse(source)))

    def unit(self, path: str) -> "Unit":
        self.progress.subject = path
        return self._parse(self.read(path))

    def _parse(self, source: Source) -> "Unit":
        from irlive.syntax.parser import parse_source

        with self.progress.phase("read"):
            return parse_source(source, watch=self.progress.watch)

    def procedures(self, unit: "Unit") -> "list[Procedure]":
        names = dict.fromkeys(self.options.proc or unit.procedures)
        return [unit.procedure_named(name) for name in names]

    def analyze(self, unit: "Unit", procedure: "Procedure") -> "Analysis":
        from irlive.analysis.procedure import analyze_procedure

        return analyze_procedure(unit, procedure, self.options.rules, self.progress.phase)

    def analyses(self, unit: "Unit") -> "Iterator[Analysis]":
        """Solved one at a time, but a wrong --proc is refused before anything is written."""
        return (self.analyze(unit, procedure) for procedure in self.procedures(unit))
