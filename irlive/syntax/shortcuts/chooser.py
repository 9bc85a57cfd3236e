"""Deciding, at each word that the lexer finds, whether a short cut may start there."""

import re

from irlive.source import Source
from irlive.syntax import words
from irlive.syntax.shortcuts.ahead import Delegate, ReadAhead
from irlive.syntax.shortcuts.flat import FlatReader
from irlive.text.ply_driver import Token

_SPACES = bytes.maketrans(b"\t\n\f\v\0", b"    ?")
_COMMENT = re.compile(rb"//[^\n]*|/\*(?s:.*?)(?:\*/|(\Z))")
_HAS_HEADER = re.compile(rb" *(?:MAIN[ \[]|[\w$]+ *\[)")


class Shortcuts:
    def __init__(self, source: Source, kanga: bool, delegate: Delegate | None = None) -> None:
        self._text = _plain_bytes(source.text)
        self._kanga = kanga
        flat = FlatReader(self._text, kanga)
        self._statements = words.KANGA_STATEMENTS if kanga else words.PIGLET_STATEMENTS
        self._has_procedures = bool(_HAS_HEADER.match(self._text))
        self._is_nested = not kanga and self._has_procedures and not flat.suits_the_text()
        self._flat: FlatReader | ReadAhead = flat
        if delegate and not self._is_nested:
            self._flat = ReadAhead(flat, self._text, self._statements, delegate)
        self._unclosed: list[str] = []  # each MAIN and BEGIN
        self._between_procedures = True

    def take(self, token: Token) -> bool:
        """Turn a word into a RUN or PROCEDURES token that starts with it, if possible."""
        word, may_be_header = token.value, self._between_procedures
        self._between_procedures = False
        if self._is_nested and may_be_header:
            from irlive.syntax.shortcuts.nested import read_procedures

            procedures, end = read_procedures(self._text, token.lexpos)
            if procedures.parsed:
                token.type, token.value, token.lexer.lexpos = "PROCEDURES", procedures, end
                return True
        if word in self._statements:
            in_procedure = self._has_procedures and (self._kanga or self._unclosed == ["BEGIN"])
            parts, end = self._flat.read(token.lexpos, may_leave=in_procedure)
            if parts:
                token.type, token.value, token.lexer.lexpos = "RUN", parts, end
                return True
        elif word in ("MAIN", "BEGIN"):
            self._unclosed.append(word)
        elif word == "END":
            del self._unclosed[-1:]
            self._between_procedures = not self._unclosed
        return False


def _plain_bytes(text: str) -> bytes:
    """A byte for each character, with spaces for comments and white space, and ? for non-ASCII."""
    data = text.encode("ascii", "replace")
    if b"/" in data:
        data = _COMMENT.sub(
            lambda found: (b" " if found[1] is None else b"?") * len(found[0]), data
        )
    return data.translate(_SPACES)
