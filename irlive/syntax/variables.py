"""Variables as people type them, on the command line and in tables."""

import re

from irlive import limits
from irlive.errors import quote
from irlive.machine import FIRST_SLOT, REGISTER

# `5.0` is how data frames save a column of whole numbers that has empty cells.
NUMBER = rf"([0-9]{{1,{limits.NUMBER_DIGITS}}})(?:\.0)?"
_TEMP = rf"(?i)(?:TEMP|T)?[\s_]*{NUMBER}"
_SLOT = rf"(?i)SPILLEDARG[\s_]*{NUMBER}"
_ITEM = r"(?i)(?:(?:TEMP|SPILLEDARG)\s+)?[^\s,;|\[\]{}()'\"]+"
_EMPTY_SET = ("-", "\u2205", "set()")


def read_variable(text: str, kanga: bool) -> int:
    """Raises ValueError, with a message for the user."""
    text = text.strip()
    if not kanga:
        if temp := re.fullmatch(_TEMP, text):
            return int(temp[1])
        raise ValueError(f"expected a temp, such as TEMP 5 or 5, found {quote(text)}")
    if slot := re.fullmatch(_SLOT, text):
        return FIRST_SLOT + int(slot[1])
    if (register := REGISTER.get(text.lower().removeprefix("$"))) is not None:
        return register
    raise ValueError(
        f"expected a register or a slot, such as t0 or SPILLEDARG 2, found {quote(text)}"
    )


def read_variables(text: str, kanga: bool) -> tuple[int, ...]:
    """A set, ascending. Any punctuation separates; Kanga may have runs such as t0-t9."""
    if text.strip() in _EMPTY_SET:
        return ()
    found: set[int] = set()
    for item in re.findall(_ITEM, text):
        run = re.fullmatch(r"(([astv])[0-9])-(\2[0-9])", item) if kanga else None
        if run and run[1] < run[3]:
            found.update(range(read_variable(run[1], kanga), read_variable(run[3], kanga) + 1))
        else:
            found.add(read_variable(item, kanga))
    return tuple(sorted(found))
