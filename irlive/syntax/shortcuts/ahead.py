"""Having the later part of a large flat text read elsewhere, while the parser is at the first.

A run depends on the text and its start alone, so it does not matter who read it, or when.
"""

import re
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from irlive.syntax.shortcuts.flat import FlatReader, Run

# Starts some work, and returns a function that waits for its result, or for None if it failed.
Delegate = Callable[[Callable[[], Any]], Callable[[], Any]]
_OWN_SHARE = 0.5


class ReadAhead:
    def __init__(
        self, flat: FlatReader, text: bytes, statements: Iterable[str], delegate: Delegate
    ) -> None:
        self._flat, self._text = flat, text
        self._keyword = re.compile(f"(?<= )(?:{'|'.join(statements)}) ".encode())
        first = self._keyword.search(text, int(len(text) * _OWN_SHARE))
        self._middle, self._stop = first.span() if first else (len(text), len(text))
        self._later_runs = cache(delegate(self._read_on))

    def read(self, start: int, *, may_leave: bool) -> Run:
        if start < self._middle:
            return self._flat.read(start, may_leave=may_leave, stop=self._stop)
        run: Run | None = (self._later_runs() or {}).pop(start, None)
        if run and (may_leave or len(run[0]) <= 1):
            return run
        return self._flat.read(start, may_leave=may_leave)

    def _read_on(self) -> dict[int, Run]:
        """By their starts, which are the places where the lexer will ask for one."""
        runs, end = {}, self._middle
        while keyword := self._keyword.search(self._text, end):
            runs[keyword.start()] = run = self._flat.read(keyword.start(), may_leave=True)
            end = max(run[1], keyword.end())
        return runs
