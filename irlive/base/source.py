"""A file's text, and the line and column of any offset in it."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, repeat
from operator import gt

from irlive.base.errors import Excerpt, IRError

_WINDOW = 100  # how many characters of a long line a message shows


class Source:
    """Decoded text whose lines end in a line feed. The rest of irlive holds offsets into it."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text
        self.saved_as: str | None = None  # what decoding smoothed over, such as "UTF-16"
        self._counted: tuple[int, int] | None = (0, 1)  # the last offset asked for, and its line

    @cached_property
    def _line_starts(self) -> "array[int]":
        starts = array("Q", [0])
        starts.extend(map(re.Match.end, re.finditer("\n", self.text)))
        return starts

    def line(self, offset: int) -> int:
        """Return the line of an offset, counted from 1.

        While the offsets that are asked for ascend, it counts on from the last one. That is cheaper
        than building an index of all lines.
        """
        if (counted := self._counted) and offset >= counted[0]:
            last_offset, last_line = counted
            line = last_line + self.text.count("\n", last_offset, offset)
            self._counted = offset, line
            return line
        self._counted = None
        return bisect_right(self._line_starts, offset)

    def lines(self, offsets: Sequence[int]) -> Iterator[int]:
        """Return the line of each offset. Ascending offsets need no search."""
        if not offsets or any(map(gt, offsets, offsets[1:])):
            return self._searched_lines(offsets)
        breaks = map(self.text.count, repeat("\n"), offsets, offsets[1:])
        return accumulate(breaks, initial=self.line(offsets[0]))

    def _searched_lines(self, offsets: Sequence[int]) -> Iterator[int]:
        """Search only the few lines that the offsets span, which is much quicker than all."""
        starts = self._line_starts
        first = bisect_right(starts, min(offsets, default=0))
        last = bisect_right(starts, max(offsets, default=0))
        near = starts[first:last].tolist()
        return map(first.__add__, map(bisect_right, repeat(near), offsets))

    def column(self, offset: int) -> int:
        return offset - self._line_starts[self.line(offset) - 1] + 1

    def columns(self, offsets: Sequence[int]) -> list[int]:
        starts, lines = self._line_starts, self.lines(offsets)
        return [offset - starts[line - 1] + 1 for offset, line in zip(offsets, lines, strict=True)]

    def line_offset(self, line: int) -> int:
        starts = self._line_starts
        return starts[line - 1] if line <= len(starts) else len(self.text) + 1

    def offset_of(self, error: IRError) -> int:
        return self.line_offset(error.line or 1) + (error.column or 1) - 1

    def excerpt(self, line: int, column: int) -> Excerpt:
        """Return the part of a line that a message shows, and the column's index in that part."""
        start, end = self.line_offset(line), self.line_offset(line + 1) - 1
        offset = start + column - 1
        first = max(start, min(offset - _WINDOW // 2, end - _WINDOW))
        last = min(end, first + _WINDOW)
        before, after = "..." if first > start else "", "..." if last < end else ""
        return before + self.text[first:last] + after, len(before) + offset - first

    def error(self, offset: int, message: str, hint: str | None = None) -> IRError:
        line, column = self.line(offset), self.column(offset)
        excerpt = self.excerpt(line, column)
        return IRError(message, self.path, line, column, hint=hint, excerpt=excerpt)

    def error_at_end(self, message: str, hint: str | None = None) -> IRError:
        """Return an error just after the last thing written, not on a blank line below it."""
        return self.error(len(self.text.rstrip()), message, hint)
