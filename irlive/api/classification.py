"""Structured assign/use programs."""

from irlive import limits
from irlive.classification.classify import classify_case
from irlive.classification.reader import read_cases
from irlive.gc_pause import gc_paused
from irlive.text.decoding import read_text


def classify(
    text: str | bytes, path: str = "<string>", *, max_size: int = limits.INPUT_MEGABYTES
) -> list[list[int]]:
    """For each case and variable: 1 if live, -1 if dead, 0 if half-dead. Raises IRError."""
    with gc_paused():
        cases = read_cases(read_text(text, path, max_size))
        return [classify_case(case).tolist() for case in cases]
