"""Sparse bit vectors: facts are cut into tiles, and a vector holds only its non-empty tiles."""

from collections.abc import Iterable, Sequence
from typing import Final

from bitarray import bitarray

TILE_BITS: Final = 1024
# A fact that is mentioned further apart than this, in flow order, counts as long-lived.
_SHORT_SPAN = 256

Vector = dict[int, bitarray]  # tile -> bits; never changed once made, so freely shared
EMPTY: Final[Vector] = {}


def union(vectors: Iterable[Vector]) -> Vector:
    result = EMPTY
    for vector in vectors:
        if not result:
            result = vector
        elif vector:
            result = result.copy()
            for tile, bits in vector.items():
                result[tile] = result[tile] | bits if tile in result else bits
    return result


class Tiling:
    """Which bit of which tile stands for each fact.

    A tile costs as much as the nodes that any of its facts reaches. So short-lived facts share a
    tile with their neighbours in the flow, and long-lived ones with each other. Tiles of
    short-lived facts are mostly zeros, so they are narrower.
    """

    def __init__(self, spans: dict[int, tuple[int, int]], tile_bits: int) -> None:
        """`spans` has the first and last rank, in flow order, at which each fact is mentioned."""
        short: list[int] = []
        long: list[int] = []
        for fact in sorted(spans, key=spans.__getitem__):
            first, last = spans[fact]
            (long if last - first > _SHORT_SPAN else short).append(fact)
        self.tiles: list[Sequence[int]] = [
            facts[start : start + width]
            for facts, width in ((long, tile_bits), (short, max(1, tile_bits // 4)))
            for start in range(0, len(facts), width)
        ]
        self.place = {
            fact: (tile, bit)
            for tile, facts in enumerate(self.tiles)
            for bit, fact in enumerate(facts)
        }

    def facts(self, vector: Vector) -> list[int]:
        found: list[int] = []
        for tile, bits in vector.items():
            found += map(self.tiles[tile].__getitem__, bits.search(1))
        return found

    def contains(self, vector: Vector, fact: int) -> bool:
        tile, bit = self.place.get(fact, (-1, -1))
        return tile in vector and vector[tile][bit] == 1

    def differing(self, one: Vector, other: Vector) -> list[int]:
        """The facts in just one of two vectors, at no cost for each fact that they share."""
        found: list[int] = []
        if one is other:
            return found
        for tile, bits in one.items():
            twin = other.get(tile)
            if twin is not bits:
                changed = bits if twin is None else bits ^ twin
                found += map(self.tiles[tile].__getitem__, changed.search(1))
        for tile, bits in other.items():
            if tile not in one:
                found += map(self.tiles[tile].__getitem__, bits.search(1))
        return found
