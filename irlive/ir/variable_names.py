"""Reads variables as people type them, on the command line and in their tables."""

import re
from functools import lru_cache

from irlive.base import limits
from irlive.base.wording import quote
from irlive.ir.machine import FIRST_SLOT, REGISTER

# `5.0` is how data frames save a column of whole numbers that has empty cells.
NUMBER = rf"([0-9]{{1,{limits.NUMBER_DIGITS}}})(?:\.0)?"
_TEMP = rf"(?i)(?:TEMP|T)?[\s_]*{NUMBER}\*?"  # the table marks lowering's temps with *
_SLOT = rf"(?i)(?:SPILLEDARG[\s_]*|\[(?=.*\]$)){NUMBER}\]?"
_ITEM = r"(?:(?:TEMP|SPILLEDARG)\s+)?[^\s,;|\[\]{}()'\"]+"
_SHORT = r"[astv][0-9]\b|\[[0-9]+\]"
_KANGA_ITEM = rf"({_SHORT}|{_ITEM})(?:-\s*({_SHORT}))?"
LONGEST_RUN = 10_000_000
_EMPTY_SET = ("-", "\u2205", "set()", "empty", "none", "null")


@lru_cache(maxsize=4096)
def read_variable(text: str, kanga: bool) -> int:
    """Read one variable. Raises ValueError, with a message for the user."""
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


def read_variables(text: str, kanga: bool) -> frozenset[int]:
    """Read a set, whose members any punctuation may separate.

    In Kanga it may have the text table's short forms: t0-t9, [2] and [2]-[5].
    """
    if text.strip().lower() in _EMPTY_SET:
        return frozenset()
    if not kanga:
        return frozenset([read_variable(item, kanga) for item in re.findall(_ITEM, text, re.I)])
    found: set[int] = set()
    for first, last in re.findall(_KANGA_ITEM, text, re.I):
        low, high = read_variable(first, kanga), read_variable(last or first, kanga)
        if not 0 <= high - low < LONGEST_RUN or (last and first[0] != last[0]):
            raise ValueError(f"{quote(f'{first}-{last}')} is not a run such as t0-t3 or [2]-[5]")
        found.update(range(low, high + 1))
    return frozenset(found)
