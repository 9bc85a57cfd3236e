"""Decides, at each word that the lexer finds, whether a fast path may start there.

Several cores may read a large text before the parser starts. What a fast path reads depends only on
the text and on where it starts, so it does not matter which process read it. If the text was cut at
a bad place, the lexer never asks for what was read there.
"""

import re
from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from sys import maxsize
from typing import Generic, TypeVar

from irlive.base.ply_driver import Token
from irlive.base.sharing import Granularity, allowed_workers, shared
from irlive.base.source import Source
from irlive.ir.reading import words
from irlive.ir.reading.fast_paths.flat import FlatReader
from irlive.ir.reading.fast_paths.nested import read_procedures

_SPACES = bytes.maketrans(f"{words.ASCII_SPACES}\0".encode(), b" " * len(words.ASCII_SPACES) + b"?")
_HEADER = r"(?<= )[A-Za-z_$][\w$]* *\["
_COMMENT = re.compile(rb"//[^\n]*|/\*(?s:.*?)(?:\*/|(\Z))")
_HAS_HEADER = re.compile(rb" *(?:MAIN[ \[]|[\w$]+ *\[)")

Value = TypeVar("Value")
Reader = Callable[[int, int], tuple[Value, int]]  # from a start and a stop, to a value and its end
_CHARACTERS = Granularity(pays_from=3_000_000, batch=1)
_STRETCHES_A_CORE = 8


class FastPaths:
    def __init__(self, source: Source, kanga: bool) -> None:
        text = _plain_bytes(source.text)
        self._text, self._kanga, self._next_end = text, kanga, 0
        self._flat = FlatReader(text, kanga)
        self._statements = words.KANGA_STATEMENTS if kanga else words.PIGLET_STATEMENTS
        self._has_procedures = bool(_HAS_HEADER.match(text))
        self._is_nested = not kanga and self._has_procedures and not self._flat.suits_the_text()
        self._unclosed: list[str] = []  # each MAIN and BEGIN
        self._between_procedures = True
        # The cores read ahead for just one of the two readers.
        keywords = f"(?<= )(?:{'|'.join(self._statements)}) "
        self._runs = ReadAhead(self._flat.read, text, None if self._is_nested else keywords)
        self._procedures = ReadAhead(
            partial(read_procedures, text), text, _HEADER if self._is_nested else None
        )

    def take(self, token: Token) -> bool:
        """Turn a word into a RUN or PROCEDURES token that starts with it, if possible."""
        word, may_be_header = token.value, self._between_procedures
        self._between_procedures = False
        if self._is_nested and may_be_header:
            procedures, end = self._procedures.read(token.lexpos)
            if procedures.parsed:
                token.type, token.value, token.lexer.lexpos = "PROCEDURES", procedures, end
                self._between_procedures = True
                return True
        if word in self._statements:
            in_procedure = self._has_procedures and (self._kanga or self._unclosed == ["BEGIN"])
            run, end = self._runs.read(
                token.lexpos, maxsize if in_procedure else self._end_after(token)
            )
            if run and len(run.headers) > 1 and not in_procedure:
                run, end = self._flat.read(token.lexpos, may_leave=False)
            if run:
                token.type, token.value, token.lexer.lexpos = "RUN", run.parts(), end
                return True
        elif word in ("MAIN", "BEGIN"):
            self._unclosed.append(word)
        elif word == "END":
            del self._unclosed[-1:]
            self._between_procedures = not self._unclosed
        return False

    def _end_after(self, token: Token) -> int:
        """Find the next END, which no run of MAIN can pass. Reading beyond it would be wasted."""
        if self._next_end <= token.lexpos:
            found = self._text.find(b" END", token.lexpos)
            self._next_end = maxsize if found < 0 else found
        return self._next_end


def _plain_bytes(text: str) -> bytes:
    """Return a byte for each character. White space and comments become spaces, and non-ASCII ?."""
    data = text.encode("ascii", "replace")
    if b"/" in data:
        data = _COMMENT.sub(
            lambda found: (b" " if found[1] is None else b"?") * len(found[0]), data
        )
    return data.translate(_SPACES)


class ReadAhead(Generic[Value]):
    """The pattern `starts` matches the places at which the lexer is likely to try the reader.

    With no pattern, nothing is read ahead.
    """

    def __init__(self, reader: Reader[Value], text: bytes, starts: str | None) -> None:
        self._reader = reader
        self._known: dict[int, tuple[Value, int]] = {}  # by start
        if starts and len(text) >= _CHARACTERS.pays_from and allowed_workers() > 1:
            pattern, count = re.compile(starts.encode()), _STRETCHES_A_CORE * allowed_workers()
            found = (pattern.search(text, len(text) * index // count) for index in range(count))
            cuts = sorted({each.start() for each in found if each} | {len(text)})
            stretches = [range(start, stop) for start, stop in pairwise(cuts)]
            work = partial(_read_stretch, reader, text, pattern)
            for results in shared(work, stretches, list(map(len, stretches)), _CHARACTERS):
                self._known |= results
        self._starts = [*self._known, maxsize]

    def read(self, start: int, stop: int = maxsize) -> tuple[Value, int]:
        if start in self._known:
            return self._known.pop(start)
        # Read only as far as the next known start, to fall into step with the workers again.
        return self._reader(start, min(stop, self._starts[bisect_right(self._starts, start)]))


def _read_stretch(
    reader: Reader[Value], text: bytes, starts: re.Pattern[bytes], stretch: range
) -> dict[int, tuple[Value, int]]:
    results, start = {}, stretch.start
    while start < stretch.stop:
        _, end = results[start] = reader(start, stretch.stop)
        following = starts.search(text, max(start + 1, end))
        start = following.start() if following else stretch.stop
    return results
