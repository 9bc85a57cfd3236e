"""A file's text, and the way from an offset in it to a line and a column."""

import re
from array import array
from bisect import bisect_right
from functools import cached_property

from irlive.errors import IRError


class Source:
    """Decoded text whose lines end in a line feed. Everything else holds offsets into it."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text

    @cached_property
    def _line_starts(self) -> "array[int]":
        starts = array("q", [0])
        starts.extend(map(re.Match.end, re.finditer("\n", self.text)))
        return starts

    def line(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def column(self, offset: int) -> int:
        return offset - self._line_starts[self.line(offset) - 1] + 1

    def line_offset(self, line: int) -> int:
        return self._line_starts[line - 1]

    def line_text(self, line: int, first: int = 0, limit: int | None = None) -> str:
        """The line from its character `first` on, at most `limit` characters of it."""
        starts = self._line_starts
        start = starts[line - 1] + first
        end = starts[line] - 1 if line < len(starts) else len(self.text)
        return self.text[start : end if limit is None else min(end, start + limit)]

    def error(self, offset: int, message: str, hint: str | None = None) -> IRError:
        line = self.line(offset)
        error = IRError(message, self.path, line, self.column(offset), hint=hint)
        error.source_line = self.line_text(line)
        return error

    def error_at_end(self, message: str, hint: str | None = None) -> IRError:
        """An error placed just after the last thing written, not on a blank line below it."""
        return self.error(len(self.text.rstrip()), message, hint)
