"""Merges temps that are copied to one another and never live together. The copy then vanishes."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

from irlive.liveness.ranges import Ranges


class CoalescedRange:
    """The merged live range of some temps, which will share one location."""

    __slots__ = ("allocations", "bounds", "crosses_call", "hints", "temps", "weight")

    def __init__(self, temp: int, bounds: list[int], crosses_call: bool) -> None:
        self.temps = [temp]
        self.bounds = bounds
        self.crosses_call = crosses_call
        self.weight = 0  # the estimated loads and stores, were it spilled
        self.allocations = 0  # the HALLOCATEs that write it, and so do not destroy it
        # Each hint is a weight, and a register that would save that many moves.
        self.hints: list[tuple[int, int]] = []

    def segments(self) -> Iterator[tuple[int, int]]:
        bounds = iter(self.bounds)
        return zip(bounds, bounds, strict=False)

    def overlaps(self, smaller: "CoalescedRange") -> bool:
        bounds = self.bounds
        for start, end in smaller.segments():
            index = bisect_right(bounds, start)
            if index % 2 or (index < len(bounds) and bounds[index] < end):
                return True
        return False

    def absorb(self, smaller: "CoalescedRange") -> None:
        for start, end in smaller.segments():
            index = bisect_right(self.bounds, start)
            self.bounds[index:index] = start, end
        self.temps += smaller.temps
        self.crosses_call |= smaller.crosses_call


def coalesce(ranges: Ranges, copies: Iterable[tuple[int, int]]) -> dict[int, CoalescedRange]:
    """Return each temp's range. `copies` are pairs of temps, with the most often executed first."""
    range_of = {
        temp: CoalescedRange(temp, bounds, temp in ranges.crossing_calls)
        for temp, bounds in ranges.bounds.items()
    }
    for dest, source in dict.fromkeys(copies):
        larger, smaller = range_of[dest], range_of[source]
        if len(larger.bounds) < len(smaller.bounds):
            larger, smaller = smaller, larger
        if larger is not smaller and not larger.overlaps(smaller):
            larger.absorb(smaller)
            range_of.update(dict.fromkeys(smaller.temps, larger))
    return range_of
