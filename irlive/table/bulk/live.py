"""Finds the points at which each variable of some solved blocks is live."""

from itertools import chain
from typing import cast

import numpy as np
from bitarray import bitarray
from numpy.typing import NDArray

from irlive.table.bulk.arrays import Ints, ints
from irlive.table.bulk.events import BlockEvents, BlockMentions, Segments
from irlive.table.bulk.joined import Joined

# The arrays grow with the size of the sets. Where there are more variables than this for each
# point, it is cheaper to edit one set from row to row, as the plain way does.
CROWDED_FROM = 100


def is_crowded(sizes: Ints, points: int) -> bool:
    return bool(sizes.sum() > CROWDED_FROM * points)


def live_segments(joined: Joined, events: BlockEvents) -> Segments | None:
    """Unpack what the solver has live out of each block. Return None if that is too much."""
    vectors = list(map(joined.sets.solution.input_of, events.blocks.tolist()))  # by block
    # A vector has a bitarray for each of its tiles. These arrays are by bitarray.
    bitarrays = list(chain.from_iterable(map(dict.values, vectors)))
    counts = ints(map(bitarray.count, bitarrays))
    if is_crowded(counts, events.point_count):
        return None
    packed = list(map(bitarray.tobytes, bitarrays))  # unlike its buffer, this pads with zeros
    sizes, data = ints(map(len, packed)), np.frombuffer(b"".join(packed), np.uint8)
    first_bytes = np.cumsum(sizes) - sizes
    points = np.repeat(events.last_points, ints(map(len, vectors)))
    first_facts = joined.tile_starts[ints(chain.from_iterable(vectors))]
    facts = _set_bits(data) + np.repeat(first_facts - 8 * first_bytes, counts)
    return events.segments(BlockMentions(joined.facts[facts], np.repeat(points, counts)))


def _set_bits(data: NDArray[np.uint8]) -> Ints:
    """Return the index of each bit that is 1. Most bytes are 0, and are not unpacked."""
    used = np.flatnonzero(data != 0)
    bits = np.flatnonzero(np.unpackbits(data[used]).view(bool))
    return cast(Ints, (used[bits >> 3] << 3) | (bits & 7))
