"""What the user has asked of a command, and how its inputs are read.

A task gets a Request, and yields what is to be printed. So any process can do it.
"""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from irlive.base.decoding import read_file, read_stream
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.base.terminal import Style, diagnostic
from irlive.base.timings import Phase
from irlive.ir.packed import Unit

FOUND_SOMETHING = 1
BAD_INPUT = 2


class Message(NamedTuple):
    """Some text for standard error, and the exit status that it calls for."""

    text: str = ""
    status: int = 0


class Request(NamedTuple):
    options: Namespace
    style: Style  # of the output
    error_style: Style
    is_one_of_many: bool = False  # then loading the fast readers pays for any file

    def read(self, path: str) -> Source:
        with Phase("read"):
            if path != "-":
                return read_file(path, self.options.max_size)
            if sys.stdin is None:
                raise IRError("standard input is closed")
            return read_stream(sys.stdin.buffer, "<stdin>", self.options.max_size)

    def parse(self, source: Source, *, any_labels: bool = False) -> Unit:
        from irlive.ir.reading.parser import LOADING_FAST_PATHS_PAYS_FROM, parse_source

        they_pay = self.is_one_of_many or len(source.text) >= LOADING_FAST_PATHS_PAYS_FROM
        with Phase("read"):
            return parse_source(source, any_labels=any_labels, fast_paths=they_pay)

    def unit(self, path: str, *, any_labels: bool = False) -> Unit:
        return self.parse(self.read(path), any_labels=any_labels)

    def error(self, problem: IRError, status: int = BAD_INPUT) -> Message:
        texts = (diagnostic(each, self.error_style) for each in (problem, *problem.others))
        return Message("".join(texts), status)

    def warnings(self, problems: Iterable[IRError]) -> Iterator[Message]:
        return (Message(diagnostic(each, self.error_style, "warning")) for each in problems)
