"""Decides, at each word that the lexer finds, whether a fast path may start there."""

import re
from functools import partial

from irlive.base.ply_driver import Token
from irlive.base.source import Source
from irlive.ir.reading import words
from irlive.ir.reading.fast_paths.flat import FlatReader
from irlive.ir.reading.fast_paths.nested import read_procedures
from irlive.ir.reading.fast_paths.read_ahead import ReadAhead

_SPACES = bytes.maketrans(f"{words.ASCII_SPACES}\0".encode(), b" " * len(words.ASCII_SPACES) + b"?")
_HEADER = r"(?<= )[A-Za-z_$][\w$]* *\["
_COMMENT = re.compile(rb"//[^\n]*|/\*(?s:.*?)(?:\*/|(\Z))")
_HAS_HEADER = re.compile(rb" *(?:MAIN[ \[]|[\w$]+ *\[)")


class FastPaths:
    def __init__(self, source: Source, kanga: bool) -> None:
        text = _plain_bytes(source.text)
        self._kanga = kanga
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
            run, end = self._runs.read(token.lexpos)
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


def _plain_bytes(text: str) -> bytes:
    """Return a byte for each character. White space and comments become spaces, and non-ASCII ?."""
    data = text.encode("ascii", "replace")
    if b"/" in data:
        data = _COMMENT.sub(
            lambda found: (b" " if found[1] is None else b"?") * len(found[0]), data
        )
    return data.translate(_SPACES)
