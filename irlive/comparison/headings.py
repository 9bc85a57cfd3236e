"""Telling the line that starts a procedure from a statement that mentions it."""

import re

from irlive.ir import MAIN, Unit
from irlive.syntax.words import KANGA_STATEMENTS, WORD

STATEMENT = re.compile(rf"\b(?:{'|'.join(KANGA_STATEMENTS)}|RETURN)\b")
_OF_ANOTHER = re.compile(r"(?i)\b(?:calls?|called|callees?|labels?|targets?)\b")


def procedure_in(line: str, unit: Unit) -> str | None:
    for word in re.finditer(WORD, line):
        name = MAIN if word[0].upper() == MAIN and word[0] not in unit.procedures else word[0]
        if name in unit.procedures:
            before = line[: word.start()]
            return None if STATEMENT.search(before) or _OF_ANOTHER.search(before) else name
    return None
