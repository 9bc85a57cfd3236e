"""The results of `irlive classify`."""

from collections.abc import Iterable, Iterator

from irlive.structured.classify import DEAD, HALF_DEAD, LIVE

_TEXT = {fate: str(fate) for fate in (LIVE, DEAD, HALF_DEAD)}


def fate_lines(cases: Iterable[Iterable[int]]) -> Iterator[str]:
    return (" ".join(map(_TEXT.__getitem__, fates)) + "\n" for fates in cases)
