"""A few lines that run straight Spiglet or Kanga, a statement a line."""

import re

OPERATORS = {"PLUS": int.__add__, "MINUS": int.__sub__, "TIMES": int.__mul__}


def values_written(text):
    """The variable and the value that each line writes. None is an unset value."""
    held, written = {}, {}
    for number, line in enumerate(text.split("\n"), 1):
        keyword, *words = re.findall(r"(?:TEMP |SPILLEDARG )?\S+", line) or [""]
        if keyword in ("MOVE", "ALOAD", "ASTORE"):
            values = [int(word) if word.isdigit() else held.get(word) for word in words[1:]]
            if words[1] in OPERATORS:
                values = [None if None in values[1:] else OPERATORS[words[1]](*values[1:])]
            held[words[0]] = values[0]
            written[number] = words[0], values[0]
    return written
