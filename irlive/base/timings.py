"""Adds up the time of each phase of a command, for `--timings`."""

from collections import defaultdict
from time import perf_counter

seconds: dict[str, float] = defaultdict(float)  # by phase, in this process and in its workers


class Phase:
    """Times the body of a `with` statement. Phases do not nest."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __enter__(self) -> None:
        self._start = perf_counter()

    def __exit__(self, *_: object) -> None:
        seconds[self._name] += perf_counter() - self._start
