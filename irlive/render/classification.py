"""The results of `irlive classify`."""

from collections.abc import Iterable, Iterator

from irlive.classification.classify import DEAD, HALF_DEAD, LIVE

_TEXT = {value: str(value) for value in (LIVE, DEAD, HALF_DEAD)}


def classification_lines(cases: Iterable[Iterable[int]]) -> Iterator[str]:
    return (" ".join(map(_TEXT.__getitem__, classes)) + "\n" for classes in cases)
