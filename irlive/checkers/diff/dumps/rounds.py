"""Skips the early rounds of a dump that prints all its sets after each round of the iteration."""

import re
from itertools import pairwise

from irlive.base.source import Source

# A short line with a round's number, and no set.
_HEADING = re.compile(
    r"(?im)^[^\n\d\[{]{0,60}\b(?:round|iter|iteration|pass|sweep)\b[^\n\w\[{]{0,5}(?:no\.? *)?"
    r"([0-9]{1,9})\b[^\n\[{]{0,60}$"
)

_OUR_HEADING = re.compile(r": [0-9,]+ sets? changed$")  # its marks may make a round the longer one


def without_early_rounds(source: Source) -> Source:
    """Blank each round that the next one repeats in full. Every line keeps its number.

    The text comes back as it is if the rounds differ in length, as they do if only changes are
    printed, or if a round's number follows its rows.
    """
    text = source.text
    headings = list(_HEADING.finditer(text))
    ends = [*(each.start() for each in headings[1:]), len(text)]
    lengths = [text.count("\n", each.end(), end) for each, end in zip(headings, ends, strict=False)]
    kept, done = [], 0
    for index, (heading, following) in enumerate(pairwise(headings)):
        if int(following[1]) == int(heading[1]) + 1:
            is_repeated = 1 < lengths[index] <= lengths[index + 1] + 1
            if not (is_repeated or _OUR_HEADING.search(heading[0])):
                return source
            kept += [text[done : heading.end()], "\n" * lengths[index]]
            done = following.start()
    return Source(source.path, "".join([*kept, text[done:]])) if kept else source
