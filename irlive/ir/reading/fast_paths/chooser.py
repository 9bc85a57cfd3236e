"""Decides, at each word that the lexer finds, whether a fast path may start there."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from irlive.base.ply_driver import Token
from irlive.base.source import Source
from irlive.ir.reading import words
from irlive.ir.reading.fast_paths.flat import FlatReader, FlatRun
from irlive.ir.reading.fast_paths.nested import Procedures, read_procedures

_SPACES = bytes.maketrans(f"{words.ASCII_SPACES}\0".encode(), b" " * len(words.ASCII_SPACES) + b"?")
_HEADER = r"(?<= )[A-Za-z_$][\w$]* *\["
_COMMENT = re.compile(rb"//[^\n]*|/\*(?s:.*?)(?:\*/|(\Z))")
_HAS_HEADER = re.compile(rb" *(?:MAIN[ \[]|[\w$]+ *\[)")


# A reader takes a start and a stop, and returns what it has read and where that ends.
Reader = Callable[[int, int], tuple[Any, int]]
# A prefetcher takes a reader, the text, and a pattern for the likely starts. It returns a function
# that gives the reader's result for a start, and that may have worked it out in advance.
Prefetcher = Callable[[Reader, bytes, str], Callable[[int], tuple[Any, int]]]


class FastPaths:
    def __init__(self, source: Source, kanga: bool, prefetch: Prefetcher | None = None) -> None:
        text = _plain_bytes(source.text)
        self._kanga = kanga
        self._flat = FlatReader(text, kanga)
        self._statements = words.KANGA_STATEMENTS if kanga else words.PIGLET_STATEMENTS
        self._has_procedures = bool(_HAS_HEADER.match(text))
        self._is_nested = not kanga and self._has_procedures and not self._flat.suits_the_text()
        self._unclosed: list[str] = []  # each MAIN and BEGIN
        self._between_procedures = True
        self._read_procedures: Callable[[int], tuple[Procedures, int]] = partial(
            read_procedures, text
        )
        self._prefetched_run: Callable[[int], tuple[FlatRun | None, int]] | None = None
        if prefetch and self._is_nested:
            self._read_procedures = prefetch(partial(read_procedures, text), text, _HEADER)
        elif prefetch:
            keywords = f"(?<= )(?:{'|'.join(self._statements)}) "
            self._prefetched_run = prefetch(self._flat.read, text, keywords)

    def take(self, token: Token) -> bool:
        """Turn a word into a RUN or PROCEDURES token that starts with it, if possible."""
        word, may_be_header = token.value, self._between_procedures
        self._between_procedures = False
        if self._is_nested and may_be_header:
            procedures, end = self._read_procedures(token.lexpos)
            if procedures.parsed:
                token.type, token.value, token.lexer.lexpos = "PROCEDURES", procedures, end
                self._between_procedures = True
                return True
        if word in self._statements:
            in_procedure = self._has_procedures and (self._kanga or self._unclosed == ["BEGIN"])
            run, end = self._run(token.lexpos, may_leave=in_procedure)
            if run:
                token.type, token.value, token.lexer.lexpos = "RUN", run.parts(), end
                return True
        elif word in ("MAIN", "BEGIN"):
            self._unclosed.append(word)
        elif word == "END":
            del self._unclosed[-1:]
            self._between_procedures = not self._unclosed
        return False

    def _run(self, start: int, *, may_leave: bool) -> tuple[FlatRun | None, int]:
        if self._prefetched_run:
            run, end = self._prefetched_run(start)
            if may_leave or not run or len(run.headers) == 1:
                return run, end
        return self._flat.read(start, may_leave=may_leave)


def _plain_bytes(text: str) -> bytes:
    """Return a byte for each character. White space and comments become spaces, and non-ASCII ?."""
    data = text.encode("ascii", "replace")
    if b"/" in data:
        data = _COMMENT.sub(
            lambda found: (b" " if found[1] is None else b"?") * len(found[0]), data
        )
    return data.translate(_SPACES)
