"""Sparse bit vectors, which hold sets of facts. For liveness, a fact is a variable.

A large procedure has very many temps, and few are live at any one place. So the facts are cut into
*tiles* of some hundreds or thousands, and a vector stores a bitarray only for each tile in which it
has a fact.
"""

from collections.abc import Iterable, Sequence
from itertools import count, repeat
from typing import Final

from bitarray import bitarray

TILE_BITS: Final = 4096

BitVector = dict[int, bitarray]  # by tile; never changed once made, so it can be shared
EMPTY: Final[BitVector] = {}


def narrow(tile_bits: int) -> int:
    """Return the width of the tiles for short-lived facts."""
    return max(1, tile_bits // 16)


def union(vectors: Iterable[BitVector]) -> BitVector:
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
    """Says which bit of which tile stands for each fact."""

    def __init__(self, *groups: tuple[Sequence[int], int]) -> None:
        """Each group has some facts, and the number of them that share a tile."""
        self.tiles: list[Sequence[int]] = []
        self.place: dict[int, tuple[int, int]] = {}
        for facts, width in groups:
            for start in range(0, len(facts), width):
                tile = facts[start : start + width]
                self.place.update(zip(tile, zip(repeat(len(self.tiles)), count()), strict=False))
                self.tiles.append(tile)

    def vector(self, facts: Iterable[int]) -> BitVector:
        vector: BitVector = {}
        for tile, bit in map(self.place.__getitem__, facts):
            if tile not in vector:
                vector[tile] = bitarray(len(self.tiles[tile]))
            vector[tile][bit] = 1
        return vector

    def facts(self, vector: BitVector) -> list[int]:
        found: list[int] = []
        for tile, bits in vector.items():
            found += map(self.tiles[tile].__getitem__, bits.search(1))
        return found

    def contains(self, vector: BitVector, fact: int) -> bool:
        tile, bit = self.place.get(fact, (-1, -1))
        return tile in vector and vector[tile][bit] == 1

    def differing(self, one: BitVector, other: BitVector) -> list[int]:
        """Return the facts that are in just one of two vectors. The shared facts cost nothing."""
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
