"""What every command shares: its inputs, its output, its errors and its clock."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import TYPE_CHECKING

from irlive.cli.console import style_for
from irlive.cli.files import expand
from irlive.cli.output import Output
from irlive.cli.progress import Progress
from irlive.cli.second_core import SecondCore, second_core_pays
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


class Job:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.status = 0
        self.failed = False
        self.progress = Progress()
        self.output = Output(options.output, self.progress)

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
        for argument in self.options.files:
            with self._reporting():
                for path in expand(argument, suffixes):
                    with self._reporting():
                        self.progress.subject = path
                        self.output.write(handle(self.read(path)))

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

        with self.progress.phase("read"), SecondCore() as core:
            delegate = core.start if second_core_pays(source) else None
            return parse_source(
                source, watch=self.progress.watch, delegate=delegate, any_labels=any_labels
            )

    def cores(self) -> int:
        """How many things to do at once."""
        if self.options.jobs:
            return int(self.options.jobs)
        if sys.platform == "linux":
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1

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
