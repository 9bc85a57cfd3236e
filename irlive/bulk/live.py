"""Solves a batch, and finds the points at which each variable of a span is live."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple, cast

import numpy as np
from bitarray import bitarray

from irlive.bulk.arrays import Ints, differs_from_previous, distinct, ints
from irlive.bulk.batch import Batch, Part
from irlive.bulk.flow import Flow
from irlive.bulk.span import Mentions, Span
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Phase
from irlive.liveness.live_sets import LiveSets
from irlive.liveness.solver import FactList


class Segments(NamedTuple):
    """Each variable is live at `length` consecutive points, starting from `first`."""

    variables: Ints  # by segment, as are the others
    firsts: Ints
    lengths: Ints


class SolvedBatch:
    def __init__(
        self, unit: Unit, procedures: Sequence[PackedProcedure], rules: str, phase: Phase
    ) -> None:
        self._latest: Span | None = None
        with phase("flow"):
            self.batch = Batch(unit, procedures, rules)
            self.flow = Flow(self.batch)
            blocks = self.flow.basic_blocks()
        with phase("solve"):
            self.sets = LiveSets(blocks, self.batch.def_use, gen_and_kill=self._gen_and_kill)
        tiles = self.sets.solution.tiling.tiles
        self._facts = ints(chain.from_iterable(tiles))  # the variables of one tile after another
        self._tile_starts = ints(accumulate(map(len, tiles), initial=0))  # by tile

    def span(self, parts: list[Part]) -> Span:
        """A batch of small procedures is one span, which is then made only once."""
        if self._latest is None or self._latest.parts != parts:
            self._latest = Span(self.batch, self.flow, parts)
        return self._latest

    def _gen_and_kill(self, order: list[int]) -> tuple[FactList, FactList]:
        gens, kills = zip(*map(_first_events, map(self.span, self.batch.spans)), strict=True)
        gen, kill = Mentions.joined(gens), Mentions.joined(kills)
        # Most temps are live within one block only, and the solver need not hear of those.
        matters = np.isin(kill.variables, distinct(gen.variables))
        kill = Mentions(kill.variables[matters], kill.places[matters])
        rank = np.argsort(ints(order))  # by block
        return _fact_list(gen, rank), _fact_list(kill, rank)

    def segments(self, span: Span) -> Segments | None:
        """Return where the span's variables are live, or None if its blocks' sets are crowded."""
        live_out = self._live_out(span)
        return None if live_out is None else _live_back_from_reads(span, live_out)

    def _live_out(self, span: Span) -> Mentions | None:
        """Unpack what is live at each block's last point, unless the span is crowded."""
        vectors = list(map(self.sets.solution.input_of, span.blocks))  # by block
        # A vector has a bitarray for each of its tiles. These arrays are by bitarray.
        bitarrays = list(chain.from_iterable(map(dict.values, vectors)))
        counts = ints(map(bitarray.count, bitarrays))
        if span.is_crowded_by(counts):
            return None
        points = np.repeat(span.last_points, ints(map(len, vectors)))
        first_facts = self._tile_starts[ints(chain.from_iterable(vectors))]
        packed = list(map(bitarray.tobytes, bitarrays))  # unlike its buffer, this pads with zeros
        sizes = 8 * ints(map(len, packed))
        first_bits = np.cumsum(sizes) - sizes
        facts = _set_bits(b"".join(packed)) + np.repeat(first_facts - first_bits, counts)
        return Mentions(self._facts[facts], np.repeat(points, counts))


def _set_bits(packed: bytes) -> Ints:
    """Return the index of each bit that is 1. Most bytes are 0, and are not unpacked."""
    data = np.frombuffer(packed, np.uint8)
    used = np.flatnonzero(data != 0)
    bits = np.flatnonzero(np.unpackbits(data[used]).view(bool))
    return cast(Ints, (used[bits >> 3] << 3) | (bits & 7))


def _first_events(span: Span) -> tuple[Mentions, Mentions]:
    """Return the span's gens and kills. Their places are blocks of the batch."""
    variables, points, is_write = span.events()
    blocks = span.point_blocks[points] + span.blocks.start
    is_first = differs_from_previous(variables) | differs_from_previous(blocks)
    gen, kill = is_first & ~is_write, is_first & is_write
    return Mentions(variables[gen], blocks[gen]), Mentions(variables[kill], blocks[kill])


def _fact_list(effects: Mentions, rank: Ints) -> FactList:
    """A memoryview gives the solver Python ints, without a list of them all."""
    ranks = rank[effects.places]
    order = np.argsort(ranks)
    columns = ranks[order].data, effects.variables[order].data
    return FactList(*cast("tuple[Sequence[int], Sequence[int]]", columns))


def _live_back_from_reads(span: Span, live_out: Mentions) -> Segments:
    variables, points, is_write = span.events(live_out)
    block_starts = span.first_points[span.point_blocks[points]]
    after_previous = np.where(differs_from_previous(variables), 0, np.roll(points, 1) + 1)
    firsts = np.maximum(block_starts, after_previous)
    is_read = ~is_write
    return Segments(variables[is_read], firsts[is_read], (points + 1 - firsts)[is_read])
