"""Deciding, at each word that the lexer finds, whether a short cut may start there."""

import re
from collections.abc import Callable
from functools import partial

from irlive.source import Source
from irlive.syntax import words
from irlive.syntax.labels import ParsedProcedure
from irlive.syntax.shortcuts.ahead import Helpers, ReadAhead
from irlive.syntax.shortcuts.flat import FlatReader, Run
from irlive.syntax.shortcuts.nested import Procedures, read_procedures
from irlive.text.ply_driver import Token

_SPACES = bytes.maketrans(f"{words.ASCII_SPACES}\0".encode(), b" " * len(words.ASCII_SPACES) + b"?")
_HEADER = r"(?<= )[A-Za-z_$][\w$]* *\["
_COMMENT = re.compile(rb"//[^\n]*|/\*(?s:.*?)(?:\*/|(\Z))")
_HAS_HEADER = re.compile(rb" *(?:MAIN[ \[]|[\w$]+ *\[)")


class Shortcuts:
    def __init__(self, source: Source, kanga: bool, helpers: Helpers | None = None) -> None:
        self._text = _plain_bytes(source.text)
        self._kanga = kanga
        self._flat = FlatReader(self._text, kanga)
        self._statements = words.KANGA_STATEMENTS if kanga else words.PIGLET_STATEMENTS
        self._has_procedures = bool(_HAS_HEADER.match(self._text))
        self._is_nested = not kanga and self._has_procedures and not self._flat.suits_the_text()
        self._runs_ahead: ReadAhead[list[ParsedProcedure]] | None = None
        self._read_procedures: Callable[[int], tuple[Procedures, int]]
        self._read_procedures = partial(read_procedures, self._text)
        if helpers and self._is_nested:
            read = partial(read_procedures, self._text)
            self._read_procedures = ReadAhead(read, self._text, _HEADER, helpers).read
        elif helpers:
            keywords = f"(?<= )(?:{'|'.join(self._statements)}) "
            self._runs_ahead = ReadAhead(self._flat.read, self._text, keywords, helpers)
        self._unclosed: list[str] = []  # each MAIN and BEGIN
        self._between_procedures = True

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
            parts, end = self._run(token.lexpos, may_leave=in_procedure)
            if parts:
                token.type, token.value, token.lexer.lexpos = "RUN", parts, end
                return True
        elif word in ("MAIN", "BEGIN"):
            self._unclosed.append(word)
        elif word == "END":
            del self._unclosed[-1:]
            self._between_procedures = not self._unclosed
        return False

    def _run(self, start: int, *, may_leave: bool) -> Run:
        if self._runs_ahead:
            parts, end = self._runs_ahead.read(start)
            if may_leave or len(parts) <= 1:
                return parts, end
        return self._flat.read(start, may_leave=may_leave)


def _plain_bytes(text: str) -> bytes:
    """A byte for each character, with spaces for comments and white space, and ? for non-ASCII."""
    data = text.encode("ascii", "replace")
    if b"/" in data:
        data = _COMMENT.sub(
            lambda found: (b" " if found[1] is None else b"?") * len(found[0]), data
        )
    return data.translate(_SPACES)
