"""Sparse bit vectors: facts are cut into tiles, and a vector holds only its non-empty tiles."""

from collections.abc import Iterable, Sequence
from itertools import count, repeat
from typing import Final

from bitarray import bitarray

TILE_BITS: Final = 4096

Vector = dict[int, bitarray]  # tile -> bits; never changed once made, so freely shared
EMPTY: Final[Vector] = {}


def narrow(tile_bits: int) -> int:
    return max(1, tile_bits // 16)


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


def intersection(vectors: Sequence[Vector]) -> Vector:
    result = vectors[0]
    for vector in vectors[1:]:
        shared = ((tile, bits & vector[tile]) for tile, bits in result.items() if tile in vector)
        result = {tile: bits for tile, bits in shared if bits.any()}
    return result


def without(vector: Vector, other: Vector) -> Vector:
    left = ((tile, bits & ~other[tile] if tile in other else bits) for tile, bits in vector.items())
    return {tile: bits for tile, bits in left if bits.any()}


class Tiling:
    """Which bit of which tile stands for each fact."""

    def __init__(self, *groups: tuple[Sequence[int], int]) -> None:
        """Each group is some facts, and how many of them share a tile."""
        self.tiles: list[Sequence[int]] = []
        self.place: dict[int, tuple[int, int]] = {}
        for facts, width in groups:
            for start in range(0, len(facts), width):
                tile = facts[start : start + width]
                self.place.update(zip(tile, zip(repeat(len(self.tiles)), count()), strict=False))
                self.tiles.append(tile)

    def vector(self, facts: Iterable[int]) -> Vector:
        vector: Vector = {}
        for tile, bit in map(self.place.__getitem__, facts):
            if tile not in vector:
                vector[tile] = bitarray(len(self.tiles[tile]))
            vector[tile][bit] = 1
        return vector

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
